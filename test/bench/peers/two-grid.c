/*
 * HMM_K^1 with the Euler micro-solver and forward differences, for one model. Every setting is a constant:
 * BASE (K), DT, RATIO, DEGREE, ETA, MICRO_STEP, MICRO_STEPS, LAYER_DT and LAYER_END.
 */
#include "harness.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)
typedef double Slow[SLOW], Fast[FAST];

static Fast guess;
/* Backward differences of the correction on the coarse grid. */
static Slow differences[DEGREE + 1];
static int samples;

INLINE void relax(const double *x, const double *from, const double *drift, double *root) {
  Fast y, next;
  memcpy(y, from, sizeof y);
  _Static_assert(MICRO_STEPS % 2 == 0, "the steps go in pairs, to save a copy");
  EACH(pair, MICRO_STEPS / 2) {
    fast(x, y, next, (Update){MICRO_STEP, y, drift});
    fast(x, next, y, (Update){MICRO_STEP, next, drift});
  }
  memcpy(root, y, sizeof y);
}

/* The manifolds up to an order, and the fields below it. */
static void descend(const double *x, int order, Fast *gamma, Slow *field) {
  relax(x, guess, NULL, gamma[0]);
  EACH(lower, order) {
    Slow shifted, fieldAhead[BASE + 1];
    Fast drift, ahead[BASE + 1];
    slow(x, gamma[lower], field[lower]);
    EACH(i, SLOW) shifted[i] = x[i] + ETA * field[lower][i];
    descend(shifted, lower, ahead, fieldAhead);
    EACH(i, FAST) drift[i] = MICRO_STEP * EPS / ETA * (ahead[lower][i] - gamma[lower][i]);
    relax(x, gamma[lower], drift, gamma[lower + 1]);
  }
}

static void sample(const double *upper, const double *lower) {
  EACH(i, SLOW) {
    double value = upper[i] - lower[i];
    EACH(order, DEGREE + 1) {
      double earlier = differences[order][i];
      differences[order][i] = value;
      value -= earlier;
    }
  }
  samples++;
}

/* The field at `ahead` coarse steps after the last sample. */
static inline void reducedRates(const double *x, double ahead, double *slope) {
  Fast gamma[BASE + 2];
  Slow field[BASE + 2];
  int top = BASE + (ahead == 0 || samples <= DEGREE);
  descend(x, top, gamma, field);
  memcpy(guess, gamma[0], sizeof guess);
  slow(x, gamma[top], slope);
  if (ahead == 0) sample(slope, field[BASE]);
  if (top > BASE) return;
  double weight = 1;
  EACH(order, DEGREE + 1) {
    EACH(i, SLOW) slope[i] += weight * differences[order][i];
    weight *= (ahead + order) * (1.0 / (order + 1));
  }
}

static inline void fullRates(const double *u, double ahead, double *slope) { rates(u, slope); }

INLINE void rk4(void (*field)(const double *, double, double *), int count, double *u, double step, double ahead) {
  double point[SIZE], k1[SIZE], k2[SIZE], k3[SIZE], k4[SIZE], span = step * (1 / (DT * RATIO));
  field(u, ahead, k1);
  EACH(i, count) point[i] = u[i] + step / 2 * k1[i];
  field(point, ahead + span / 2, k2);
  EACH(i, count) point[i] = u[i] + step / 2 * k2[i];
  field(point, ahead + span / 2, k3);
  EACH(i, count) point[i] = u[i] + step * k3[i];
  field(point, ahead + span, k4);
  EACH(i, count) u[i] += step / 6 * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]);
}

static void prepare(double *state, double tolerance) { samples = 0; }

static int solve(double *state) {
  int layerSteps = ceil(LAYER_END / LAYER_DT), steps = ceil((T_END - LAYER_END) / DT);
  EACH(n, layerSteps) rk4(fullRates, SIZE, state, LAYER_END / layerSteps, 0);
  memcpy(guess, state + SLOW, sizeof guess);
  EACH(n, 4) relax(state, guess, NULL, guess);
  EACH(n, steps) {
    double step = n < steps - 1 ? DT : T_END - LAYER_END - n * DT;
    rk4(reducedRates, SLOW, state, step, n % RATIO * (1.0 / RATIO));
  }
  return 1;
}
