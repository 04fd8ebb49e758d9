"""What the functions return."""
from __future__ import annotations

import importlib
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, NamedTuple, overload

import numpy as np
import numpy.typing as npt

from . import _native
from ._estimate import Estimate
from ._flags import TABLES, table_width

Floats = npt.NDArray[np.float64]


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
    the extra of that name. A slice is a result too. `detail` holds what the function says it does, or NaN.

    Where the question had arrays, their axes come before that of the rows. A number or a slice then indexes the first axis.
    """

    columns: ClassVar[tuple[str, ...]] = ("w", "value", "error", "lower", "upper", "detail")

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
        if self.value.ndim > 1:
            return f"{type(self).__name__} by {self.method}{self._notes}, of shape {self.value.shape}\n{self.value}"
        lines = [self._line(row) for row in range(len(self))]
        shown = lines if len(lines) <= 20 else [*lines[:10], f"{'...':>14}", *lines[-5:]]
        return "\n".join([f"{type(self).__name__} by {self.method}{self._notes}", *shown])

    def __contains__(self, item: object) -> bool:
        if isinstance(item, str):
            return item.replace("_", "-") in (*self.names, *self.extras)
        return any(self[row] == item for row in range(len(self)))

    @overload
    def __getitem__(self, key: slice) -> Result:
        """Some of the rows, or of the points."""

    @overload
    def __getitem__(self, key: str) -> Estimate:
        """The row or the extra of a name."""

    @overload
    def __getitem__(self, key: int) -> Any:
        """One row as an Estimate, or one point as a Result."""

    def __getitem__(self, key: int | str | slice) -> Estimate | Result:
        if isinstance(key, str):
            return self._named(key.replace("_", "-"))
        if isinstance(key, float):
            raise TypeError("A row is reached by its number or its name. For one fade time, give it as `at`.")
        if isinstance(key, slice) or np.ndim(key) > 0 or self.value.ndim > 1:
            return self._part(key)
        return self._row(key)

    def to_pandas(self) -> Any:
        """A DataFrame with a line for each row. Where the question had arrays, its index holds the place along each axis."""
        try:
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise ImportError("to_pandas needs pandas. Install it with 'pip install pandas'.") from None
        names = {"name": np.resize(self.names, self.value.size)} if self.names else {}
        columns = {name: getattr(self, name).ravel() for name in self.columns if not np.isnan(getattr(self, name)).all()}
        index = pandas.MultiIndex.from_tuples(np.ndindex(self.value.shape)) if self.value.ndim > 1 else None
        return pandas.DataFrame(names | columns, index=index)

    @property
    def _notes(self) -> str:
        return ", approximate" * self.approximate + ", not converged" * (not self.converged)

    def _line(self, row: int) -> str:
        label = self.names[row] if self.names else f"w = {self.w[row]:g}"
        return f"{label:>14}  {self.value[row]:.6e} +- {self.error[row]:.1e}"

    def _named(self, name: str) -> Estimate:
        if name in self.names:
            return self._row(self.names.index(name))
        if name not in self.extras:
            held = ", ".join([*self.names, *self.extras]) or "only the fade times that were asked for, by their index"
            raise KeyError(f"This result has no {name}. It has {held}.")
        return self.extras[name]

    def _row(self, row: int) -> Estimate:
        return _estimate(getattr(self, name)[..., row] for name in Estimate._fields)

    def _part(self, key: Any) -> Result:
        """The part at an index of the first axis, which is that of the rows or else of some points."""
        changes: dict[str, Any] = {name: getattr(self, name)[key] for name in self.columns}
        if self.value.ndim == 1:
            changes["names"] = self.names and tuple(self.names[row] for row in np.arange(len(self))[key])
        else:
            changes["extras"] = {name: _estimate(np.asarray(each)[:, key]) for name, each in self.extras.items()}
        for field in fields(self):
            if isinstance(inner := getattr(self, field.name), Result):
                changes[field.name] = inner._part(key)
        return replace(self, **changes)


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Result):
    """The result of a question. Its `problem` holds keywords that give the same problem, as in `ccdf(**answer.problem)`.

    They are in the library's own terms, such as doppler_hz for a speed. A margin's has the threshold that it found, and a
    design's the parameters. Where the question had arrays, a number that differs among the points is an array of their shape,
    and `swept` holds the arrays that were given, broadcast to that shape.
    """

    problem: dict[str, Any]
    swept: dict[str, Any]

    def to_pandas(self) -> Any:
        frame = super().to_pandas()
        for place, (name, values) in enumerate(self.swept.items()):
            frame.insert(place, name, np.repeat(np.ravel(values), self.value.shape[-1]))
        return frame

    def _part(self, key: Any) -> Result:
        def part(keywords: dict[str, Any]) -> dict[str, Any]:
            return {name: value[key] if isinstance(value, np.ndarray) else value for name, value in keywords.items()}

        return replace(super()._part(key), problem=part(self.problem), swept=part(self.swept))


@dataclass(frozen=True, eq=False, repr=False)
class Fades(Answer):
    """The rates of the fades that last longer than each w. The three other results have the same rows."""

    share: Result
    time_share: Result
    mean_time_between: Result

    def to_pandas(self) -> Any:
        others = {name: getattr(self, name).value.ravel() for name in ("share", "time_share", "mean_time_between")}
        return super().to_pandas().assign(**others)


@dataclass(frozen=True, eq=False, repr=False)
class Gradient(Answer):
    """A derivative for each parameter. Its `elasticity` is the change in per cent for 1% more of it, so compare rows by that."""

    columns: ClassVar[tuple[str, ...]] = (*Result.columns, "elasticity")

    elasticity: Floats

    def _line(self, row: int) -> str:
        return f"{super()._line(row)}  elasticity {self.elasticity[row]:.3g}"


@dataclass(frozen=True, eq=False, repr=False)
class Design(Answer):
    """A row for each parameter that was varied. `outcome` is found, on-bound, unreachable or unfinished.

    `history` has a line for each iteration, with the parameters there. Where the question had arrays, each of the two is an
    array of the points' shape, which holds one such thing for each point.
    """

    outcome: Any
    history: Any

    @property
    def _notes(self) -> str:
        return f", {' or '.join(dict.fromkeys(np.ravel(self.outcome)))}{super()._notes}"

    def _part(self, key: Any) -> Result:
        part = super()._part(key)
        if self.value.ndim == 1:
            return replace(part, history=self.history[:, key])
        return replace(part, outcome=self.outcome[key], history=self.history[key])


def answer_of(rows: npt.NDArray[Any], report: _native.Report) -> Answer:
    """The kind of answer follows from the details that came with its rows."""
    details = report.details
    shared: dict[str, Any] = vars(result_of(rows, report)) | _asked(details)
    if details.get("marginDb") is not None:
        threshold = estimate_of(rows[rows["name"] == b"threshold-db"][0])
        shared["extras"]["margin-db"] = Estimate(details["marginDb"], threshold.error, -threshold.upper, -threshold.lower)
    if (replay := details.get("replay")) is not None:
        shared["extras"]["replay-dbm"] = Estimate(replay["levelDbm"], replay["error"], replay["lower"], replay["upper"])
    if "elasticity" in details:
        return Gradient(**shared, elasticity=np.array(details["elasticity"], np.float64))
    if "outcome" in details:
        return Design(**shared, outcome=details["outcome"], history=np.array(details["history"], np.float64))
    return Answer(**shared)


def fades_of(rows: npt.NDArray[Any], report: _native.Report) -> Fades:
    """Each fade time has four named rows, which become one row of each of four results."""
    kinds = [rows[rows["name"] == name] for name in (b"rate", b"share", b"time-share", b"mean-time-between")]
    rate, share, time_share, mean_time_between = (replace(result_of(each, report), names=()) for each in kinds)
    return Fades(**vars(rate), **_asked(report.details), share=share, time_share=time_share, mean_time_between=mean_time_between)


def _asked(details: dict[str, Any]) -> dict[str, Any]:
    """An answer's fields for its question. The library lists a spectrum's table flat, and its keyword takes rows."""
    problem = details["problem"]
    for name in TABLES:
        if isinstance(table := problem.get(name), list):
            width = table_width(name, len(table))
            problem[name] = [tuple(table[first:first + width]) for first in range(0, len(table), width)]
    if details["quantity"] == "longest":
        problem["quantity"] = "longest"
    return {"problem": problem, "swept": {}}


def _estimate(parts: Iterable[Any]) -> Estimate:
    """Plain floats for one point, and arrays for several."""
    return Estimate._make(part if np.ndim(part) else float(part) for part in parts)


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
