enum { N = 100, SLOW = N, FAST = N };
static const double SUPPLY = 0.2;
/* How fast each complex breaks up, and how fast it does so into the next substrate. */
static double breakUp[N], turnover[N];

static inline void initial(double *u) {
  for (int i = 0; i < N; i++) {
    breakUp[i] = 1 + (i + 1) % 5 / 4.0, turnover[i] = 0.5 + (i + 1) % 3 / 8.0;
    u[i] = 0.25 * (1 + (i + 1) % 4), u[N + i] = 0;
  }
}

INLINE double release(const double *s, const double *c, int i) {
  return (breakUp[i] - turnover[i]) * c[i] - s[i] * (1 - c[i]);
}

static inline void slow(const double *s, const double *c, double *restrict f) {
  f[0] = SUPPLY + release(s, c, 0);
  for (int i = 1; i < N; i++) f[i] = turnover[i - 1] * c[i - 1] + release(s, c, i);
}

INLINE void fast(const double *s, const double *c, double *restrict g, Update update) {
  for (int i = 0; i < N; i++) put(g, update, i, s[i] * (1 - c[i]) - breakUp[i] * c[i]);
}

static inline void partials(const double *u, Matrix m) {
  for (int i = 0; i < N; i++) {
    if (i > 0) AT(m, i, N + i - 1) = turnover[i - 1];
    AT(m, i, i) = u[N + i] - 1, AT(m, i, N + i) = u[i] + breakUp[i] - turnover[i];
    AT(m, N + i, i) = RATE * (1 - u[N + i]), AT(m, N + i, N + i) = -RATE * (u[i] + breakUp[i]);
  }
}
