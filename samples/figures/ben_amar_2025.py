"""Remakes Figures 1 to 13 of Ben Amar et al. (2025), with the exact distribution beside each simulated one.

It needs the fastfade package and Matplotlib. The paper's B is the rate, and its sigma squared is the mean power.
"""
from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import fastfade
import numpy as np
import numpy.typing as npt
from matplotlib.figure import Figure

Flags = dict[str, Any]
Floats = npt.NDArray[np.float64]

HORIZON, STEPS = 4, 100
WINDOW: Flags = dict(horizon=HORIZON, steps=STEPS)
RAYLEIGH: Flags = dict(power=1, rate=1, start=(1, 1), threshold=0.5)
RICE: Flags = dict(model="iq", k1=1, theta1=1, beta1=1, k2=1, theta2=1, beta2=1, start=(1, 1), threshold=1)
HOYT: Flags = dict(model="iq", k1=0.1, theta1=0, beta1=1, k2=0.5, theta2=0, beta2=1, start=(0, 0), threshold=0.5)
FROM_ZERO: Flags = dict(start=(0, 0))

# The paper steps the projected power by Euler's scheme, whose bias shows in every figure that uses it.
PROJECTED: Flags = dict(projection="exact", scheme="euler")
AFFINE: Flags = dict(projection="affine", scheme="euler")


def powers(paths: int, **flags: Any) -> Iterator[Floats]:
    """Paths of the power from time 0 to T, in batches that fit in memory."""
    batch = 50_000
    for seed, first in enumerate(range(0, paths, batch), start=1):
        traces = fastfade.simulate(
            **flags, horizon=HORIZON * (STEPS + 1) / STEPS, steps=STEPS + 1, paths=min(batch, paths - first), seed=seed)
        yield abs(traces) ** 2 if np.iscomplexobj(traces) else traces


def panels(count: int, across: str, up: str, scale: str = "linear") -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(5.5 * count, 4), layout="constrained")
    return figure, [figure.add_subplot(1, count, n + 1, xlabel=across, ylabel=up, yscale=scale) for n in range(count)]


def histograms(paths: int, channel: Flags, projection: Flags) -> Figure:
    figure, (axes,) = panels(1, "power at T", "density")
    true, projected = (
        np.concatenate([batch[:, -1].copy() for batch in powers(paths, **flags | FROM_ZERO)])
        for flags in (channel, channel | projection))
    bins = np.linspace(0, np.quantile(true, 0.999), 80)
    axes.hist(true, bins, density=True, alpha=0.4, label="I² + Q²")
    axes.hist(projected, bins, density=True, histtype="step", label=f"{projection['projection']} projection")
    return figure


def rice_paths() -> Figure:
    figure, (axes,) = panels(1, "time", "I² + Q²")
    axes.plot(np.linspace(0, HORIZON, STEPS + 1), next(powers(50, **RICE | FROM_ZERO)).T, linewidth=0.6)
    return figure


def rice_drifts(paths: int) -> Figure:
    """An Euler step's mean is the drift times its length, so the drift is read from simulated steps, in bins of the power."""
    samples = [12, 25, 75]
    figure, all_axes = panels(len(samples), "power", "drift")
    for projection in PROJECTED, AFFINE:
        kept = np.concatenate([
            batch[:, [[n, n + 1] for n in samples]] for batch in powers(paths, **RICE | FROM_ZERO, **projection)])
        for axes, sample, steps in zip(all_axes, samples, kept.swapaxes(0, 1)):
            bins = np.array_split(steps[np.argsort(steps[:, 0])], 20)
            slopes = [np.diff(each) * STEPS / HORIZON for each in bins]
            errors = [1.96 * each.std() / np.sqrt(each.size) for each in slopes]
            centres = [each[:, 0].mean() for each in bins]
            axes.errorbar(centres, [each.mean() for each in slopes], errors, label=projection["projection"])
            axes.set_title(f"time {sample * HORIZON / STEPS:g}")
    return figure


def draw_curve(axes: Any, result: fastfade.Result, label: str, style: str = "-") -> None:
    axes.plot(result.w, np.where(result.value > 0, result.value, np.nan), style, label=label)


def distributions(paths: int, problem: Flags, projection: Flags) -> Figure:
    figure, all_axes = panels(2, "w", "P(Z > w)")
    all_axes[1].set(yscale="log", ylim=(0.1 / paths, 1.5))
    methods: list[tuple[str, str, Flags]] = [
        ("exact", "k-", dict(method="exact")),
        ("simulated I and Q", "--", dict(method="mc", paths=paths)),
        (f"simulated {projection['projection']} projection", ":", dict(projection, paths=paths)),
    ]
    for label, style, flags in methods:
        result = fastfade.ccdf(**WINDOW | problem, **flags)
        for axes in all_axes:
            draw_curve(axes, result, label, style)
    return figure


def sweeps(base: Flags, **values: list[float]) -> Figure:
    figure, all_axes = panels(len(values), "w", "P(Z > w)")
    for axes, (name, settings) in zip(all_axes, values.items()):
        for value in settings:
            flags: Flags = {**WINDOW, **base, name: value}
            draw_curve(axes, fastfade.ccdf(**flags), f"{name} {value:g}")
    return figure


def plain_error(paths: int) -> Figure:
    figure, (axes,) = panels(1, "w", f"relative error of {paths:,} plain paths, at 95%", "log")
    result = fastfade.ccdf(**WINDOW, **RAYLEIGH, method="mc", paths=paths)
    axes.plot(result.w[result.value > 0], half_width(result)[result.value > 0])
    return figure


def half_width(result: fastfade.Result) -> Floats:
    """The half-width of the 95% interval over the value. It is NaN with no hits."""
    return np.divide(1.96 * result.error, result.value, out=np.full(len(result), np.nan), where=result.value > 0)


def tails(paths: int) -> tuple[Figure, Figure]:
    """The paper's estimator is `control`. FastFade's own is `guided`."""
    flags: Flags = dict(WINDOW, **RAYLEIGH, at=[2, 2.25, 2.5, 2.75, 3, 3.25, 3.5, 3.75, 3.83])
    estimates, (values, errors) = panels(2, "w", "P(Z > w)", "log")
    effort, (needed,) = panels(1, "w", "paths for a relative error of 5%", "log")
    errors.set_ylabel("relative error, at 95%")
    exact = fastfade.ccdf(**flags)
    draw_curve(values, exact, "exact", "k-")
    needed.plot(exact.w, (1.96 / 0.05) ** 2 * (1 - exact.value) / exact.value, "k-", label="naive, from the exact value")
    for method, style in ("naive", "C0x"), ("control", "C1s"), ("guided", "C2."):
        result = fastfade.tail(**flags, method=method, paths=paths)
        draw_curve(values, result, method, style)
        errors.plot(result.w, half_width(result), style + "-", label=method)
        needed.plot(result.w, paths * (half_width(result) / 0.05) ** 2, style, label=method)
    return estimates, effort


def figures(paths: int) -> Iterator[Figure]:
    yield histograms(paths, RAYLEIGH, PROJECTED)
    yield rice_paths()
    yield rice_drifts(paths)
    yield histograms(paths, RICE, AFFINE)
    yield histograms(paths, HOYT, PROJECTED)
    yield distributions(paths, RAYLEIGH, PROJECTED)
    yield distributions(paths, RICE, AFFINE)
    yield distributions(paths, HOYT | dict(steps=200), PROJECTED)
    yield sweeps(RAYLEIGH, rate=[0.5, 1, 2, 4], power=[0.25, 0.5, 1, 2])
    yield sweeps(RAYLEIGH | dict(rate=2), threshold=[0.25, 0.5, 0.75, 1])
    yield plain_error(paths)
    yield from tails(paths)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the SVG files go")
    parser.add_argument("--paths", type=float, default=1e6, help="for each simulation; the paper has 1e6")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)

    # The figures set out to show where plain sampling and projections fail, which is what the warnings would say.
    warnings.simplefilter("ignore", fastfade.FastFadeWarning)
    for number, figure in enumerate(figures(int(arguments.paths)), start=1):
        for axes in figure.axes:
            axes.grid(alpha=0.3)
            if axes.get_legend_handles_labels()[0]:
                axes.legend()
        figure.suptitle(f"After Figure {number} of Ben Amar et al. (2025)")
        path = arguments.folder / f"figure-{number:02}.svg"
        figure.savefig(path)
        print(path)


if __name__ == "__main__":
    main()
