"""TDLC300 at 30.72 MHz and 97 Hz through GNU Radio's selective fading block, with the fewest sinusoids that it advises."""
import sys

import numpy as np
from gnuradio import blocks, channels, gr

BLOCK = 15_360
MEASURED = 500
RATE_HZ = 30.72e6
DOPPLER_HZ = 97
SINUSOIDS = 8
DELAYS = np.array([0, 65, 70, 190, 195, 200, 240, 325, 520, 1045, 1510, 2595]) * 1e-9 * RATE_HZ
POWERS = 10 ** (np.array([-6.9, 0, -7.7, -2.5, -2.4, -9.9, -8, -6.6, -7.1, -13, -14.2, -16]) / 10)

# The block's filter must reach past the longest delay.
FILTER_TAPS = 88


def power_gain(signal: list[complex], count: int) -> float:
    """The power at the end of so many blocks, over that of the input."""
    amplitudes = np.sqrt(POWERS / POWERS.sum())
    fading = channels.selective_fading_model(SINUSOIDS, DOPPLER_HZ / RATE_HZ, False, 0, 0, DELAYS, amplitudes, FILTER_TAPS)
    sink = blocks.vector_sink_c()
    graph = gr.top_block()
    length = count * BLOCK
    head, tail = blocks.head(gr.sizeof_gr_complex, length), blocks.skiphead(gr.sizeof_gr_complex, length - MEASURED)
    source = blocks.vector_source_c(signal, True)
    graph.connect(source, head, fading, tail, sink)
    graph.run()
    return float(np.mean(np.abs(sink.data()) ** 2))


def main() -> None:
    signal = list(np.exp(2j * np.pi * np.random.default_rng(1).random(MEASURED)))
    print("ready", flush=True)
    for line in sys.stdin:
        print(power_gain(signal, int(line)), flush=True)


if __name__ == "__main__":
    main()
