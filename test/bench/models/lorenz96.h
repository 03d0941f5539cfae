/* y[j,k] is y[j * K + k], so that the loops over k vectorise. */
enum { K = 36, J = 10, SLOW = K, FAST = J * K };
static const double A = 1, B = 10, COUPLING = 1.0 / K / 10;
/* How strongly x drives each fast variable of its ring. */
#ifndef FORCING
#define FORCING(j) 1
#endif

static inline void initial(double *u) {
  memset(u, 0, (SLOW + FAST) * sizeof *u);
  for (int k = 0; k < K; k++) {
    double z = (3.0 + 2 * k) / K - 1;
    u[k] = z * (z - 1) * (z + 1);
  }
}

static inline void slow(const double *x, const double *y, double *restrict f) {
  double ring[K + 3] = {x[K - 2], x[K - 1], [K + 2] = x[0]};
  memcpy(ring + 2, x, K * sizeof *x);
  for (int k = 0; k < K; k++) {
    double sum = 0;
    for (int j = 0; j < J; j++) sum += y[j * K + k];
    f[k] = -ring[k + 1] * (ring[k] - ring[k + 3]) - x[k] + A - COUPLING * sum;
  }
}

INLINE void fast(const double *x, const double *y, double *restrict g, Update update) {
  for (int j = 0; j < J; j++) {
    const double *before = y + (j + J - 1) % J * K, *next = y + (j + 1) % J * K, *second = y + (j + 2) % J * K;
    for (int k = 0; k < K; k++)
      put(g, update, j * K + k, -B * next[k] * (second[k] - before[k]) - y[j * K + k] + COUPLING * FORCING(j) * x[k]);
  }
}

static inline void partials(const double *u, Matrix m) {
  for (int k = 0; k < K; k++) {
    int left = (k + K - 1) % K, farLeft = (k + K - 2) % K, right = (k + 1) % K;
    AT(m, k, left) = u[right] - u[farLeft], AT(m, k, farLeft) = -u[left], AT(m, k, right) = u[left];
    AT(m, k, k) = -1;
    for (int j = 0; j < J; j++) {
      int own = K + j * K + k, before = K + (j + J - 1) % J * K + k;
      int next = K + (j + 1) % J * K + k, second = K + (j + 2) % J * K + k;
      AT(m, k, own) = -COUPLING;
      AT(m, own, k) = RATE * COUPLING * FORCING(j), AT(m, own, own) = -RATE;
      AT(m, own, next) = -RATE * B * (u[second] - u[before]);
      AT(m, own, second) = -RATE * B * u[next], AT(m, own, before) = RATE * B * u[next];
    }
  }
}
