enum { SLOW = 2, FAST = 2 };

static inline void initial(double *u) { u[0] = 1, u[1] = 0, u[2] = 0.9, u[3] = 0.1; }

static inline void slow(const double *x, const double *y, double *restrict f) { f[0] = -y[1], f[1] = y[0]; }

INLINE void fast(const double *x, const double *y, double *restrict g, Update update) {
  put(g, update, 0, x[0] - y[0]);
  put(g, update, 1, x[1] - y[1]);
}

static inline void partials(const double *u, Matrix m) {
  AT(m, 0, 3) = -1, AT(m, 1, 2) = 1;
  AT(m, 2, 0) = AT(m, 3, 1) = RATE;
  AT(m, 2, 2) = AT(m, 3, 3) = -RATE;
}
