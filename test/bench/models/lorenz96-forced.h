/* 1 + 5 cos(2 pi j / 10), with j counted from 1. The compiler works these out. */
#define AT_J(j) (1 + 5 * cos(2 * M_PI * (j) / 10))
#define FORCING(j) \
  ((const double[]){AT_J(1), AT_J(2), AT_J(3), AT_J(4), AT_J(5), AT_J(6), AT_J(7), AT_J(8), AT_J(9), AT_J(10)})[j]
#include "lorenz96.h"
