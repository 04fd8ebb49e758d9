"""A GNU Radio block that passes a signal through FastFade's delay line, and a flowgraph that tries it with no display.

To use the block in GNU Radio Companion, paste the class and its imports into an embedded Python block.
"""
import math
from typing import Any

import fastfade
import numpy as np
import numpy.typing as npt
from gnuradio import analog, blocks, gr

Samples = npt.NDArray[np.complex64]


class FadingChannel(gr.sync_block):
    """One antenna at each end, on one of FastFade's delay profiles. The output is late by the line's `latency` samples."""

    def __init__(
        self, sample_rate: float = 1.92e6, profile: str = "tdlc300", speed_kmh: float = 30, carrier_ghz: float = 3.5,
        snr_db: float = 30, seed: int = 1,
    ) -> None:
        super().__init__(name="FastFade channel", in_sig=[np.complex64], out_sig=[np.complex64])
        self.line = fastfade.DelayLine(
            sample_rate_mhz=sample_rate / 1e6, profile=profile, speed_kmh=speed_kmh, carrier_ghz=carrier_ghz, snr_db=snr_db,
            seed=seed)

    @property
    def speed_kmh(self) -> float:
        """Companion sets this from a slider while the flowgraph runs."""
        return self.line.speed_kmh

    @speed_kmh.setter
    def speed_kmh(self, value: float) -> None:
        self.line.speed_kmh = value

    def work(self, input_items: list[Samples], output_items: list[Samples]) -> int:
        received = output_items[0]
        self.line.apply(input_items[0][:len(received)], out=received)
        return len(received)


def main() -> None:
    """Sends a tone for 30 s, and looks at its power once in 10 ms. On any profile, a tone fades as a flat channel does."""
    rate, seconds, looks_a_second, threshold = 1.92e6, 30, 100, 0.1
    chain: list[Any] = [
        analog.sig_source_c(rate, analog.GR_COS_WAVE, 300e3, 1),
        blocks.head(gr.sizeof_gr_complex, int(rate * seconds)),
        FadingChannel(sample_rate=rate, snr_db=60),
        blocks.keep_one_in_n(gr.sizeof_gr_complex, int(rate / looks_a_second)),
        blocks.vector_sink_c(),
    ]
    graph = gr.top_block()
    graph.connect(*chain)
    graph.run()

    powers = np.abs(chain[-1].data()) ** 2
    print(f"Of {len(powers)} looks, {np.sum(powers < threshold)} were faded by over 10 dB.")
    print(f"Rayleigh's law gives {len(powers) * -math.expm1(-threshold):.0f}.")


if __name__ == "__main__":
    main()
