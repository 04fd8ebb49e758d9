"""The channel behind a measured signal."""
from __future__ import annotations

import contextlib
import json
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Optional, Union, cast

import numpy as np
import numpy.typing as npt

from . import _flags, _native
from ._estimate import Estimate
from ._flags import Flags
from ._results import Result, estimate_of, result_of

_MOST_ROWS = 64


class Comparison(NamedTuple):
    """A trace's outage, fade-length or fade-rate at a threshold in dB, or its autocorrelation at a lag, beside the model's."""

    name: str
    at: float
    trace: Estimate
    model: float


class Candidate(NamedTuple):
    """One of the things among which a fit chose: the fading by its BIC over the best, or the local mean's law by a misfit."""

    choice: str
    name: str
    score: float
    chosen: bool


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """A row for each parameter. `flags` passes the channel on, as in `ccdf(**fit.flags, ...)`.

    For a margin that includes the fit's uncertainty, give the fit an `out` and pass that file as `channel`.
    """

    flags: Flags
    comparisons: tuple[Comparison, ...]
    candidates: tuple[Candidate, ...] = ()


def fit(
    trace: Union[str, os.PathLike[str], npt.ArrayLike],
    *,
    model: str = "rayleigh",
    unit: Optional[str] = None,
    sample_period: Optional[float] = None,
    times: Optional[npt.ArrayLike] = None,
    column: Union[str, int, None] = None,
    time_column: Union[str, int, None] = None,
    time_axis: Optional[int] = None,
    threads: Optional[int] = None,
    spectrum: Optional[str] = None,
    time_unit: Optional[str] = None,
    where: Optional[Mapping[Any, object]] = None,
    missing: Optional[npt.ArrayLike] = None,
    from_: Optional[float] = None,
    to: Optional[float] = None,
    every: Optional[int] = None,
    out: Union[str, os.PathLike[str], None] = None,
    lost: Optional[str] = None,
) -> Fit:
    """Fits a channel, and warns where it does not suit. model="auto" chooses the shape, the spectrum and the law of any drift.

    The trace is a file that the command reads, an array of complex I + jQ, or an array of levels in a `unit`: db, amplitude or
    power. Where one is negative the default is db. An array needs a `sample_period`, or its `times` in seconds. Columns count
    from 1, as in the command. `time_axis` is the axis of a file's array along which time runs.

    `where` keeps the rows with some values, as {"mac": "02:00:00:00:00:01"}, and `missing` lists the values that stand for no
    reading. `from_` and `to` give the part to fit, in seconds from the first sample. `out` is a file for the whole channel.

    `lost` says what an absent packet means: "faded" or "ignored". An array of booleans, or of 0 and 1, is a log of losses alone.
    """
    given: dict[str, Any] = {"model": model, "unit": unit, "sample_period": sample_period}
    places = {"column": column, "time_column": time_column, "time_axis": time_axis}
    given |= {name: f"{value}" for name, value in places.items() if value is not None}
    if where is not None and not isinstance(where, Mapping):
        raise ValueError(f"where: It must be a dict from columns to values, but is {where!r}.")
    named = {"spectrum": spectrum, "time_unit": time_unit, "missing": missing, "from": from_, "to": to, "every": every}
    listed = [*named.items(), ("lost", lost), *(("where", f"{name}={value}") for name, value in (where or {}).items())]
    struct = _native.Trace([(name, _flags.text(name, value)) for name, value in listed if value is not None])
    if isinstance(trace, (str, os.PathLike)):
        os.stat(trace)
        given["file"] = os.fspath(trace)
    else:
        values = np.squeeze(trace)
        values = values.astype(np.float64) if values.dtype.kind == "b" else values
        if unit is None and values.dtype.kind in "fiu" and ((values < 0).any() or np.isin(values, (0, 1)).all()):
            unit = given["unit"] = "db"
        struct.samples, struct.sample_count = struct.hold(_samples(values, unit)), values.size
    if times is not None:
        seconds = _flags.array("times", times)
        if struct.samples and seconds.size != struct.sample_count:
            raise ValueError(f"times: There are {seconds.size} of them, for {struct.sample_count} samples.")
        struct.times = struct.hold(seconds)

    # Only the channel's file holds what the fit chose. A named model with its own rate is all in the rows.
    rows = np.empty(_MOST_ROWS, _native.ROW)
    with contextlib.ExitStack() as cleanup:
        path = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), "channel.json") if out is None else out
        _flags.fill(struct, given | {"out": os.fspath(path)})
        report = _native.run("fit", [struct, _flags.options({"threads": threads})], rows)
        own = np.count_nonzero(np.isnan(rows["at"][:report.count]))
        result = result_of(rows[:own], report)
        stored = None if result.method.endswith("likelihood") else json.loads(Path(path).read_text("utf-8"))
    settings = stored["channel"]["settings"] if stored else {"model": model} | {name: result[name].value for name in result.names}
    flags = {name.replace("-", "_"): value for name, value in settings.items()}
    flags |= {"threshold": result["threshold"].value} if "threshold" in result.names else {}
    candidates = tuple(Candidate(**each) for each in (stored["candidates"] if stored else []))
    comparisons = tuple(
        Comparison(row["name"].decode(), float(row["at"]), estimate_of(row), float(row["detail"]))
        for row in rows[own:report.count]
    )
    return Fit(**vars(result), flags=cast(Flags, flags), comparisons=comparisons, candidates=candidates)


def _samples(values: npt.NDArray[Any], unit: str | None) -> npt.NDArray[np.float64]:
    has_phase = values.dtype.kind == "c"
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"trace: It must be a file, or one list of samples, but has the shape {values.shape}.")
    if has_phase != (unit is None):
        raise ValueError("unit: I and Q have none." if has_phase else "unit: It is missing. Give db, amplitude or power.")
    flat = np.ascontiguousarray(values, np.complex128).view(np.float64) if has_phase else values
    return _flags.array("trace", flat)
