"""FastFade's own delay line, called from Python on blocks of one slot."""
import sys

import fastfade
import numpy as np

BLOCK = 15_360
MEASURED = 500


def main() -> None:
    line = fastfade.DelayLine(profile="tdlc300", speed_kmh=30, carrier_ghz=3.5, sample_rate_mhz=30.72)
    sent = np.exp(2j * np.pi * np.random.default_rng(1).random(BLOCK)).astype(np.complex64)
    received = np.empty_like(sent)
    print("ready", flush=True)
    for request in sys.stdin:
        for _ in range(int(request)):
            line.apply(sent, out=received)
        print(np.vdot(received[:MEASURED], received[:MEASURED]).real / MEASURED, flush=True)


if __name__ == "__main__":
    main()
