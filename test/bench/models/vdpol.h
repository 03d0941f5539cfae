enum { SLOW = 1, FAST = 1 };

static inline void initial(double *u) { u[0] = 2, u[1] = 0; }

static inline void slow(const double *x, const double *y, double *restrict f) { f[0] = y[0]; }

INLINE void fast(const double *x, const double *y, double *restrict g, Update update) {
  put(g, update, 0, (1 - x[0] * x[0]) * y[0] - x[0]);
}

static inline void partials(const double *u, Matrix m) {
  AT(m, 0, 1) = 1;
  AT(m, 1, 0) = -RATE * (2 * u[0] * u[1] + 1), AT(m, 1, 1) = RATE * (1 - u[0] * u[0]);
}
