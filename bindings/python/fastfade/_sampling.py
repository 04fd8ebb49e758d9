"""The functions that return random numbers. The library writes straight into each array."""
from __future__ import annotations

from typing import Any

import numpy as np
import numpy.typing as npt

from . import _flags, _native
from ._arrays import listing_flags
from ._flags import Flags
from ._results import Floats
from ._typing import Unpack


@listing_flags
def simulate(*, trace: str = "gains", **flags: Unpack[Flags]) -> npt.NDArray[Any]:
    """Traces in an array of shape (paths, steps). It needs no threshold, and `paths` is 1 by default.

    A sample is the complex I + jQ. Further axes follow for the tries, the branches, the transmitters and the subcarriers, where
    there are several. For a model with no I and Q, such as Nakagami or rain, with a projection and with `trace="levels"`,
    a sample is the receiver's level, as a power.
    """
    problem, options = _flags.read(flags)
    options.list_settings([("trace", _flags.text("trace", trace))])
    values, details = _draw("simulate", problem, options)
    traces = _shaped(values, flags, options)
    return traces.reshape(*traces.shape[:2], *map(int, details["gain_axes"])) if "gain_axes" in details else traces


@listing_flags
def rare_paths(*, at: float, **flags: Unpack[Flags]) -> tuple[npt.NDArray[Any], Floats]:
    """Traces as from `simulate` whose fade time exceeds `at`, and their weights, which sum to 1."""
    problem, options = _flags.read(flags, at)
    traces, weights = np.split(_draw("rare_paths", problem, options)[0], [-(options.paths or 1)])
    return _shaped(traces, flags, options), weights


def normals(count: float, *, seed: int = 1, stream: int = 0, backend: str = "auto") -> Floats:
    """The first standard normals of one of a seed's independent streams, from 0 to 1e15.

    Stream 0 has the very normals that drive a channel of the same seed. For noise to add to such a channel, take any other.
    """
    values = np.empty(_flags.whole("count", count, 0, 2**60))
    options = _flags.options({"seed": seed, "backend": backend})
    options.stream = _flags.whole("stream", stream, 0, 2**63)
    _native.run("normals", [options], values)
    return values


def _draw(name: str, problem: _native.Problem, options: _native.Options) -> tuple[Floats, dict[str, Any]]:
    values = np.empty(_native.call(name, [problem, options], np.empty(0)).count)
    return values, _native.run(name, [problem, options], values).details


def _shaped(values: Floats, flags: Flags, options: _native.Options) -> npt.NDArray[Any]:
    traces = values.reshape(options.paths or 1, -1)
    window = {name: _flags.number(name, flags.get(name) or 0) for name in ("steps", "horizon", "sample_period")}
    steps = window["steps"] or window["horizon"] / window["sample_period"]
    numbers_per_sample = round(traces.shape[1] / steps)
    if numbers_per_sample == 1:
        return traces
    gains = traces.view(np.complex128)
    return gains if numbers_per_sample == 2 else gains.reshape(len(gains), -1, numbers_per_sample // 2)
