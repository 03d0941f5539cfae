/* The wave speed c is 1. The ends of the ring stand apart, so that the loops vectorise. */
enum { N = 200, SLOW = N, FAST = N };
static const double D = N / 2.0;

static inline void initial(double *u) {
  for (int i = 0; i < N; i++) u[i] = 0.5 + 0.25 * sin(2 * M_PI * (i + 1) / N), u[N + i] = 0;
}

INLINE double upwind(const double *own, const double *flux, int left, int i, int right) {
  return D * (flux[left] - flux[right] + own[left] - 2 * own[i] + own[right]);
}

static inline void slow(const double *u, const double *v, double *restrict f) {
  f[0] = upwind(u, v, N - 1, 0, 1);
  for (int i = 1; i < N - 1; i++) f[i] = upwind(u, v, i - 1, i, i + 1);
  f[N - 1] = upwind(u, v, N - 2, N - 1, 0);
}

INLINE double relaxation(const double *u, const double *v, int left, int i, int right) {
  return 0.5 * u[i] * u[i] - v[i] + EPS * upwind(v, u, left, i, right);
}

INLINE void fast(const double *u, const double *v, double *restrict g, Update update) {
  put(g, update, 0, relaxation(u, v, N - 1, 0, 1));
  for (int i = 1; i < N - 1; i++) put(g, update, i, relaxation(u, v, i - 1, i, i + 1));
  put(g, update, N - 1, relaxation(u, v, N - 2, N - 1, 0));
}

static inline void partials(const double *u, Matrix m) {
  for (int i = 0; i < N; i++) {
    int left = (i + N - 1) % N, right = (i + 1) % N;
    AT(m, i, left) = AT(m, i, right) = AT(m, i, N + left) = D;
    AT(m, i, i) = -2 * D, AT(m, i, N + right) = -D;
    AT(m, N + i, N + left) = AT(m, N + i, N + right) = AT(m, N + i, left) = D;
    AT(m, N + i, N + i) = -RATE - 2 * D, AT(m, N + i, right) = -D, AT(m, N + i, i) = RATE * u[i];
  }
}
