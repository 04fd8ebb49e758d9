"""What the functions return."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from . import _native

Floats = npt.NDArray[np.float64]


class Estimate(NamedTuple):
    """A value, its error, and a 95% interval. The error is one standard error for a random method, else an absolute one."""

    value: float
    error: float
    lower: float
    upper: float

    def __float__(self) -> float:
        return self.value


class Info(NamedTuple):
    """This library on this machine. `stream_version` rises with each release that changes the numbers which a seed gives."""

    version: str
    stream_version: int
    cpu: str
    backend: str


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Rows of estimates, as the command prints them.

    The arrays are columns of the buffer that the library wrote. `result[0]` is one row, and `result["mean"]` is the row or
    the extra of that name. `detail` holds what the function says it does, or NaN.
    """

    names: tuple[str, ...]
    w: Floats
    value: Floats
    error: Floats
    lower: Floats
    upper: Floats
    detail: Floats
    extras: dict[str, Estimate]
    method: str
    backend: str
    paths: int
    approximate: bool
    converged: bool
    warnings: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.value)

    def __repr__(self) -> str:
        labels = self.names or [f"w = {w:g}" for w in self.w]
        lines = [f"{label:>14}  {value:.6e} +- {error:.1e}" for label, value, error in zip(labels, self.value, self.error)]
        notes = ", approximate" * self.approximate + ", not converged" * (not self.converged)
        shown = lines if len(lines) <= 20 else [*lines[:10], f"{'...':>14}", *lines[-5:]]
        return "\n".join([f"{type(self).__name__} by {self.method}{notes}", *shown])

    def __getitem__(self, key: int | str) -> Estimate:
        key = key.replace("_", "-") if isinstance(key, str) else key
        if isinstance(key, str) and key not in self.names:
            if key not in self.extras:
                held = ", ".join([*self.names, *self.extras]) or "only the fade times that were asked for, by their index"
                raise KeyError(f"This result has no {key}. It has {held}.")
            return self.extras[key]
        row = self.names.index(key) if isinstance(key, str) else key
        return Estimate(*(float(column[row]) for column in (self.value, self.error, self.lower, self.upper)))


@dataclass(frozen=True, eq=False, repr=False)
class Fades(Result):
    """The rates of the fades that last longer than each w. The three other results have the same rows."""

    share: Result
    time_share: Result
    mean_time_between: Result


def fades_of(rows: npt.NDArray[Any], report: _native.Report) -> Fades:
    """Each fade time has four named rows, which become one row of each of four results."""
    kinds = [rows[rows["name"] == name] for name in (b"rate", b"share", b"time-share", b"mean-time-between")]
    rate, share, time_share, mean_time_between = (replace(result_of(each, report), names=()) for each in kinds)
    return Fades(**vars(rate), share=share, time_share=time_share, mean_time_between=mean_time_between)


def estimate_of(row: Any) -> Estimate:
    return Estimate(*(float(row[field]) for field in Estimate._fields))


def result_of(rows: npt.NDArray[Any], report: _native.Report) -> Result:
    extras = np.frombuffer(report.extras, _native.ROW)[:report.extra_count]
    return Result(
        names=tuple(name.decode() for name in rows["name"] if name),
        w=rows["at"],
        value=rows["value"],
        error=rows["error"],
        lower=rows["lower"],
        upper=rows["upper"],
        detail=rows["detail"],
        extras={row["name"].decode(): estimate_of(row) for row in extras},
        method=report.method.decode(),
        backend=report.backend.decode(),
        paths=report.paths,
        approximate=bool(report.approximate),
        converged=report.status == _native.OK,
        warnings=report.lines(),
    )
