/* BDF with a dense factorisation, or with GMRES if that is defined. */
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include "harness.h"

static int cvodeRates(double t, N_Vector u, N_Vector du, void *data) {
  rates(NV_DATA_S(u), NV_DATA_S(du));
  return 0;
}

/* CVODE has zeroed the matrix. */
static int cvodeJacobian(double t, N_Vector u, N_Vector du, SUNMatrix m, void *data, N_Vector a, N_Vector b,
                         N_Vector c) {
  partials(NV_DATA_S(u), (Matrix){SM_DATA_D(m), 1, SIZE});
  return 0;
}

static void *memory;
static N_Vector vector;

static void create(double *state) {
  SUNContext context;
  SUNContext_Create(NULL, &context);
  vector = N_VMake_Serial(SIZE, state, context);
  memory = CVodeCreate(CV_BDF, context);
  CVodeInit(memory, cvodeRates, 0, vector);
  CVodeSetMaxNumSteps(memory, -1);
#ifdef GMRES
  CVodeSetLinearSolver(memory, SUNLinSol_SPGMR(vector, SUN_PREC_NONE, 0, context), NULL);
#else
  SUNMatrix matrix = SUNDenseMatrix(SIZE, SIZE, context);
  CVodeSetLinearSolver(memory, SUNLinSol_Dense(vector, matrix, context), matrix);
  CVodeSetJacFn(memory, cvodeJacobian);
#endif
}

static void prepare(double *state, double tolerance) {
  if (!memory) create(state);
  CVodeReInit(memory, 0, vector);
  CVodeSStolerances(memory, tolerance, tolerance);
}

static int solve(double *state) {
  double t;
  return CVode(memory, T_END, vector, &t, CV_NORMAL) >= 0;
}
