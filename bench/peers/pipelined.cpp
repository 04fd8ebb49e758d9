// g++ -O2 -march=native -fno-math-errno
// The main job by FastFade's own filter: each path in floats, and again in doubles where it comes near the threshold.
// A step in floats is one long chain of instructions. So it is cut into three stages, and each turn of the loop runs them for
// three different steps. No instruction then waits for another stage of its turn.
#include <algorithm>
#include <vector>

#include "floats.h"

namespace {

// The steps by which each stage follows the one before it.
constexpr int kLag = 6;

// The manual's page on the filter derives these: the range of a uniform that is no outlier, in units of 2^-31, and the largest
// radius and error of its pair of normals.
constexpr float kMinUniform = 0x1p15f, kMaxUniform = 0x1p31f - 0x1p14f;
constexpr double kMaxRadius = 4.72, kPairError = 1.4e-5, kRounding = 0x1p-24;

// An envelope that few paths of either problem pass.
constexpr double kPeak = 8;

// A power in floats that is further than this from the threshold is on the same side of it as the double.
double Tolerance(const Problem& problem) {
  const double rounded = kPeak + M_SQRT2 * problem.offset + kMaxRadius * problem.deviation;
  const double added = problem.deviation * kPairError + 2 * kRounding * rounded;
  const double error = added * (1 - std::pow(problem.decay, kSteps)) / (1 - problem.decay);
  return 1.01 * (error * (2 * std::sqrt(problem.power_threshold) + error) + 5 * kRounding * problem.power_threshold);
}

// The problem in floats. Its unit of length is the deviation of one step, which saves a product.
struct Scaled {
  float start, decay, offset, level, tolerance, peak_power;

  explicit Scaled(const Problem& problem) {
    const double variance = problem.deviation * problem.deviation;
    start = 1 / problem.deviation;
    decay = problem.decay;
    offset = problem.offset / problem.deviation;
    level = problem.power_threshold / variance;
    tolerance = Tolerance(problem) / variance;
    peak_power = kPeak * kPeak / variance;
  }
};

// What each step hands from one stage to the next.
Floats radii[kMoves];
Halves angles[kMoves];

// One vector of paths in floats. Once its methods are inlined, all its members stay in registers.
template <bool kHasOffset>
struct Pass {
  const Scaled problem;
  Streams first, second;
  Floats i = Floats{} + problem.start, q = i;
  Floats min_uniform = Floats{} + 0x1p30f, max_uniform = min_uniform;
  Floats nearest = Floats{} + problem.level, max_excess{};
  Halves faded{};

  // The radius takes 31 bits from the high half of each word, and the angle takes the low half.
  void Draw(int step) {
    const Words a = first.Next(), b = second.Next();
    radii[step] = __builtin_convertvector(Integers(~Shuffle<kHighHalves>(a, b) >> 1), Floats);
    angles[step] = Reversed(Shuffle<kLowHalves>(a, b));
  }

  // The root of -log2 U. With P the power of 2 that is nearest to U by ratio, ln(P / U) = 2 atanh((P - U) / (P + U)).
  void TakeRadius(int step) {
    constexpr int kFromRootOfHalfToOne = 0x3f800000 - 0x3f3504f3, kExponentBits = 0x7f800000;
    const Floats uniform = radii[step];
    min_uniform = Min(min_uniform, uniform);
    max_uniform = Max(max_uniform, uniform);
    const Integers power = (Integers(uniform) + kFromRootOfHalfToOne) & kExponentBits;
    const Floats ratio = (Floats(power) - uniform) / (Floats(power) + uniform);
    const Floats whole = __builtin_convertvector(power, Floats) * -0x1p-23f + (127.0f + 31);
    radii[step] = Sqrt(ratio * Horner(ratio * ratio, 0.98174328f, {2.8852699f}) + whole);
  }

  // The polynomials give a sine and a cosine times sqrt(2 ln 2), which is the factor that the radius lacks.
  void Walk(int step) {
    const Halves bits = angles[step];
    const Floats turn = Floats((bits & 0xfffff) | Halves(Floats{} + 8)) - 8.5f, square = turn * turn;
    const Floats across = turn * Horner(square, 0.09144637f, {-0.7602678f, 1.849462f});
    const Floats unsigned_along = Horner(square, -0.024028998f, {0.2985896f, -1.4525672f, 1.17741f});
    const Floats along = Floats(Halves(unsigned_along) ^ (bits & 0x80000000));
    i = Stepped(i, radii[step], SelectByBit30(bits, across, along));
    q = Stepped(q, radii[step], SelectByBit30(bits, along, across));
    const Floats excess = i * i + (q * q - problem.level);
    faded += Halves(excess) >> 31;
    nearest = MinAbs(nearest, excess);
    max_excess = Max(max_excess, excess);
  }

  Floats Stepped(Floats x, Floats radius, Floats direction) const {
    const Floats push = kHasOffset ? radius * direction + problem.offset : radius * direction;
    return problem.decay * x + push;
  }

  void Run() {
    int step = 0;
#ifdef __AVX512DQ__
    for (; step < kLag; step++) Draw(step);
    for (; step < 2 * kLag; step++) Draw(step), TakeRadius(step - kLag);
    for (; step < kMoves; step++) Draw(step), TakeRadius(step - kLag), Walk(step - 2 * kLag);
    step -= kLag;
#else
    // The sixteen registers of AVX2 do not hold all three stages, so the words are drawn first.
    for (int drawn = 0; drawn < kMoves; drawn++) Draw(drawn);
    for (; step < kLag; step++) TakeRadius(step);
#endif
    for (; step < kMoves; step++) TakeRadius(step), Walk(step - kLag);
    for (step -= kLag; step < kMoves; step++) Walk(step);
  }

  Integers IsDoubtful() const {
    const Integers has_outlier = (min_uniform <= kMinUniform) | (max_uniform >= kMaxUniform);
    return has_outlier | (nearest <= problem.tolerance) | (max_excess >= problem.peak_power - problem.level);
  }
};

// Counts the long fades that floats are sure of in one vector of paths, and lists the paths that they cannot decide.
template <bool kHasOffset>
__attribute__((flatten, noinline)) int HitsInFloats(const Scaled& problem, uint64_t first_path, std::vector<uint64_t>& doubtful) {
  Pass<kHasOffset> pass{problem, Streams(Consecutive(first_path)), Streams(Consecutive(first_path + kLanes))};
  pass.Run();
  const Halves places = Shuffle<kLowHalves>(Consecutive(0), Consecutive(kLanes));
  const unsigned undecided = Signs(pass.IsDoubtful());
  const int hits = __builtin_popcount(Signs(Integers(pass.faded) > kMostFadedWithinLimit) & ~undecided);
  for (unsigned rest = undecided; rest != 0; rest &= rest - 1) doubtful.push_back(first_path + places[__builtin_ctz(rest)]);
  return hits;
}

long HitsInDoubles(const Problem& problem, const std::vector<uint64_t>& paths) {
  long hits = 0;
  for (size_t next = 0; next < paths.size(); next += kLanes) {
    const size_t count = std::min<size_t>(kLanes, paths.size() - next);
    Words some{};
    std::memcpy(&some, &paths[next], count * sizeof some[0]);
    const Counts faded = CountInDoubles(problem, some);
    for (size_t lane = 0; lane < count; lane++) hits += faded[lane] > kMostFadedWithinLimit;
  }
  return hits;
}

double Tail(const Problem problem, long paths) {
  const Scaled scaled(problem);
  const auto hits_in_floats = problem.offset == 0 ? HitsInFloats<false> : HitsInFloats<true>;
  std::vector<uint64_t> doubtful;
  long hits = 0, done = 0;
  for (; done < paths; done += kFloatLanes) hits += hits_in_floats(scaled, done, doubtful);
  return static_cast<double>(hits + HitsInDoubles(problem, doubtful)) / done;
}

}  // namespace

int main() { Serve(Tail); }
