// g++ -O3 -march=native -fno-math-errno
// The main job by FastFade's own filter: each path in floats, and again in doubles where it comes near the threshold.
#include <algorithm>
#include <vector>

#include "vectors.h"

namespace {

using Floats = float __attribute__((vector_size(kBytes)));
using Halves = uint32_t __attribute__((vector_size(kBytes)));
using Integers = int32_t __attribute__((vector_size(kBytes)));

// The limits of a tame uniform and the error of a tame normal, as the manual derives them, and an envelope that few paths pass.
constexpr float kLeastUniform = 0x1p-16f, kMostUniform = 1 - 0x1p-17f, kPeak = 11;
constexpr double kNormalError = 1.6e-5, kRounding = 0x1p-24;

float Tolerance(const Problem& problem) {
  const double added = problem.deviation * kNormalError + 2 * kRounding * (kPeak + problem.offset + 4.72 * problem.deviation);
  const double error = M_SQRT2 * added * (1 - std::pow(problem.decay, kSteps)) / (1 - problem.decay);
  return 1.01 * (error * (2 * std::sqrt(problem.power_threshold) + error) + 5 * kRounding * problem.power_threshold);
}

// The low or the high halves of two vectors of words, in the order that takes one instruction.
Halves Pick(Words one, Words other, int half) {
  Halves places{};
  for (int lane = 0; lane < 2 * kLanes; lane++) places[lane] = (lane & ~3) + 2 * (lane & 1) + half + (lane & 2) * kLanes;
  return Halves(__builtin_shuffle(Floats(one), Floats(other), places));
}

Floats Least(Floats a, Floats b) { return a < b ? a : b; }

Floats Most(Floats a, Floats b) { return a > b ? a : b; }

// The faded samples of twice as many paths as a vector has doubles, or -1 where floats cannot tell.
Integers CountInFloats(const Problem& problem, float tolerance, Words one, Words other) {
  static struct { Halves high, low; Floats length, in_phase, quadrature; } moves[kMoves];
  Streams first(one), second(other);
  for (auto& move : moves) {
    const Words a = first.Next(), b = second.Next();
    move.high = Pick(a, b, 1);
    move.low = Pick(a, b, 0);
  }

  Floats least = Floats{} + 0.5f, most = least;
  for (auto& move : moves) {
    const Floats uniform = __builtin_convertvector(Integers(~move.high >> 1), Floats) * 0x1p-31f;
    least = Least(least, uniform);
    most = Most(most, uniform);
    const Integers centred = Integers(uniform) - 0x3f3504f3;  // The bits of the square root of a half.
    const Floats m = Floats((centred & 0x7fffff) + 0x3f3504f3), ratio = (1 - m) / (1 + m);
    const Floats of_mantissa = ratio * Horner(ratio * ratio, 0.59159899f, {0.79977561f, 1.3333337f, 4.0f});
    const Floats power_of_two = __builtin_convertvector(centred >> 23, Floats);
    move.length = SquareRoots(power_of_two * float(-2 * M_LN2) + of_mantissa) * float(problem.deviation);
  }

  for (auto& move : moves) {
    const Halves bits = Reversed(move.low);
    const Floats turn = Floats((bits & 0xfffff) | Halves(Floats{} + 8)) - 8.5f, square = turn * turn;
    const Floats across = turn * Horner(square, -0.0046219667f, {0.079687031f, -0.64596402f, float(M_PI_2)});
    const Floats unsigned_along = Horner(square, 0.0009067399f, {-0.020861528f, 0.25366941f, -1.23370055f, 1.0f});
    const Floats along = Floats(Halves(unsigned_along) ^ (bits & 0x80000000));
    const Integers is_vertical = Integers(bits << 1) < 0;
    move.in_phase = move.length * (is_vertical ? across : along) + float(problem.offset);
    move.quadrature = move.length * (is_vertical ? along : across) + float(problem.offset);
  }

  const float decay = problem.decay, level = problem.power_threshold;
  Floats i = Floats{} + 1, q = i, nearest = Floats{} + level, peak{};
  Halves faded{};
  for (const auto& move : moves) {
    i = decay * i + move.in_phase;
    q = decay * q + move.quadrature;
    const Floats excess = i * i + (q * q - level);
    faded += Halves(excess) >> 31;
    nearest = Least(nearest, Floats(Halves(excess) & 0x7fffffff));
    peak = Most(peak, excess);
  }
  const Integers is_wild = (least <= kLeastUniform) | (most >= kMostUniform) | (peak > kPeak * kPeak - 1);
  return Integers(faded) | (nearest <= tolerance) | is_wild;
}

double Tail(const Problem problem, long paths) {
  const float tolerance = Tolerance(problem);
  const Halves place = Pick(Consecutive(0), Consecutive(kLanes), 0);
  std::vector<uint64_t> doubtful;
  long hits = 0, done = 0;
  for (; done < paths; done += 2 * kLanes) {
    const Integers faded = CountInFloats(problem, tolerance, Consecutive(done), Consecutive(done + kLanes));
    for (int lane = 0; lane < 2 * kLanes; lane++) {
      hits += faded[lane] > kMostFadedWithinLimit;
      if (faded[lane] < 0) doubtful.push_back(done + place[lane]);
    }
  }

  for (size_t next = 0; next < doubtful.size(); next += kLanes) {
    const size_t count = std::min<size_t>(kLanes, doubtful.size() - next);
    Words some{};
    std::memcpy(&some, &doubtful[next], count * sizeof some[0]);
    const Counts faded = CountInDoubles(problem, some);
    for (size_t lane = 0; lane < count; lane++) hits += faded[lane] > kMostFadedWithinLimit;
  }
  return static_cast<double>(hits) / done;
}

}  // namespace

int main() { Serve(Tail); }
