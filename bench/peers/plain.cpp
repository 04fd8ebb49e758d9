// g++ -O3 -march=native -mprefer-vector-width=512 -ffast-math -fopenmp-simd
// The main job in portable C++, on blocks of paths, in loops that GCC vectorises with glibc's vector maths.
#include <algorithm>

#include "main_job.h"

namespace {

constexpr int kBlock = 256;

alignas(64) uint64_t state[4][kBlock];
alignas(64) double radius[kBlock], turn[kBlock], in_phase[kBlock], quadrature[kBlock];
alignas(64) long faded[kBlock];

// Uniform numbers above 0 and at most 1.
void DrawUniforms(double* uniforms) {
#pragma omp simd
  for (int p = 0; p < kBlock; p++) {
    const uint64_t word = Xoshiro(state[0][p], state[1][p], state[2][p], state[3][p]);
    uniforms[p] = 0x1p-53 * (static_cast<int64_t>(word >> 11) + 1);
  }
}

void Step(const Problem problem) {
  DrawUniforms(radius);
  DrawUniforms(turn);

  // In one loop, GCC would merge the sine and the cosine into a call that it cannot vectorise.
#pragma omp simd
  for (int p = 0; p < kBlock; p++) {
    faded[p] += in_phase[p] * in_phase[p] + quadrature[p] * quadrature[p] < problem.power_threshold;
    radius[p] = problem.deviation * std::sqrt(-2 * std::log(radius[p]));
    in_phase[p] = problem.decay * in_phase[p] + (radius[p] * std::cos(2 * M_PI * turn[p]) + problem.offset);
  }
#pragma omp simd
  for (int p = 0; p < kBlock; p++) {
    quadrature[p] = problem.decay * quadrature[p] + (radius[p] * std::sin(2 * M_PI * turn[p]) + problem.offset);
  }
}

double Tail(const Problem problem, long paths) {
  uint64_t seed = 1;
  for (auto& words : state) std::generate_n(words, kBlock, [&] { return SplitMix(seed); });

  long hits = 0, done = 0;
  for (; done < paths; done += kBlock) {
    std::fill_n(in_phase, kBlock, 1);
    std::fill_n(quadrature, kBlock, 1);
    std::fill_n(faded, kBlock, 0);
    for (int step = 0; step < kSteps; step++) Step(problem);
    hits += std::count_if(faded, faded + kBlock, [](long count) { return count > kMostFadedWithinLimit; });
  }
  return static_cast<double>(hits) / done;
}

}  // namespace

int main() { Serve(Tail); }
