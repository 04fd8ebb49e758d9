// g++ -O3 -march=native
// The main job tuned by hand for AVX-512, with paths that stay in registers. Without AVX-512 it runs at 256 bits.
#include <immintrin.h>

#include <initializer_list>

#include "main_job.h"

namespace {

#ifdef __AVX512DQ__
constexpr int kLanes = 8;
#else
constexpr int kLanes = 4;
#endif

// Two vectors of paths go together, so that each fills the other's waits.
constexpr int kInFlight = 2;

using Reals = double __attribute__((vector_size(8 * kLanes)));
using Words = uint64_t __attribute__((vector_size(8 * kLanes)));
using Counts = int64_t __attribute__((vector_size(8 * kLanes)));

Reals All(double value) { return value - Reals{}; }

// From 1 to 2, by a word's high bits.
Reals OneToTwo(Words word) { return Reals((word >> 12) | Words(All(1))); }

// Split(x) writes x as mantissa * 2^exponent, with the mantissa from 0.75 to 1.5.
#ifdef __AVX512DQ__
Reals Sqrt(Reals x) { return _mm512_maskz_sqrt_pd(0xff, _mm512_maskz_max_pd(0xff, x, All(0))); }

void Split(Reals x, Reals& mantissa, Reals& exponent) {
  mantissa = _mm512_maskz_getmant_pd(0xff, x, _MM_MANT_NORM_p75_1p5, _MM_MANT_SIGN_zero);
  exponent = _mm512_maskz_getexp_pd(0xff, x * (4.0 / 3));
}
#else
Reals Sqrt(Reals x) { return _mm256_sqrt_pd(_mm256_max_pd(x, All(0))); }

void Split(Reals x, Reals& mantissa, Reals& exponent) {
  const Words shifted = Words(x) + (uint64_t{1} << 51);
  mantissa = Reals((shifted & ((uint64_t{1} << 52) - 1)) + Words(All(0.75)));
  exponent = Reals((shifted >> 52) | Words(All(0x1p52))) - (0x1p52 + 1023);
}
#endif

Reals Polynomial(Reals x, double highest, std::initializer_list<double> lower) {
  Reals sum = All(highest);
  for (double coefficient : lower) sum = sum * x + coefficient;
  return sum;
}

// The square root of -2 log U. The polynomial is a Chebyshev fit of atanh(s) / s.
Reals Radius(Words word) {
  Reals mantissa, exponent;
  Split(2 - OneToTwo(word), mantissa, exponent);
  const Reals s = (mantissa - 1) / (mantissa + 1);
  const Reals series = Polynomial(
      s * s, 0.06926760054856683,
      {0.06585852301879339, 0.076956262825686, 0.09090830177154362, 0.11111112209776476, 0.14285714277139017,
       0.20000000000033483, 0.3333333333333328, 1});
  return Sqrt(exponent * (-2 * M_LN2) - 4 * s * series);
}

// An angle within an eighth of a turn, by Taylor series. The word's two lowest bits pick its axis.
void Direction(Words word, Reals& x, Reals& y) {
  const Reals angle = (OneToTwo(word) - 1.5) * M_PI_2, square = angle * angle;
  const Reals sine = angle * Polynomial(
      square, -1.0 / 1307674368000, {1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1});
  Reals cosine = Polynomial(
      square, 1.0 / 20922789888000,
      {-1.0 / 87178291200, 1.0 / 479001600, -1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -0.5, 1});
  cosine = Reals(Words(cosine) ^ (word << 63));
  const Counts swaps = Counts(word << 62) < 0;
  x = swaps ? cosine : sine;
  y = swaps ? sine : cosine;
}

struct Paths {
  Words a, b, c, d;
  Reals in_phase = All(1), quadrature = All(1);
  Counts faded{};

  void Seed(uint64_t first_path) {
    Words counter;
    for (int lane = 0; lane < kLanes; lane++) counter[lane] = first_path + lane;
    counter *= 4 * kGoldenGamma;
    for (Words* word : {&a, &b, &c, &d}) *word = SplitMix(counter);
  }

  void Step(const Problem& problem) {
    faded = in_phase * in_phase + quadrature * quadrature < problem.power_threshold ? faded + 1 : faded;
    const Reals radius = problem.deviation * Radius(Xoshiro(a, b, c, d));
    Reals x, y;
    Direction(Xoshiro(a, b, c, d), x, y);
    in_phase = problem.decay * in_phase + (radius * x + problem.offset);
    quadrature = problem.decay * quadrature + (radius * y + problem.offset);
  }
};

double Tail(const Problem problem, long paths) {
  long hits = 0, done = 0;
  for (; done < paths; done += kLanes * kInFlight) {
    Paths vectors[kInFlight];
    for (int v = 0; v < kInFlight; v++) vectors[v].Seed(done + v * kLanes);
    for (int step = 0; step < kSteps; step++) {
#pragma GCC unroll 4
      for (Paths& each : vectors) each.Step(problem);
    }
    for (const Paths& each : vectors) {
      for (int lane = 0; lane < kLanes; lane++) hits += each.faded[lane] > kMostFadedWithinLimit;
    }
  }
  return static_cast<double>(hits) / done;
}

}  // namespace

int main() { Serve(Tail); }
