"""Sets FastFade's margins beside those of a simulated Rayleigh channel with Clarke's correlation.

It needs the fastfade package.
"""
from __future__ import annotations

import argparse
import warnings

import fastfade
import numpy as np
import numpy.typing as npt

DOPPLER, PERIOD, STEPS = 25, 0.001, 100
REQUIREMENTS = [("longest", 3), ("longest", 10), ("longest", 30), ("total", 10), ("total", 30)]

# Waves with Gaussian amplitudes from evenly spread directions. Within one window their correlation is J0, to rounding.
SHIFTS = DOPPLER * np.cos(np.pi * (np.arange(20) + 0.5) / 20)
WAVES = np.exp(2j * np.pi * np.outer(SHIFTS, PERIOD * np.arange(STEPS))) / np.sqrt(2 * SHIFTS.size)


def breaking_levels(powers: npt.NDArray[np.float64], quantity: str, slots: int) -> npt.NDArray[np.float64]:
    """For each window, the threshold above which it loses more than so many slots."""
    runs = np.lib.stride_tricks.sliding_window_view(powers, slots + 1, axis=1)
    levels = runs.max(axis=2).min(axis=1) if quantity == "longest" else np.partition(powers, slots, axis=1)[:, slots]
    return np.asarray(10 * np.log10(levels))


def simulate(windows: int) -> npt.NDArray[np.float64]:
    """Those thresholds in dB, in a row for each requirement."""
    random, batch, found = np.random.default_rng(1), 10_000, []
    for first in range(0, windows, batch):
        amplitudes = random.standard_normal((min(batch, windows - first), 2 * SHIFTS.size)).view(np.complex128)
        powers = abs(amplitudes @ WAVES) ** 2
        found.append([breaking_levels(powers, *requirement) for requirement in REQUIREMENTS])
    return np.concatenate(found, axis=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--windows", type=float, default=4e6, help="how many to simulate")
    parser.add_argument("--probability", type=float, default=1e-4, help="the chance that a window breaks the requirement")
    arguments = parser.parse_args()
    chance = arguments.probability
    spread = np.sqrt(chance * (1 - chance) / arguments.windows)
    if spread > chance / 3:
        parser.error("That probability needs more windows.")

    slot_rate = -2 * np.log(np.cos(2 * np.pi * SHIFTS * PERIOD).mean()) / PERIOD
    speeds: list[fastfade.Flags] = [{"doppler_hz": DOPPLER}, {"rate": slot_rate}]
    warnings.simplefilter("ignore", fastfade.FastFadeWarning)
    print(f"| lost slots | Clarke's channel | `--doppler-hz {DOPPLER}` | `--rate {slot_rate:.3g}` |\n| --- | --- | --- | --- |")
    for (quantity, slots), levels in zip(REQUIREMENTS, simulate(int(arguments.windows))):
        low, middle, high = np.quantile(levels, [chance - spread, chance, chance + spread])
        window: fastfade.Flags = {"horizon": STEPS * PERIOD, "steps": STEPS}
        ours = [fastfade.margin(quantity=quantity, at=slots * PERIOD, probability=chance, **window | speed) for speed in speeds]
        cells = " | ".join(f"{margin['threshold-db'].value:.1f}" for margin in ours)
        print(f"| {quantity} over {slots} | {middle:.1f} ± {(high - low) / 2:.1f} | {cells} |")


if __name__ == "__main__":
    main()
