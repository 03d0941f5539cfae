"""SciPy's solve_ivp with a right-hand side in Python. Arguments: model, eps, end time, method. See harness.h."""
import sys
from time import perf_counter

import numpy as np
from scipy.integrate import solve_ivp

model, eps, end, method = sys.argv[1], float(sys.argv[2]), float(sys.argv[3]), sys.argv[4]
K, J = 36, 10


def chua(t, u):
    x1, x2, y = u
    return [-x2, x1 + 0.1 * x2 - 0.7 * y, (x2 - ((44 / 3 * y + 20.5) * y + 11) * y) / eps]


def linear(t, u):
    x1, x2, y1, y2 = u
    return [-y2, y1, (x1 - y1) / eps, (x2 - y2) / eps]


def lorenz96(t, u, forcing=1):
    x, y, coupling = u[:K], u[K:].reshape(J, K), 0.1 / K
    f = -np.roll(x, 1) * (np.roll(x, 2) - np.roll(x, -1)) - x + 1 - coupling * y.sum(0)
    g = -10 * np.roll(y, -1, 0) * (np.roll(y, -2, 0) - np.roll(y, 1, 0)) - y + coupling * forcing * x
    return np.concatenate([f, g.ravel() / eps])


forcing_by_j = 1 + 5 * np.cos(2 * np.pi * np.arange(1, J + 1)[:, None] / J)
cells, enzymes = np.arange(1, 201), np.arange(1, 101)
break_up, turnover = 1 + enzymes % 5 / 4, 0.5 + enzymes % 3 / 8


def upwind(own, flux):
    return (np.roll(own + flux, 1) - 2 * own + np.roll(own - flux, -1)) * len(cells) / 2


def jin_xin(t, state):
    u, v = state.reshape(2, -1)
    return np.concatenate([upwind(u, v), (u * u / 2 - v) / eps + upwind(v, u)])


def enzyme_chain(t, u):
    s, c = u.reshape(2, -1)
    binding, product = s * (1 - c) - break_up * c, turnover * c
    return np.concatenate([np.append(0.2, product[:-1]) - product - binding, binding / eps])


def robertson(t, u):
    x, y = u
    f = -0.04 * x + (1 - x - eps * y) * y
    return [f, (-f - 0.3 * y * y) / eps]


def enzyme(t, u):
    x, y = u
    return [-x + (x + 0.5) * y, (x - (x + 1) * y) / eps]


def vdpol(t, u):
    x, y = u
    return [y, ((1 - x * x) * y - x) / eps]


z = (1 + 2 * np.arange(1, K + 1)) / K - 1
rates, slow, fast = {
    "chua": (chua, [0.2, 0], [0]),
    "linear": (linear, [1, 0], [0.9, 0.1]),
    "lorenz96": (lorenz96, z * (z - 1) * (z + 1), np.zeros(J * K)),
    "lorenz96-forced": (lambda t, u: lorenz96(t, u, forcing_by_j), z * (z - 1) * (z + 1), np.zeros(J * K)),
    "jin-xin": (jin_xin, 0.5 + 0.25 * np.sin(2 * np.pi * cells / len(cells)), 0 * cells),
    "enzyme-chain": (enzyme_chain, 0.25 * (1 + enzymes % 4), 0 * enzymes),
    "robertson": (robertson, [1], [0]),
    "enzyme": (enzyme, [1], [0]),
    "vdpol": (vdpol, [2], [0]),
}[model]
start = np.concatenate([slow, fast]).astype(float)

print("ready", flush=True)
for line in sys.stdin:
    tolerance, budget = map(float, line.split())
    times, until = [], perf_counter() + budget
    while not times or perf_counter() < until:
        began = perf_counter()
        solution = solve_ivp(rates, (0, end), start, method, rtol=tolerance, atol=tolerance)
        times.append(perf_counter() - began)
    print(*([min(times), *solution.y[: len(slow), -1]] if solution.success else ["failed"]), flush=True)
