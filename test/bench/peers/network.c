/*
 * CVODE on a model that ../c-model.ts wrote: network LIBRARY dense|KLU SAMPLES SIZE...
 * Each variable's absolute tolerance is the relative one times its SIZE. Without a Jacobian in the library, CVODE takes
 * differences. Each line "tolerance seconds" is answered by the best time of the solves without output that fit into
 * those seconds, and then by every variable at every sample after the start.
 */
#include <cvode/cvode.h>
#include <dlfcn.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <time.h>

static int size, isSparse;
static const int *rowStart, *columns;
static double *state, *jacobian;
static void (*findRates)(const double *, double *), (*findJacobian)(const double *);

static const double *withTime(N_Vector u, double t) {
  memcpy(state, NV_DATA_S(u), size * sizeof *state);
  state[size] = t;
  return state;
}

static int cvodeRates(double t, N_Vector u, N_Vector du, void *data) {
  findRates(withTime(u, t), NV_DATA_S(du));
  return 0;
}

static int cvodeJacobian(double t, N_Vector u, N_Vector du, SUNMatrix m, void *data, N_Vector a, N_Vector b,
                         N_Vector c) {
  findJacobian(withTime(u, t));
  for (int row = 0; row < size; row++) {
    if (isSparse) SM_INDEXPTRS_S(m)[row + 1] = rowStart[row + 1];
    for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
      double entry = isfinite(jacobian[at]) ? jacobian[at] : 0;
      if (isSparse) SM_INDEXVALS_S(m)[at] = columns[at], SM_DATA_S(m)[at] = entry;
      else SM_ELEMENT_D(m, row, columns[at]) = entry;
    }
  }
  return 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
  void *model = dlopen(arguments[1], RTLD_NOW);
  int samples = atoi(arguments[3]);
  isSparse = !strcmp(arguments[2], "KLU");
  size = *(int *)dlsym(model, "size");
  double start = *(double *)dlsym(model, "start"), end = *(double *)dlsym(model, "end");
  const double *initial = dlsym(model, "initial");
  findRates = dlsym(model, "findRates"), findJacobian = dlsym(model, "findJacobian");
  rowStart = dlsym(model, "rowStart"), columns = dlsym(model, "columns"), jacobian = dlsym(model, "jacobian");
  state = malloc((size + 1) * sizeof *state);
  double *values = malloc(samples * size * sizeof *values);

  SUNContext context;
  SUNContext_Create(SUN_COMM_NULL, &context);
  N_Vector u = N_VNew_Serial(size, context), absolute = N_VClone(u);
  N_VConst(0, u);
  void *memory = CVodeCreate(CV_BDF, context);
  CVodeInit(memory, cvodeRates, start, u);
  CVodeSetMaxNumSteps(memory, -1);
  SUNMatrix matrix = isSparse ? SUNSparseMatrix(size, size, rowStart[size], CSR_MAT, context)
                              : SUNDenseMatrix(size, size, context);
  SUNLinearSolver solver = isSparse ? SUNLinSol_KLU(u, matrix, context) : SUNLinSol_Dense(u, matrix, context);
  if (isSparse) SUNLinSol_KLUSetOrdering(solver, 0);
  CVodeSetLinearSolver(memory, solver, matrix);
  if (findJacobian) CVodeSetJacFn(memory, cvodeJacobian);

  double tolerance, budget, t;
  puts("ready");
  while (fflush(stdout), scanf("%lf %lf", &tolerance, &budget) == 2) {
    for (int i = 0; i < size; i++) NV_DATA_S(absolute)[i] = tolerance * atof(arguments[4 + i]);
    double best = INFINITY, until = now() + budget;
    int isSolved = 1;
    for (int isFirst = 1; isSolved && (isFirst || now() < until); isFirst = 0) {
      memcpy(NV_DATA_S(u), initial, size * sizeof *initial);
      CVodeReInit(memory, start, u);
      CVodeSVtolerances(memory, tolerance, absolute);
      double began = now();
      /* The first output time sets the first step, so every solve has it, and takes the same steps. */
      for (int sample = 1; isSolved && sample < samples; sample++) {
        if (!isFirst && sample > 1) sample = samples - 1;
        isSolved = CVode(memory, start + (end - start) * sample / (samples - 1), u, &t, CV_NORMAL) >= 0;
        if (isFirst) memcpy(values + sample * size, NV_DATA_S(u), size * sizeof *values);
      }
      best = fmin(best, now() - began);
    }
    if (!isSolved) {
      puts("failed");
      continue;
    }
    printf("%g", best);
    for (int i = size; i < samples * size; i++) printf(" %.17g", values[i]);
    puts("");
  }
}
