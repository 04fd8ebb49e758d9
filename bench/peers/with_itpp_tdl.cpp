// g++ -O2 -litpp
// TDLC300 at 30.72 MHz and 97 Hz through IT++'s tapped delay line, which rounds each delay to a whole sample.
// Its taps come from the FIR generator, which is its fastest at so slow a fading.
#include <itpp/itcomm.h>

#include <iostream>

// Answers each line of standard input, a number of blocks, with the last block's power over that of the input.
int main() {
  constexpr double kSampleRate = 30.72e6, kDopplerHz = 97;
  constexpr int kBlock = 15360, kMeasured = 500;
  const itpp::vec delays_ns("0 65 70 190 195 200 240 325 520 1045 1510 2595");
  const itpp::vec powers_db("-6.9 0 -7.7 -2.5 -2.4 -9.9 -8 -6.6 -7.1 -13 -14.2 -16");
  itpp::TDL_Channel line(itpp::Channel_Specification(powers_db, 1e-9 * delays_ns), 1 / kSampleRate);
  line.set_norm_doppler(kDopplerHz / kSampleRate);
  line.set_correlated_method(itpp::FIR);

  const itpp::cvec signal = itpp::randn_c(kBlock);
  itpp::cvec faded;
  std::cout << "ready" << std::endl;
  for (int blocks; std::cin >> blocks;) {
    for (int block = 0; block < blocks; block++) line.filter(signal, faded);
    std::cout << itpp::sum(itpp::sqr(faded.left(kMeasured))) / kMeasured << std::endl;
  }
}
