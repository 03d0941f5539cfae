enum { SLOW = 1, FAST = 1 };
static const double C = 0.5;

static inline void initial(double *u) { u[0] = 1, u[1] = 0; }

static inline void slow(const double *x, const double *y, double *restrict f) { f[0] = -x[0] + (x[0] + C) * y[0]; }

INLINE void fast(const double *x, const double *y, double *restrict g, Update update) {
  put(g, update, 0, x[0] - (x[0] + 1) * y[0]);
}

static inline void partials(const double *u, Matrix m) {
  AT(m, 0, 0) = u[1] - 1, AT(m, 0, 1) = u[0] + C;
  AT(m, 1, 0) = RATE * (1 - u[1]), AT(m, 1, 1) = -RATE * (u[0] + 1);
}
