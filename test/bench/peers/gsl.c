/* STEPPER is one of GSL's step types. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include "harness.h"

static int gslRates(double t, const double *u, double *du, void *data) {
  rates(u, du);
  return GSL_SUCCESS;
}

static int gslJacobian(double t, const double *u, double *byState, double *byTime, void *data) {
  jacobian(u, (Matrix){byState, SIZE, 1});
  memset(byTime, 0, SIZE * sizeof *byTime);
  return GSL_SUCCESS;
}

static gsl_odeiv2_system equations = {gslRates, gslJacobian, SIZE, NULL};
static gsl_odeiv2_driver *driver;

static void prepare(double *state, double tolerance) {
  gsl_set_error_handler_off();
  if (driver) gsl_odeiv2_driver_free(driver);
  driver = gsl_odeiv2_driver_alloc_y_new(&equations, STEPPER, EPS / 10, tolerance, tolerance);
}

static int solve(double *state) {
  double t = 0;
  return gsl_odeiv2_driver_apply(driver, &t, T_END, state) == GSL_SUCCESS;
}
