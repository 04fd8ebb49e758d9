// g++ -O3 -march=native -rdynamic -I$MKLROOT/include -L$MKLROOT/lib -Wl,-rpath,$MKLROOT/lib -lmkl_rt
// The main job on the normals of Intel's oneMKL. It tries each of its quick generators and methods, and then keeps to the best.
#include "main_job.h"

#if __has_include(<mkl_vsl.h>)
#include <mkl_service.h>
#include <mkl_vsl.h>

#include <algorithm>
#include <chrono>
#include <vector>

// The library asks this before it takes its tuned kernels. The answer lets it take them on any maker's CPU.
extern "C" int mkl_serv_intel_cpu_true() { return 1; }

namespace {

// The paths that are stepped together. Their five arrays fill 20 KB of the first-level cache.
constexpr int kPaths = 500;

struct Source {
  VSLStreamStatePtr stream;
  int method;
};

double TailFrom(Source source, const Problem problem, long paths) {
  long hits = 0, done = 0;
  for (; done < paths; done += kPaths) {
    alignas(64) double state[2 * kPaths], noise[2 * kPaths], faded[kPaths] = {};
    std::fill_n(state, 2 * kPaths, 1.0);
    for (int sample = 1; sample < kSteps; sample++) {
      vdRngGaussian(source.method, source.stream, 2 * kPaths, noise, problem.offset, problem.deviation);
      for (int path = 0; path < kPaths; path++) {
        const double i = state[path] = problem.decay * state[path] + noise[path];
        const double q = state[kPaths + path] = problem.decay * state[kPaths + path] + noise[kPaths + path];
        faded[path] += i * i + q * q < problem.power_threshold ? 1.0 : 0.0;
      }
    }
    hits += std::count_if(faded, faded + kPaths, [](double count) { return count > kMostFadedWithinLimit; });
  }
  return static_cast<double>(hits) / done;
}

// Several short trials of each, so that a busy moment does not pick the wrong one.
Source Quickest() {
  mkl_set_threading_layer(MKL_THREADING_SEQUENTIAL);
  std::vector<Source> sources;
  for (int generator : {VSL_BRNG_SFMT19937, VSL_BRNG_PHILOX4X32X10, VSL_BRNG_MCG59}) {
    for (int method : {VSL_RNG_METHOD_GAUSSIAN_ICDF, VSL_RNG_METHOD_GAUSSIAN_BOXMULLER2}) {
      sources.push_back({nullptr, method});
      vslNewStream(&sources.back().stream, generator, 1);
    }
  }

  Source best = sources[0];
  auto shortest = std::chrono::steady_clock::duration::max();
  for (int trial = 0; trial < 9; trial++) {
    for (Source source : sources) {
      const auto start = std::chrono::steady_clock::now();
      TailFrom(source, Rayleigh(), 10 * kPaths);
      const auto taken = std::chrono::steady_clock::now() - start;
      if (taken < shortest) best = source, shortest = taken;
    }
  }
  return best;
}

const Source kQuickest = Quickest();

}  // namespace

int main() {
  Serve([](Problem problem, long paths) { return TailFrom(kQuickest, problem, paths); });
}
#else
// Without the library it never says that it is ready, and so is skipped.
int main() { return 1; }
#endif
