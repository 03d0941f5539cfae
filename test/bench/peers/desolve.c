/* The Fortran codes inside R's deSolve, called without R: LSODA if that is defined, or else RADAU5. */
#include "harness.h"

typedef void Rates(int *, double *, double *, double *, double *, int *);
typedef void Jacobian(int *, double *, double *, int *, int *, double *, int *, double *, int *);
void dlsoda_(Rates *, int *size, double *state, double *t, double *end, int *toleranceKind, double *relative,
             double *absolute, int *task, int *status, int *hasOptions, double *work, int *workSize, int *options,
             int *optionsSize, Jacobian *, int *jacobianKind, double *, int *);
void radau5_(int *size, Rates *, double *t, double *state, double *end, double *step, double *relative,
             double *absolute, int *toleranceKind, Jacobian *, int *hasJacobian, int *lower, int *upper, void *mass,
             int *hasMass, int *massLower, int *massUpper, void *output, int *hasOutput, double *work,
             int *workSize, int *options, int *optionsSize, double *, int *, int *status);

/* The codes print their complaints through R, which is not running. Their status says the same. */
void dblepr_(void) {}
void intpr_(void) {}
void Rprintf(void) {}

static void fortranRates(int *size, double *t, double *u, double *du, double *reals, int *integers) { rates(u, du); }

static void fortranJacobian(int *size, double *t, double *u, int *lower, int *upper, double *entries, int *rows,
                            double *reals, int *integers) {
  jacobian(u, (Matrix){entries, 1, SIZE});
}

enum { WORK = 4 * SIZE * SIZE + 20 * SIZE + 40, OPTIONS = 3 * SIZE + 40, MOST_STEPS = 1000000000 };
static double work[WORK], relative, absolute, reals[1];
static int options[OPTIONS], integers[3], size = SIZE, workSize = WORK, optionsSize = OPTIONS, zero = 0, one = 1;

/* A zero asks for the code's own default. */
static void prepare(double *state, double tolerance) {
  memset(work, 0, sizeof work);
  memset(options, 0, sizeof options);
  relative = absolute = tolerance;
}

static int solve(double *state) {
  double t = 0, end = T_END;
  int status = 1;
#ifdef LSODA
  options[5] = MOST_STEPS;
  dlsoda_(fortranRates, &size, state, &t, &end, &one, &relative, &absolute, &one, &status, &one, work, &workSize,
          options, &optionsSize, fortranJacobian, &one, reals, integers);
#else
  double step = 0;
  int lower = SIZE, upper = SIZE, massLower = 0, massUpper = 0;
  options[1] = MOST_STEPS;
  radau5_(&size, fortranRates, &t, state, &end, &step, &relative, &absolute, &zero, fortranJacobian, &one, &lower,
          &upper, NULL, &zero, &massLower, &massUpper, NULL, &zero, work, &workSize, options, &optionsSize, reals,
          integers, &status);
#endif
  return status > 0;
}
