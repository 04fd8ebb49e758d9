"""Keyword arguments, named as the command's flags, and their way into the structs. The library checks the ranges."""
from __future__ import annotations

import ctypes
import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
import numpy.typing as npt

from . import _native, _precision
from ._results import Estimate


class Flags(TypedDict, total=False):
    """The problem, and how it is run. None stands for a flag that is left out."""

    model: str
    power: float
    power_dbm: float
    k_factor: float
    k_factor_db: float
    q: float
    m: float
    rate: float
    coherence_time: float
    doppler_hz: float
    k1: float
    theta1: float
    beta1: float
    k2: float
    theta2: float
    beta2: float
    start: str | float | Sequence[float]
    threshold: float
    threshold_db: float
    threshold_dbm: float
    horizon: float
    steps: float | None
    sample_period: float | None
    scheme: str
    projection: str
    paths: float | None
    rel_error: float | None
    seed: int
    threads: int | None
    backend: str
    precision: str


THRESHOLDS = "threshold", "threshold_db", "threshold_dbm"

# In the structs 0 means "left out", so a 0 that was given has to be refused here.
_NOT_ZERO = set("rate coherence_time doppler_hz sample_period steps paths rel_error step modes threads".split())
_OWN_FLAGS = {"rice": ["k_factor"], "hoyt": ["q"], "nakagami": ["m"], "iq": "k1 theta1 beta1 k2 theta2 beta2".split()}
_WHOLE = {ctypes.c_int32: (1, 2**31), ctypes.c_int64: (1, 2**63), ctypes.c_uint64: (0, 2**64)}


def number(name: str, value: object) -> float:
    if not isinstance(value, (numbers.Real, Estimate)) or isinstance(value, bool):
        raise ValueError(f"{name}: It must be a number, but is {value!r}.")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name}: It is too large.") from None


def whole(name: str, value: Any, least: int, end: int) -> int:
    if not number(name, value).is_integer() or not least <= int(value) < end:
        most = f" to {end - 1}" if number(name, value) >= end else ""
        raise ValueError(f"{name}: It must be a whole number from {least}{most}, but is {value!r}.")
    return int(value)


def array(name: str, values: npt.ArrayLike) -> npt.NDArray[np.float64]:
    """One or more numbers, side by side in memory."""
    given = np.atleast_1d(values)
    if given.dtype.kind not in "fiu" or given.ndim != 1 or given.size == 0:
        raise ValueError(f"{name}: It must be a number, or a flat list of them.")
    return np.ascontiguousarray(given, dtype=np.float64)


def fill(struct: _native.Sized, given: dict[str, Any]) -> None:
    """Moves the flags that are plain fields of a struct into it."""
    for name, kind, *_ in struct._fields_:
        value = given.pop(name, None)
        if value is None:
            continue
        if kind is ctypes.c_char_p:
            if not isinstance(value, str) or "\0" in value:
                raise ValueError(f"{name}: It must be a word, but is {value!r}.")
            value = value.encode(errors="surrogateescape")
        else:
            value = whole(name, value, *_WHOLE[kind]) if kind in _WHOLE else number(name, value)
            if value == 0 and name in _NOT_ZERO:
                raise ValueError(f"{name}: It must be above 0.")
        setattr(struct, name, value)


def options(given: dict[str, Any], at: npt.ArrayLike | None = None) -> _native.Options:
    made = _native.Options(seed=1)
    fill(made, given)
    if at is not None:
        times = array("at", at)
        made.at, made.at_count = (ctypes.c_double * times.size)(*times), times.size
    return made


def read(
    flags: Mapping[str, object], at: npt.ArrayLike | None = None, needs_threshold: bool = True, **own: object
) -> tuple[_native.Problem, _native.Options]:
    """The structs of some shared flags and of a function's own."""
    for name in flags:
        if name not in Flags.__annotations__:
            hint = " For paths with a long fade, call rare_paths." if name == "at" and not needs_threshold else ""
            raise TypeError(f"'{name}' is not a keyword of this function.{hint}")
    given: dict[str, Any] = {name: value for name, value in {**flags, **own}.items() if value is not None}
    problem = _native.Problem(power=1)
    _make_linear(given, "k_factor", "k_factor_db", most=100)
    _make_linear(given, "power", "power_dbm", most=400)
    _read_threshold(problem, given, needs_threshold)
    _check_model(given)
    _read_start(problem, given.pop("start", "stationary"))
    fill(problem, given)
    window = flags.get("horizon"), flags.get("sample_period")
    _precision.settle_steps(problem, _precision.tolerance_of(*window))
    if at is not None:
        at = _precision.on_grid(array("at", at), problem, _precision.tolerance_of(at, *window))
    return problem, options(given, at)


def _only_one(given: dict[str, Any], *group: str) -> str | None:
    names = [name for name in group if name in given]
    if len(names) > 1:
        raise ValueError(f"{names[0]}: It sets the same thing as {names[1]}. Give only one of them.")
    return names[0] if names else None


def _make_linear(given: dict[str, Any], linear: str, logarithmic: str, most: int) -> None:
    """Turns a keyword in decibels into its power ratio."""
    if _only_one(given, linear, logarithmic) == logarithmic:
        decibels = number(logarithmic, given.pop(logarithmic))
        if not abs(decibels) <= most:
            raise ValueError(f"{logarithmic}: It must be from -{most} to {most}, but is {decibels}.")
        given[linear] = 10 ** (decibels / 10)


def _read_threshold(problem: _native.Problem, given: dict[str, Any], is_needed: bool) -> None:
    name = _only_one(given, *THRESHOLDS)
    if name == "threshold_db":
        given["threshold"], problem.threshold_in_db = number(name, given.pop(name)), 1
    elif name == "threshold_dbm":
        if "power" not in given and "beta1" not in given:
            raise ValueError("threshold_dbm: It needs the mean power too. Give power_dbm, or power in mW.")
        _make_linear(given, "threshold", name, most=400)
        given["threshold"] = math.sqrt(given["threshold"])
    elif name is None and is_needed:
        raise ValueError("threshold: It is missing. Give threshold, threshold_db or threshold_dbm.")


def _check_model(given: dict[str, Any]) -> None:
    model = str(given.get("model", "")).strip().lower().replace("beckmann", "iq")
    for name in [*_OWN_FLAGS.get(model, []), "horizon"]:
        if name not in given:
            raise ValueError(f"{name}: It is missing.")
    if model == "iq" and "power" in given:
        raise ValueError("power: It does not belong to the iq model.")


def _read_start(problem: _native.Problem, start: Any) -> None:
    if isinstance(start, str) and start.lower() == "stationary":
        return
    values = [] if isinstance(start, str) else list(array("start", start))
    if len(values) not in (1, 2):
        raise ValueError(f"start: It must be 'stationary', two numbers as (I, Q), or one envelope value, but is {start!r}.")
    problem.start, problem.start_count = (ctypes.c_double * 2)(*values), len(values)
