// What the C++ peers share: the main job's constants, SplitMix64, and the protocol of the benchmark suite.
#pragma once

#include <cmath>
#include <cstdint>
#include <iostream>

constexpr int kSteps = 100;
constexpr int kMostFadedWithinLimit = 62;  // More samples than this exceed a fade time of 2.5.
constexpr double kPowerThreshold = 0.25;
constexpr uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;
const double kDecay = std::exp(-0.02);
const double kDeviation = std::sqrt((1 - kDecay * kDecay) / 2);

// Word is uint64_t, or a vector of them.
template <typename Word>
Word SplitMix(Word& counter) {
  Word word = counter += kGoldenGamma;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

// One step of xoshiro256++.
template <typename Word>
Word Xoshiro(Word& a, Word& b, Word& c, Word& d) {
  const Word sum = a + d, output = ((sum << 23) | (sum >> 41)) + a, shifted = b << 17;
  c ^= a;
  d ^= b;
  b ^= c;
  a ^= d;
  c ^= shifted;
  d = (d << 45) | (d >> 19);
  return output;
}

// Answers each path count on standard input with an estimate of P(Z > 2.5).
inline void Serve(double (*tail)(long paths)) {
  std::cout << "ready" << std::endl;
  for (long paths; std::cin >> paths;) std::cout << tail(paths) << std::endl;
}
