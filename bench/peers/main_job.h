// What the C++ peers share: the main job's constants, SplitMix64, and the protocol of the benchmark suite.
#pragma once

#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>

constexpr int kSteps = 100;
constexpr int kMostFadedWithinLimit = 62;  // More samples than this exceed a fade time of 2.5.
constexpr uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;

// I and Q start at 1, and each steps as x -> decay * x + offset + deviation * (a standard normal).
struct Problem {
  double decay, offset, deviation, power_threshold;
};

inline Problem Rayleigh() { return {std::exp(-0.02), 0, std::sqrt(-std::expm1(-0.04) / 2), 0.25}; }

inline Problem Rice() { return {std::exp(-0.04), -std::expm1(-0.04), std::sqrt(-std::expm1(-0.08) / 2), 1}; }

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

// Answers each line of standard input, such as "rice 1000", with an estimate of P(Z > 2.5) from that many paths.
inline void Serve(double (*tail)(Problem problem, long paths)) {
  std::cout << "ready" << std::endl;
  std::string model;
  for (long paths; std::cin >> model >> paths;) std::cout << tail(model == "rice" ? Rice() : Rayleigh(), paths) << std::endl;
}
