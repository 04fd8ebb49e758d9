// g++ -O3 -march=native -fno-math-errno
// The main job in doubles, tuned by hand: four short loops over a buffer of steps.
#include "vectors.h"

namespace {

double Tail(const Problem problem, long paths) {
  long hits = 0, done = 0;
  for (; done < paths; done += kLanes) {
    const Counts faded = CountInDoubles(problem, Consecutive(done));
    for (int lane = 0; lane < kLanes; lane++) hits += faded[lane] > kMostFadedWithinLimit;
  }
  return static_cast<double>(hits) / done;
}

}  // namespace

int main() { Serve(Tail); }
