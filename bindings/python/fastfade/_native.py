"""The structs and calls of fastfade.h."""
from __future__ import annotations

import ctypes
import json
import sys
import threading
import traceback
import warnings
from collections.abc import Iterable
from ctypes import c_char, c_char_p, c_double, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

OK, FAILED, REFUSED, INACCURATE, SHORT_BUFFER, CANCELLED = range(6)

ROW = np.dtype([("name", "S24"), *((field, np.float64) for field in ("at", "value", "error", "lower", "upper", "detail"))])

# The longest spectrum table takes 1 MB. Memory that is never written costs nothing.
_DETAILS_BYTES = 1 << 23

# The delays of the longest profile take 6 KB.
_QUICK_DETAILS_BYTES = 1 << 14

# ctypes releases the GIL during every call into this.
_library = ctypes.CDLL(str(Path(__file__).parent / "lib" / "libfastfade.so.1"))


class FastFadeWarning(UserWarning):
    """Something that a reader of a result should know."""


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Sized(ctypes.Structure):
    """A struct that begins with its own size."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(size=ctypes.sizeof(self), **fields)
        self._held: list[npt.NDArray[np.float64]] = []

    def hold(self, values: npt.NDArray[np.float64]) -> Any:
        """A pointer for one of the fields. The array lives as long as the struct, which a pointer alone does not ensure."""
        self._held.append(values)
        return values.ctypes.data_as(ctypes.POINTER(c_double))

    def list_settings(self, settings: Iterable[tuple[str, bytes]]) -> None:
        entries = [Setting(name.encode(), value) for name, value in settings]
        self.settings = (Setting * len(entries))(*entries)
        self.setting_count = len(entries)


class Setting(ctypes.Structure):
    _fields_ = _fields(c_char_p, "name value")


class Problem(Sized):
    """Python gives every keyword as a setting, for the library's own binder to read. The other fields stay as they start."""

    _fields_ = [
        ("size", c_size_t),
        ("model", c_char_p),
        ("power", c_double),
        ("other_fields", c_double * 19),
        ("settings", ctypes.POINTER(Setting)),
        ("setting_count", c_size_t),
    ]

    def __init__(self, settings: dict[str, bytes]) -> None:
        super().__init__(power=1)
        self.list_settings(settings.items())


class Trace(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_char_p, "model file column time_column"),
        ("samples", ctypes.POINTER(c_double)),
        ("sample_count", c_size_t),
        ("unit", c_char_p),
        ("times", ctypes.POINTER(c_double)),
        ("sample_period", c_double),
        ("time_axis", c_char_p),
        ("settings", ctypes.POINTER(Setting)),
        ("setting_count", c_size_t),
        ("out", c_char_p),
    ]

    def __init__(self, settings: list[tuple[str, bytes]]) -> None:
        super().__init__()
        self.list_settings(settings)


class Options(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("at", ctypes.POINTER(c_double)),
        ("at_count", c_size_t),
        *_fields(c_char_p, "method scheme projection backend precision quantity wrt"),
        ("seed", c_uint64),
        ("paths", c_int64),
        *_fields(c_double, "rel_error probability step"),
        *_fields(c_int32, "modes threads"),
        ("cancel", ctypes.POINTER(c_int32)),
        ("mean_time_between", c_double),
        ("settings", ctypes.POINTER(Setting)),
        ("setting_count", c_size_t),
        ("details", c_void_p),
        ("details_capacity", c_size_t),
        ("stream", c_int64),
    ]


class Report(Sized):
    _fields_ = [
        *_fields(c_size_t, "size count"),
        ("paths", c_int64),
        *_fields(c_int32, "approximate extra_count"),
        ("extras", ctypes.c_byte * (8 * ROW.itemsize)),
        ("method", c_char * 16),
        ("backend", c_char * 8),
        ("message", c_char * 4096),
        ("details_size", c_size_t),
    ]

    status = OK
    details: dict[str, Any]

    def lines(self) -> tuple[str, ...]:
        return tuple(self.message.decode().splitlines())


class Machine(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_int32, "interface_version stream_version"),
        *_fields(c_char * 64, "version cpu"),
        ("backend", c_char * 8),
    ]


_EMPTY_REPORT = bytes(Report())


def address(array: npt.NDArray[Any]) -> Any:
    """A pointer to a contiguous array. The buffer protocol is far quicker, but takes only a writeable array that is not empty."""
    try:
        return ctypes.byref(c_char.from_buffer(array.data))
    except (TypeError, ValueError):
        return c_void_p(array.ctypes.data)


def call(name: str, arguments: list[Any], buffer: npt.NDArray[Any] | None = None) -> Report:
    """Calls a function on this thread. Every status but a result or a short buffer raises."""
    room = [] if buffer is None else [address(buffer), c_size_t(buffer.size)]
    passed = [ctypes.byref(each) if isinstance(each, Sized) else each for each in arguments]
    return call_plainly(f"fastfade_{name}", *passed, *room)


def call_plainly(function: str, *arguments: Any) -> Report:
    """The same for a simulator's loop, where each microsecond counts. The arguments are passed as they are."""
    report = Report.from_buffer_copy(_EMPTY_REPORT)
    report.status = getattr(_library, function)(*arguments, ctypes.byref(report))
    if report.status in (FAILED, REFUSED):
        raise (ValueError if report.status == REFUSED else RuntimeError)(report.message.decode())
    return report


def describe(name: str, arguments: list[Any]) -> dict[str, Any]:
    """Calls a quick function on this thread, and gives its details."""
    options = next(each for each in arguments if isinstance(each, Options))
    details = ctypes.create_string_buffer(_QUICK_DETAILS_BYTES)
    options.details = ctypes.addressof(details)
    options.details_capacity = len(details)
    for line in call(name, arguments).lines():
        warn(line)
    return dict(json.loads(details.value))


def close(handle: c_uint64) -> None:
    """Closes a handle. In a forked child, its parent's is refused, and there is nothing to close."""
    _library.fastfade_close(handle, ctypes.byref(Report()))


def run(name: str, arguments: list[Any], buffer: npt.NDArray[Any] | None) -> Report:
    """Calls a function on another thread, since Python handles Ctrl-C only on its main thread and between calls."""
    options = next(each for each in arguments if isinstance(each, Options))
    details = np.empty(_DETAILS_BYTES, np.uint8)
    options.details = details.ctypes.data
    options.details_capacity = details.size
    cancel = c_int32(0)
    options.cancel = ctypes.pointer(cancel)
    outcome: list[Report | BaseException] = []

    def work() -> None:
        try:
            report = call(name, arguments, buffer)
            report.details = json.loads(details[:report.details_size - 1].tobytes()) if report.details_size else {}
            outcome.append(report)
        except BaseException as fault:
            outcome.append(fault)

    worker = threading.Thread(target=work, name="fastfade")
    try:
        worker.start()
        while worker.is_alive():
            worker.join(0.1)
    finally:
        cancel.value = 1
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    if outcome[0].status == SHORT_BUFFER:
        raise RuntimeError(outcome[0].message.decode())
    for line in outcome[0].lines():
        warn(line)
    return outcome[0]


def warn(message: str) -> None:
    """Warns at the user's own line, however many of this package's calls lie between."""
    packages = (frame.f_globals.get("__package__") for frame, _ in traceback.walk_stack(sys._getframe()))
    level = next((level for level, package in enumerate(packages, 1) if package != __package__), 1)
    warnings.warn(message, FastFadeWarning, stacklevel=level)
