"""The channel behind a measured signal."""
from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np
import numpy.typing as npt

from . import _flags, _native
from ._flags import Flags
from ._results import Estimate, Result, estimate_of, result_of

_MOST_ROWS = 64


class Comparison(NamedTuple):
    """A trace's own outage or fade-length at a threshold in dB, or its autocorrelation at a lag, beside the model's."""

    name: str
    at: float
    trace: Estimate
    model: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """A row for each parameter. `flags` passes the channel on, as in `ccdf(**fit.flags, ...)`."""

    flags: Flags
    comparisons: tuple[Comparison, ...]


def fit(
    trace: str | os.PathLike[str] | npt.ArrayLike,
    *,
    model: str = "rayleigh",
    unit: str | None = None,
    sample_period: float | None = None,
    times: npt.ArrayLike | None = None,
    column: str | int | None = None,
    time_column: str | int | None = None,
    time_axis: int | None = None,
    threads: int | None = None,
) -> Fit:
    """Fits a model by maximum likelihood, and warns where it does not suit.

    The trace is a file that the command reads, an array of complex I + jQ, or an array of levels in a `unit`: db, amplitude or
    power. Where one is negative the default is db. An array needs a `sample_period`, or its `times` in seconds. Columns count
    from 1, as in the command. `time_axis` is the axis of a .npy file's array along which time runs.
    """
    given: dict[str, Any] = {"model": model, "unit": unit, "sample_period": sample_period}
    places = {"column": column, "time_column": time_column, "time_axis": time_axis}
    given |= {name: f"{value}" for name, value in places.items() if value is not None}
    struct = _native.Trace()
    if isinstance(trace, (str, os.PathLike)):
        os.stat(trace)
        given["file"] = os.fspath(trace)
    else:
        values = np.squeeze(trace)
        if unit is None and values.dtype.kind in "fi" and (values < 0).any():
            unit = given["unit"] = "db"
        struct.samples, struct.sample_count = struct.hold(_samples(values, unit)), values.size
    if times is not None:
        seconds = _flags.array("times", times)
        if struct.samples and seconds.size != struct.sample_count:
            raise ValueError(f"times: There are {seconds.size} of them, for {struct.sample_count} samples.")
        struct.times = struct.hold(seconds)
    _flags.fill(struct, given)

    rows = np.empty(_MOST_ROWS, _native.ROW)
    report = _native.run("fit", struct, _flags.options({"threads": threads}), rows, stacklevel=3)
    own = np.count_nonzero(np.isnan(rows["at"][:report.count]))
    result = result_of(rows[:own], report)
    flags = {"model": model} | {name.replace("-", "_"): result[name].value for name in result.names}
    comparisons = tuple(
        Comparison(row["name"].decode(), float(row["at"]), estimate_of(row), float(row["detail"]))
        for row in rows[own:report.count]
    )
    return Fit(**vars(result), flags=cast(Flags, flags), comparisons=comparisons)


def _samples(values: npt.NDArray[Any], unit: str | None) -> npt.NDArray[np.float64]:
    has_phase = values.dtype.kind == "c"
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"trace: It must be a file, or one list of samples, but has the shape {values.shape}.")
    if has_phase != (unit is None):
        raise ValueError("unit: I and Q have none." if has_phase else "unit: It is missing. Give db, amplitude or power.")
    flat = np.ascontiguousarray(values, np.complex128).view(np.float64) if has_phase else values
    return _flags.array("trace", flat)
