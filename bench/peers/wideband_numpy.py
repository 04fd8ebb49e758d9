"""Windows of 20 messages on TDLC300 in NumPy: in place, on blocks that fit the cache, with NumPy's fastest generator.

The link is 30 km/h on 3.5 GHz, with a message every 0.5 ms on 32 subcarriers across 20 MHz. A window's covariance in time has a
low rank, so a block is two matrix products on its normals. A message is lost where its capacity at -3 dB is below that of a flat
channel, which a product decides with no logarithm.
"""
import math
import sys

import numpy as np
from numpy.typing import NDArray

BLOCK = 64
MESSAGES = 20
SUBCARRIERS = 32
DOPPLER_HZ = 30 / 3.6 * 3.5e9 / 299_792_458
DELAYS_NS = np.array([0, 65, 70, 190, 195, 200, 240, 325, 520, 1045, 1510, 2595])
POWERS_DB = np.array([-6.9, 0, -7.7, -2.5, -2.4, -9.9, -8, -6.6, -7.1, -13, -14.2, -16])
THRESHOLD = 10**-0.3


def root_in_time() -> NDArray[np.float64]:
    """The root of Clarke's covariance, from Bessel's integral for J0."""
    times = 0.0005 * np.arange(MESSAGES)
    directions = np.cos(np.pi * (np.arange(64) + 0.5) / 64)
    covariance = np.cos(2 * np.pi * DOPPLER_HZ * np.subtract.outer(times, times)[..., None] * directions).mean(axis=-1)
    values, vectors = np.linalg.eigh(covariance)
    kept = values > 1e-12
    return np.ascontiguousarray(vectors[:, kept] * np.sqrt(values[kept]))


def root_in_frequency() -> NDArray[np.float64]:
    """The real matrix from the taps' I and Q to those of the subcarriers, whose powers it puts in units of the threshold."""
    powers = 10 ** (POWERS_DB / 10)
    frequencies_mhz = (np.arange(SUBCARRIERS) - (SUBCARRIERS - 1) / 2) * 20 / SUBCARRIERS
    gains = np.sqrt(powers / powers.sum() / 2 / THRESHOLD) * np.exp(-2e-3j * np.pi * np.outer(frequencies_mhz, DELAYS_NS))
    return np.block([[gains.real, -gains.imag], [gains.imag, gains.real]])


def tail(paths: int) -> float:
    """The share of the windows that lose over half of their messages."""
    generator = np.random.Generator(np.random.SFC64(1))
    in_time, in_frequency = root_in_time(), root_in_frequency()
    rank = in_time.shape[1]
    normals = np.empty((in_frequency.shape[1] * BLOCK, rank))
    taps = np.empty((len(normals), MESSAGES))
    gains = np.empty((2 * SUBCARRIERS, BLOCK * MESSAGES))
    factors = gains[:SUBCARRIERS]
    blocks = math.ceil(paths / BLOCK)
    hits = 0
    for _ in range(blocks):
        generator.standard_normal(out=normals)
        np.matmul(normals, in_time.T, out=taps)
        np.matmul(in_frequency, taps.reshape(-1, BLOCK * MESSAGES), out=gains)
        gains *= gains
        factors += gains[SUBCARRIERS:]
        factors += 1
        lost = factors.prod(axis=0) < 2.0**SUBCARRIERS
        hits += int(np.count_nonzero(lost.reshape(BLOCK, MESSAGES).sum(axis=1) > MESSAGES // 2))
    return hits / (blocks * BLOCK)


if __name__ == "__main__":
    print("ready", flush=True)
    for request in sys.stdin:
        print(tail(int(request)), flush=True)
