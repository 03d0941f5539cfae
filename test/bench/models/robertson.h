enum { SLOW = 1, FAST = 1 };

static inline void initial(double *u) { u[0] = 1, u[1] = 0; }

static inline void slow(const double *x, const double *y, double *restrict f) {
  f[0] = -0.04 * x[0] + (1 - x[0] - EPS * y[0]) * y[0];
}

INLINE void fast(const double *x, const double *y, double *restrict g, Update update) {
  put(g, update, 0, 0.04 * x[0] - (1 - x[0] - EPS * y[0]) * y[0] - 0.3 * y[0] * y[0]);
}

static inline void partials(const double *u, Matrix m) {
  double byX = -0.04 - u[1], byY = 1 - u[0] - 2 * EPS * u[1];
  AT(m, 0, 0) = byX, AT(m, 0, 1) = byY;
  AT(m, 1, 0) = -RATE * byX, AT(m, 1, 1) = -RATE * (byY + 0.6 * u[1]);
}
