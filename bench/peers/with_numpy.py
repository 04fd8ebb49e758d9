"""The main job in NumPy: in place, on blocks that fit the cache, with NumPy's fastest generator."""
import math
import sys

import numpy as np

BLOCK = 10_000
DECAY = math.exp(-0.02)
DEVIATION = math.sqrt((1 - DECAY**2) / 2)


def count_hits(generator: np.random.Generator) -> int:
    """The paths of one block whose fade time exceeds 2.5."""
    components = np.ones((2, BLOCK))
    in_phase, quadrature = components
    shocks = np.empty_like(components)
    faded = np.zeros(BLOCK, dtype=np.int32)
    for _ in range(100):
        faded += in_phase * in_phase + quadrature * quadrature < 0.25
        generator.standard_normal(out=shocks)
        shocks *= DEVIATION
        components *= DECAY
        components += shocks
    return int(np.count_nonzero(faded > 62))


def tail(paths: int) -> float:
    generator = np.random.Generator(np.random.SFC64(1))
    blocks = math.ceil(paths / BLOCK)
    return sum(count_hits(generator) for _ in range(blocks)) / (blocks * BLOCK)


if __name__ == "__main__":
    print("ready", flush=True)
    for request in sys.stdin:
        print(tail(int(request)), flush=True)
