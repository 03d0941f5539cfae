enum { SLOW = 2, FAST = 1 };
static const double A = 0.1, B = 0.7, C1 = 11, C2 = 41.0 / 2, C3 = 44.0 / 3;

static inline void initial(double *u) { u[0] = 0.2, u[1] = 0, u[2] = 0; }

static inline void slow(const double *x, const double *y, double *restrict f) {
  f[0] = -x[1];
  f[1] = x[0] + A * x[1] - B * y[0];
}

INLINE void fast(const double *x, const double *y, double *restrict g, Update update) {
  put(g, update, 0, x[1] - ((C3 * y[0] + C2) * y[0] + C1) * y[0]);
}

static inline void partials(const double *u, Matrix m) {
  AT(m, 0, 1) = -1;
  AT(m, 1, 0) = 1, AT(m, 1, 1) = A, AT(m, 1, 2) = -B;
  AT(m, 2, 1) = RATE, AT(m, 2, 2) = -RATE * ((3 * C3 * u[2] + 2 * C2) * u[2] + C1);
}
