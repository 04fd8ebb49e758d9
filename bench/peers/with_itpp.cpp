// g++ -O2 -litpp
// Windows of Clarke's channel from IT++, whose generator by inverse FFT is its fastest. One long trace is cut into the windows.
#include <itpp/itcomm.h>

#include <algorithm>
#include <iostream>

namespace {

constexpr int kSamples = 100;
constexpr int kWindowsInTrace = 1000;
constexpr int kMostLostInARow = 3;
constexpr double kCyclesPerSample = 0.025;
constexpr double kPowerThreshold = 0.01;

bool HasLongFade(const std::complex<double>* gains) {
  int run = 0, longest = 0;
  for (int n = 0; n < kSamples; n++) {
    run = std::norm(gains[n]) < kPowerThreshold ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest > kMostLostInARow;
}

}  // namespace

// Answers each line of standard input, a number of windows, with the share of them that hold a long fade.
int main() {
  itpp::IFFT_Fading_Generator generator(kCyclesPerSample);
  itpp::cvec trace;
  std::cout << "ready" << std::endl;
  for (long windows; std::cin >> windows;) {
    long hits = 0, done = 0;
    for (; done < windows; done += kWindowsInTrace) {
      generator.generate(kSamples * kWindowsInTrace, trace);
      for (int window = 0; window < kWindowsInTrace; window++) hits += HasLongFade(trace._data() + window * kSamples);
    }
    std::cout << static_cast<double>(hits) / done << std::endl;
  }
}
