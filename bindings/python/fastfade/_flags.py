"""Keyword arguments, named as the command's flags, and their way into the structs. The library checks their ranges, and
that they suit each other.
"""
from __future__ import annotations

import ctypes
import math
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, Optional, TypedDict, Union

import numpy as np
import numpy.typing as npt

from . import _native, _precision
from ._estimate import Estimate

Numbers = npt.ArrayLike


class Flags(TypedDict, total=False):
    """The problem, and how it is run. None stands for a flag that is left out. A question takes an array for a number.

    A spectrum is a word, a file, or rows that each hold a frequency in Hz and a power. A profile is likewise, with a delay in ns
    and a power in dB in each row. A branch matrix is a file or a square array. A channel is the file that a fit wrote.
    """

    channel: Union[str, os.PathLike[str]]
    model: str
    power: Numbers
    power_dbm: Numbers
    k_factor: Numbers
    k_factor_db: Numbers
    q: Numbers
    m: Numbers
    alpha: Numbers
    beta: Numbers
    rytov_variance: Numbers
    rate: Numbers
    coherence_time: Numbers
    doppler_hz: Numbers
    speed_kmh: Numbers
    carrier_ghz: Numbers
    spectrum: Union[str, os.PathLike[str], npt.ArrayLike]
    doppler_sigma_hz: Numbers
    los_doppler_hz: Numbers
    los_angle_deg: Numbers
    branches: Numbers
    combining: str
    branch_correlation: Numbers
    antenna_case: str
    branch_matrix: Union[str, os.PathLike[str], npt.ArrayLike]
    branch_gains_db: npt.ArrayLike
    transmit_antennas: Numbers
    profile: Union[str, os.PathLike[str], npt.ArrayLike]
    delay_spread_ns: Numbers
    bandwidth_mhz: Numbers
    subcarriers: Optional[Numbers]
    mapping: str
    required_snr_db: Numbers
    eesm_beta: Numbers
    repetitions: Numbers
    repetition_gap: Numbers
    harq: str
    hops: Numbers
    hop_mhz: Numbers
    interferer_db: Numbers
    shadowing_db: Numbers
    local_mean_db: npt.ArrayLike
    shadowing_time: Numbers
    shadowing_distance_m: Numbers
    shadowing_spectrum: str
    rain_exceeded: Union[str, os.PathLike[str], npt.ArrayLike]
    k1: Numbers
    theta1: Numbers
    beta1: Numbers
    k2: Numbers
    theta2: Numbers
    beta2: Numbers
    start: Union[str, float, Sequence[float]]
    threshold: Numbers
    threshold_db: Numbers
    threshold_dbm: Numbers
    horizon: Numbers
    steps: Optional[Numbers]
    sample_period: Optional[Numbers]
    scheme: str
    projection: str
    paths: Optional[Numbers]
    rel_error: Optional[Numbers]
    seed: Numbers
    threads: Optional[int]
    backend: str
    precision: str


# The annotations are text until something evaluates them.
_WORDS = {name for name, kind in Flags.__annotations__.items() if getattr(kind, "__forward_arg__", kind) == "str"}
_WORDS |= {"time_unit", "where", "lost", "trace", "output"}
_LISTS = {"start", "local_mean_db", "branch_gains_db", "missing", "cost", "bounds", "frequencies_mhz"}

# What each keyword that takes a table may be.
TABLES = {
    "spectrum": "a word, a file, or rows that each hold a frequency and a power",
    "profile": "a word, a file, or rows that each hold a delay in ns and a power in dB",
    "rain_exceeded": "a file, or rows that each hold a percentage of the time and an attenuation in dB",
    "branch_matrix": "a file, or a square array of real correlations",
}

# In the structs 0 means "left out", so a 0 that was given has to be refused here.
_NOT_ZERO = set("sample_period paths rel_error step modes threads mean_time_between".split())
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
            value = word(name, value)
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
    flags: Mapping[str, object], at: npt.ArrayLike | None = None, **own: object
) -> tuple[_native.Problem, _native.Options]:
    """The structs of some shared flags and of a function's own."""
    for name in flags:
        if name not in Flags.__annotations__:
            hint = " For paths with a long fade, call rare_paths." if name == "at" else ""
            raise TypeError(f"'{name}' is not a keyword of this function.{hint}")
    given: dict[str, Any] = {name: value for name, value in {**flags, **own}.items() if value is not None}
    window = _precision.Window(*(number(name, given.get(name, 0)) for name in _precision.Window._fields))
    lengths = given.get("horizon"), given.get("sample_period")
    if steps := window.whole_steps(_precision.tolerance_of(*lengths)):
        window = window._replace(steps=steps, sample_period=0)
        given["steps"] = steps
        del given["sample_period"]
    if at is not None:
        at = window.on_grid(array("at", at), _precision.tolerance_of(at, *lengths))

    # What the options do not take describes the problem.
    made = options(given, at)
    return _native.Problem({name: text(name, value) for name, value in given.items()}), made


def word(name: str, value: object) -> bytes:
    if not isinstance(value, str) or "\0" in value:
        raise ValueError(f"{name}: It must be a word, but is {value!r}.")
    return value.encode(errors="surrogateescape")


def path(name: str, value: object) -> bytes:
    return word(name, os.fspath(value) if isinstance(value, os.PathLike) else value)


def table_width(name: str, entries: int) -> int:
    """The numbers in each row of a keyword's table."""
    return math.isqrt(entries) if name == "branch_matrix" else 2


def _table(name: str, rows: npt.ArrayLike) -> bytes:
    table = np.real_if_close(np.asarray(rows))
    if table.ndim != 2 or table.shape[1] != table_width(name, table.size) or table.dtype.kind == "c":
        raise ValueError(f"{name}: It must be {TABLES[name]}.")
    return ",".join(repr(float(each)) for each in array(name, table.ravel())).encode()


def text(name: str, value: Any) -> bytes:
    """A keyword's value as the command would get it. A float's repr reads back to the same bits."""
    if name == "channel":
        return path(name, value)
    if name in _LISTS and not isinstance(value, str):
        return ",".join(repr(float(each)) for each in array(name, value)).encode()
    if name in TABLES:
        return word(name, os.fspath(value)) if isinstance(value, (str, os.PathLike)) else _table(name, value)
    if name in _LISTS or name in _WORDS:
        return word(name, value)
    return repr(number(name, value)).encode()
