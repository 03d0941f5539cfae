/* BDF with the linear solver that is defined: DENSE, BAND, KLU or GMRES. */
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include "harness.h"

/* The Jacobian by columns. Only its pattern is ever written, and the rest stays NaN. */
static double written[SIZE][SIZE];
static const Matrix scratch = {written[0], 1, SIZE};
static sunindextype columnStart[SIZE + 1], rows[SIZE * SIZE];
/* The model's variable at each of CVODE's places, and the reverse. They differ only for the band. */
static int order[SIZE], place[SIZE];

static int isEntry(int row, int column) { return !isnan(written[column][row]); }

static void findPattern(const double *state) {
  for (int column = 0; column < SIZE; column++)
    for (int row = 0; row < SIZE; row++) written[column][row] = row == column ? 0 : NAN;
  partials(state, scratch);
  for (int column = 0, count = 0; column < SIZE; column++) {
    for (int row = 0; row < SIZE; row++)
      if (isEntry(row, column)) rows[count++] = row;
    columnStart[column + 1] = count;
    order[column] = place[column] = column;
  }
}

#ifdef BAND
/* Numbers the variables breadth first, which narrows the band as interleaving them by hand would. */
static SUNMatrix bandMatrix(SUNContext context) {
  for (int i = 1; i < SIZE; i++) place[i] = -1;
  for (int next = 0, count = 1; next < count; next++)
    for (int i = 0; i < SIZE; i++)
      if (place[i] < 0 && (isEntry(order[next], i) || isEntry(i, order[next]))) order[place[i] = count++] = i;
  int upper = 0, lower = 0;
  for (int column = 0; column < SIZE; column++)
    for (int at = columnStart[column]; at < columnStart[column + 1]; at++) {
      int offset = place[column] - place[rows[at]];
      upper = fmax(upper, offset), lower = fmax(lower, -offset);
    }
  return SUNBandMatrix(SIZE, upper, lower, context);
}

static const double *inModelOrder(N_Vector vector) {
  static double u[SIZE];
  for (int i = 0; i < SIZE; i++) u[i] = NV_DATA_S(vector)[place[i]];
  return u;
}
#endif

static int cvodeRates(double t, N_Vector u, N_Vector du, void *data) {
#ifdef BAND
  static double slope[SIZE];
  rates(inModelOrder(u), slope);
  for (int i = 0; i < SIZE; i++) NV_DATA_S(du)[i] = slope[order[i]];
#else
  rates(NV_DATA_S(u), NV_DATA_S(du));
#endif
  return 0;
}

/* CVODE has zeroed the matrix, and the pattern of a sparse one too. */
static int cvodeJacobian(double t, N_Vector u, N_Vector du, SUNMatrix m, void *data, N_Vector a, N_Vector b,
                         N_Vector c) {
#if defined BAND
  partials(inModelOrder(u), scratch);
  for (int column = 0; column < SIZE; column++)
    for (int at = columnStart[column]; at < columnStart[column + 1]; at++)
      SM_ELEMENT_B(m, place[rows[at]], place[column]) = written[column][rows[at]];
#elif defined KLU
  partials(NV_DATA_S(u), scratch);
  memcpy(SM_INDEXPTRS_S(m), columnStart, sizeof columnStart);
  memcpy(SM_INDEXVALS_S(m), rows, columnStart[SIZE] * sizeof *rows);
  for (int column = 0; column < SIZE; column++)
    for (int at = columnStart[column]; at < columnStart[column + 1]; at++)
      SM_DATA_S(m)[at] = written[column][rows[at]];
#else
  partials(NV_DATA_S(u), (Matrix){SM_DATA_D(m), 1, SIZE});
#endif
  return 0;
}

static void *memory;
static N_Vector vector;

static void create(double *state) {
  SUNContext context;
  SUNContext_Create(SUN_COMM_NULL, &context);
  findPattern(state);
  vector = N_VNew_Serial(SIZE, context);
  memory = CVodeCreate(CV_BDF, context);
  CVodeInit(memory, cvodeRates, 0, vector);
  CVodeSetMaxNumSteps(memory, -1);
#if defined GMRES
  SUNMatrix matrix = NULL;
  SUNLinearSolver solver = SUNLinSol_SPGMR(vector, SUN_PREC_NONE, 0, context);
#elif defined BAND
  SUNMatrix matrix = bandMatrix(context);
  SUNLinearSolver solver = SUNLinSol_Band(vector, matrix, context);
#elif defined KLU
  SUNMatrix matrix = SUNSparseMatrix(SIZE, SIZE, columnStart[SIZE], CSC_MAT, context);
  SUNLinearSolver solver = SUNLinSol_KLU(vector, matrix, context);
  /* AMD, which suits these nearly symmetric patterns better than the default. */
  SUNLinSol_KLUSetOrdering(solver, 0);
#else
  SUNMatrix matrix = SUNDenseMatrix(SIZE, SIZE, context);
  SUNLinearSolver solver = SUNLinSol_Dense(vector, matrix, context);
#endif
  CVodeSetLinearSolver(memory, solver, matrix);
  if (matrix) CVodeSetJacFn(memory, cvodeJacobian);
}

static void prepare(double *state, double tolerance) {
  if (!memory) create(state);
  for (int i = 0; i < SIZE; i++) NV_DATA_S(vector)[i] = state[order[i]];
  CVodeReInit(memory, 0, vector);
  CVodeSStolerances(memory, tolerance, tolerance);
}

static int solve(double *state) {
  double t;
  int status = CVode(memory, T_END, vector, &t, CV_NORMAL);
  for (int i = 0; i < SIZE; i++) state[order[i]] = NV_DATA_S(vector)[i];
  return status >= 0;
}
