"""Keyword arguments, named as the command's flags, and their way into the structs. The library checks the ranges."""
from __future__ import annotations

import ctypes
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
import numpy.typing as npt

from . import _native


class Flags(TypedDict, total=False):
    """The problem, and how it is run. None stands for a flag that is left out."""

    model: str
    power: float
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


# In the structs 0 means "left out", so a 0 that was given has to be refused here.
_NOT_ZERO = set("rate coherence_time doppler_hz sample_period steps paths rel_error step modes threads".split())
_OWN_FLAGS = {"rice": ["k_factor"], "hoyt": ["q"], "nakagami": ["m"], "iq": "k1 theta1 beta1 k2 theta2 beta2".split()}
_WHOLE = {ctypes.c_int32: (1, 2**31), ctypes.c_int64: (1, 2**63), ctypes.c_uint64: (0, 2**64)}


def number(name: str, value: object) -> float:
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        raise ValueError(f"{name}: It must be a number, but is {value!r}.")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name}: It is too large.") from None


def whole(name: str, value: Any, least: int, end: int) -> int:
    if not number(name, value).is_integer() or not least <= int(value) < end:
        raise ValueError(f"{name}: It must be a whole number from {least} to {end - 1}, but is {value!r}.")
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
            raise TypeError(f"'{name}' is not a keyword of this function.")
    given: dict[str, Any] = {name: value for name, value in {**flags, **own}.items() if value is not None}
    problem = _native.Problem(power=1)
    if _only_one(given, "k_factor", "k_factor_db") == "k_factor_db":
        decibels = number("k_factor_db", given.pop("k_factor_db"))
        if not abs(decibels) <= 100:
            raise ValueError(f"k_factor_db: It must be from -100 to 100, but is {decibels}.")
        given["k_factor"] = 10 ** (decibels / 10)
    level = _only_one(given, "threshold", "threshold_db")
    if level == "threshold_db":
        given["threshold"], problem.threshold_in_db = number(level, given.pop(level)), 1
    elif level is None and needs_threshold:
        raise ValueError("threshold: It is missing. Give threshold or threshold_db.")
    _check_model(given)
    _read_start(problem, given.pop("start", "stationary"))
    fill(problem, given)
    return problem, options(given, at)


def _only_one(given: dict[str, Any], first: str, second: str) -> str | None:
    if first in given and second in given:
        raise ValueError(f"{first}: It sets the same thing as {second}. Give only one of them.")
    return first if first in given else second if second in given else None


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
