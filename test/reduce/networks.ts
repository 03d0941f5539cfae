/** Small models whose reductions are known by hand. */

export const ENZYME = `# An enzyme
param kon = 200, koff = 100, kcat = 2, E0 = 0.05, S0 = 2
bind: E + S <-> C at kon*E*S - koff*C
cat: C -> E + P at kcat*C
fast C
E(0) = E0; S(0) = S0; C(0) = 0; P(0) = 0
time 0..40`;

export const INHIBITED = `param a = 300, d = 150, kcat = 3, ai = 500, di = 100, leak = 0.05
E + S <-> ES at a*E*S - d*ES
ES -> E + P at kcat*ES
E + I <-> EI at ai*E*I - di*EI
I -> at leak*I
fast ES, EI
E(0) = 0.02; S(0) = 1.5; I(0) = 1; ES(0) = 0; EI(0) = 0; P(0) = 0
time 0..60`;

/** Its fast equation is cubic, so it has no closed form here. */
export const CUBIC = `param eps = 0.01
x' = -y + sin(t)/2
eps*y' = x - y - y^3
x(0) = 2; y(0) = 0
time 0..6`;

/** Two coupled constraints, whose variables reach the slow equations through quantities. */
export const GENE = `param kd = 800, ku = 400, kb = 900, kf = 90
dimer: 2 X <-> X2 at kd*X^2 - ku*X2
repress: G + X2 <-> GX at kb*G*X2 - kf*GX
$G -> $G + M at 2*G
$M -> $M + X at M
M -> at M/2
X -> at X/5
fast dimer, repress
G(0) = 0.1; GX(0) = 0; X(0) = 0; X2(0) = 0; M(0) = 0
time 0..50`;

export const RING = `param eps = 0.01, N = 5, D = 0.3
index k = 1..N periodic
index j = 1..N
act(s) = tanh(s)
mean = sum(j, x[j])/N
x[k]' = mean - y[k]
eps*y[k]' = act(x[k]) - y[k] + D*(y[k+1] - 2*y[k] + y[k-1])
x[k](0) = cos(k); y[k](0) = 0
time 1..4`;

export const DOSED = `param kon = 500, koff = 200, clear = 0.3, dose = 2
bind: D + R <-> DR at kon*D*R - koff*DR
D -> at clear*D
fast bind
every 4 from 0 to 12: D = D + dose
at 10: R = R + 0.5
when DR > 1.2: clear = 2*clear
D(0) = 0; R(0) = 1; DR(0) = 0
time 0..20`;

/** Names that other formats do not allow, and functions that they lack. */
export const AWKWARD = `# Größe & <size> 100% \\input{x}
param ε = 0.01, k = 1, K = 2, a_very_long_rate_constant = 0.7, a_very_long_rate_constant2 = 0.2, sin = 0.5
θ' = -a_very_long_rate_constant*y + a_very_long_rate_constant2*log1p(θ^2) - 2^-θ^2*(θ > 0 and not θ > 9)/9
ε*y' = K*exprel(-θ/9) + max(θ, 0.1, -θ) + atan2(θ, 2) - (k + sin)*y + mod(pi, 2)*asinh(θ)
θ(0) = 2*K; y(0) = 0
time 0..2`;
