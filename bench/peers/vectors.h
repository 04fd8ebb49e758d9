// What the two hand-tuned peers share: vectors as wide as the CPU's, and the main job's paths in doubles, walked in short loops.
#pragma once

#include <cstring>
#include <initializer_list>

#include "main_job.h"

#ifdef __AVX512DQ__
constexpr int kBytes = 64;
#else
constexpr int kBytes = 32;
#endif
constexpr int kLanes = kBytes / 8;

// Sample 0 is the start, so a path takes one step fewer than it has samples.
constexpr int kMoves = kSteps - 1;

using Doubles = double __attribute__((vector_size(kBytes)));
using Words = uint64_t __attribute__((vector_size(kBytes)));
using Counts = int64_t __attribute__((vector_size(kBytes)));

template <typename Vector, typename Number>
Vector Horner(Vector x, Number highest, std::initializer_list<Number> lower) {
  Vector sum = Vector{} + highest;
  for (Number coefficient : lower) sum = sum * x + coefficient;
  return sum;
}

// GCC makes one instruction of this, where errno is off.
template <typename Vector>
Vector SquareRoots(Vector x) {
  for (unsigned lane = 0; lane < sizeof x / sizeof x[0]; lane++) x[lane] = std::sqrt(x[lane]);
  return x;
}

// Each lane's bytes in the opposite order.
template <typename Vector>
Vector Reversed(Vector words) {
  using Bytes = uint8_t __attribute__((vector_size(kBytes)));
  Bytes order{};
  for (int place = 0; place < kBytes; place++) order[place] = place ^ (sizeof words[0] - 1);
  return Vector(__builtin_shuffle(Bytes(words), order));
}

// One xoshiro256++ stream for each of some paths.
struct Streams {
  Words state[4];

  explicit Streams(Words paths) {
    Words counter = paths * (4 * kGoldenGamma);
    for (Words& word : state) word = SplitMix(counter);
  }

  Words Next() { return Xoshiro(state[0], state[1], state[2], state[3]); }
};

inline Words Consecutive(uint64_t first) {
  Words paths{};
  for (int lane = 0; lane < kLanes; lane++) paths[lane] = first + lane;
  return paths;
}

inline Words BitsOf(double value) { return Words(value - Doubles{}); }

// The faded samples of some paths. The arithmetic is FastFade's own: Box-Muller from one word, with the same polynomials.
inline Counts CountInDoubles(const Problem& problem, Words paths) {
  constexpr uint64_t kFraction = (uint64_t{1} << 52) - 1;
  static struct { Words word; Doubles power_of_two, shortfall, ratio, in_phase, quadrature; } moves[kMoves];

  // The words, and the uniform as 2^e * m, as far as the slow division (1 - m) / (1 + m).
  Streams streams(paths);
  for (auto& move : moves) {
    move.word = streams.Next();
    const Doubles uniform = 2 - Doubles((move.word >> 12) | BitsOf(1));
    const Words centred = Words(uniform) + (BitsOf(1) - BitsOf(M_SQRT1_2));
    const Doubles two_m = Doubles((centred & kFraction) + BitsOf(M_SQRT2));
    move.power_of_two = Doubles((centred >> 52) | BitsOf(0x1p52)) - (0x1p52 + 1023);
    move.shortfall = 2 - two_m;
    move.ratio = move.shortfall / (2 + two_m);
  }

  // The radius, from the series of atanh. It takes the ratio's place.
#pragma GCC unroll 3
  for (auto& move : moves) {
    const Doubles square = move.ratio * move.ratio;
    const Doubles series = Horner(
        square, 0.2923289937008681,
        {0.30663443201112084, 0.36365778250523445, 0.4444442226959016, 0.5714285725195097, 0.7999999999979901,
         1.333333333333334});
    const Doubles of_mantissa = move.ratio * (series * square + move.shortfall) + move.shortfall;
    move.ratio = SquareRoots(move.power_of_two * (-2 * M_LN2) + of_mantissa);
  }

  // The direction: an angle within an eighth of a turn of one of the four axes.
  for (auto& move : moves) {
    const Words bits = Reversed(move.word);
    const Doubles turn = Doubles((bits & kFraction) | BitsOf(1)) - 1.5, square = turn * turn;
    const Doubles across = turn * Horner(
        square, 5.633933781537854e-08,
        {-3.59864335298231e-06, 0.0001604411507421909, -0.004681754132340976, 0.07969262624604301, -0.6459640975062443, M_PI_2});
    const Doubles unsigned_along = Horner(
        square, 4.6560038286692175e-07,
        {-2.5200192418903964e-05, 0.000919259967759526, -0.0208634807375739, 0.25366950790005294, -1.233700550136157, 1.0});
    const Doubles along = Doubles(Words(unsigned_along) ^ (bits & BitsOf(-0.0)));
    const Counts is_vertical = Counts(bits << 1) < 0;
    move.in_phase = is_vertical ? across : along;
    move.quadrature = is_vertical ? along : across;
  }

  Doubles i = Doubles{} + 1, q = i;
  Counts faded{};
  for (const auto& move : moves) {
    const Doubles length = problem.deviation * move.ratio;
    i = problem.decay * i + (length * move.in_phase + problem.offset);
    q = problem.decay * q + (length * move.quadrature + problem.offset);
    faded -= i * i + q * q < problem.power_threshold;
  }
  return faded;
}
