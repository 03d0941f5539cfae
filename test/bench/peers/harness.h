/*
 * One solver on one model. The compiler is given MODEL (a header of ../models), EPS and T_END.
 * Each line "tolerance seconds" of the input is answered by the best time of the solves that fit into those
 * seconds, and the final slow variables. A failed solve is answered by "failed".
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define RATE (1.0 / EPS)
typedef struct {
  double *entries;
  int rowStride, columnStride;
} Matrix;
#define AT(m, row, column) (m).entries[(row) * (m).rowStride + (column) * (m).columnStride]

#define INLINE static inline __attribute__((always_inline))

/* A model writes from - drift + scale g in one pass, which is a rate or a whole Euler step. Null terms cost nothing. */
typedef struct {
  double scale;
  const double *from, *drift;
} Update;

INLINE void put(double *out, Update update, int i, double g) {
  double value = update.scale * g;
  if (update.from) value += update.drift ? update.from[i] - update.drift[i] : update.from[i];
  out[i] = value;
}

#include MODEL
enum { SIZE = SLOW + FAST };

static inline void rates(const double *u, double *restrict du) {
  slow(u, u + SLOW, du);
  fast(u, u + SLOW, du + SLOW, (Update){RATE});
}

static inline void jacobian(const double *u, Matrix m) {
  memset(m.entries, 0, SIZE * SIZE * sizeof(double));
  partials(u, m);
}

/* Only `solve` is timed. It takes the state to T_END, and returns whether it got there. */
static void prepare(double *state, double tolerance);
static int solve(double *state);

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(void) {
  static double state[SIZE];
  double tolerance, budget;
  puts("ready");
  while (fflush(stdout), scanf("%lf %lf", &tolerance, &budget) == 2) {
    double best = INFINITY, until = now() + budget;
    int isSolved;
    do {
      initial(state);
      prepare(state, tolerance);
      double began = now();
      isSolved = solve(state);
      best = fmin(best, now() - began);
    } while (isSolved && now() < until);
    if (!isSolved) {
      puts("failed");
      continue;
    }
    printf("%g", best);
    for (int i = 0; i < SLOW; i++) printf(" %.17g", state[i]);
    puts("");
  }
}
