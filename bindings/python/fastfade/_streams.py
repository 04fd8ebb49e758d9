"""Channels for a simulator: one user's gains sample after sample, and a delay line for a signal."""
from __future__ import annotations

import copy
import ctypes
import math
import weakref
from ctypes import byref, c_double, c_int64, c_size_t, c_uint64
from typing import Any, Optional, TypeVar

import numpy as np
import numpy.typing as npt

from . import _flags, _native
from ._arrays import listing_flags
from ._flags import Flags
from ._typing import Unpack

_SPEED_OF_LIGHT = 299_792_458

# A skip goes in pieces of this many Doppler cycles, so that Ctrl-C can stop it.
_CYCLES_PER_SKIP = 1e6

Opened = TypeVar("Opened", bound="_Handle")


class _Handle:
    """Something that the library has open, until it is closed or collected."""

    # With these, setting a keyword such as snr_db on an open object raises, where it would otherwise have no effect.
    __slots__ = "_details", "_flags", "_handle", "_closer", "__weakref__"
    _details: dict[str, Any]

    def __init__(self, kind: str, flags: dict[str, Any], own: dict[str, Any]) -> None:
        for name in "paths", "rel_error", "scheme", "projection", "precision":
            if flags.get(name) is not None:
                raise TypeError(f"'{name}' is not a keyword of this class.")
        problem, options = _flags.read(flags)
        options.list_settings((name, _flags.text(name, value)) for name, value in own.items() if value is not None)
        handle = c_uint64()
        self._details = _native.describe(f"open_{kind}", [problem, options, byref(handle)])

        # A pickle needs the keywords as they are now, whatever the caller later does with its arrays.
        self._flags = copy.deepcopy(flags)
        self._own(handle)

    def _own(self, handle: c_uint64) -> None:
        self._handle = handle
        self._closer = weakref.finalize(self, _native.close, handle)

    def close(self) -> None:
        """Frees its memory now. Any later use raises ValueError."""
        self._closer()

    def __enter__(self: Opened) -> Opened:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def position(self) -> int:
        """The samples so far."""
        return self._tell()[0]

    @property
    def doppler_hz(self) -> float:
        """The largest Doppler shift. It may be set at any time, with no jump in the gain, and at 0 the user is parked."""
        return self._tell()[1]

    @doppler_hz.setter
    def doppler_hz(self, value: float) -> None:
        _native.call("set_doppler", [self._handle, c_double(_flags.number("doppler_hz", value))])

    @property
    def speed_kmh(self) -> float:
        """The same as a speed, where the channel was given a carrier."""
        return self.doppler_hz / self._doppler_hz_of(1)

    @speed_kmh.setter
    def speed_kmh(self, value: float) -> None:
        self.doppler_hz = self._doppler_hz_of(_flags.number("speed_kmh", value))

    @property
    def delays_ns(self) -> npt.NDArray[np.float64]:
        """The delay of each tap."""
        return np.array(self._details["delays_ns"], dtype=np.float64)

    def _tell(self) -> tuple[int, float]:
        position, doppler_hz = c_int64(), c_double()
        _native.call("tell", [self._handle, byref(position), byref(doppler_hz)])
        return position.value, doppler_hz.value

    def _doppler_hz_of(self, speed_kmh: float) -> float:
        if self._flags.get("carrier_ghz") is None:
            raise ValueError("speed_kmh: The channel has no carrier_ghz. Use doppler_hz.")
        if not speed_kmh >= 0:
            raise ValueError(f"speed_kmh: It must be 0 or more, but is {speed_kmh}.")
        return speed_kmh / 3.6 * float(self._flags["carrier_ghz"]) * 1e9 / _SPEED_OF_LIGHT


def _check_out(out: npt.NDArray[Any], shape: tuple[int, ...], types: tuple[Any, ...]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype not in types or out.shape != shape:
        names = " or ".join(np.dtype(each).name for each in types)
        raise ValueError(f"out: It must be an array of {names}, with the shape {shape}.")
    if not (out.flags.c_contiguous and out.flags.writeable and out.flags.aligned):
        raise ValueError("out: It must be writeable, and contiguous in C's order.")


def _numbers(array: npt.NDArray[Any]) -> list[Any]:
    """An array as the library takes a buffer: its address, and the real numbers in it."""
    return [_native.address(array), c_size_t(array.size * (2 if array.dtype.kind == "c" else 1))]


class Stream(_Handle):
    """One user's channel, sample after sample. It takes a channel's keywords and a `sample_period`, and its speed may be 0.

    The `output` is "gains", "taps" or "levels". Gains are at `frequencies_mhz` from the carrier, or else at the channel's own
    subcarriers. The values depend on the seed, the user and the changes of speed, and never on how they are cut into reads.
    A stream can be pickled and copied.
    """

    __slots__ = ("_keywords",)
    _keywords: dict[str, Any]

    @listing_flags
    def __init__(
        self, *, output: str = "gains", frequencies_mhz: Optional[npt.ArrayLike] = None, user: int = 0, **flags: Unpack[Flags]
    ) -> None:
        self._keywords = copy.deepcopy(dict(output=output, frequencies_mhz=frequencies_mhz, user=user))
        super().__init__("stream", dict(flags), self._keywords)

    @property
    def shape(self) -> tuple[int, ...]:
        """The axes of one sample: try, branch, transmitter, and subcarrier or tap, without any that has a length of 1."""
        return tuple(int(length) for length in self._details["shape"] if length > 1)

    @property
    def frequencies_mhz(self) -> npt.NDArray[np.float64]:
        """The distance of each subcarrier from the carrier. Taps and a flat channel's gain have none."""
        return np.array(self._details["frequencies_mhz"], dtype=np.float64)

    @property
    def correlation_error(self) -> float:
        """The largest error in a tap's correlation. Under a spectrum it is exact across 64 Doppler cycles."""
        return float(self._details["correlation_error"])

    def read(
        self, samples: Optional[int] = None, *, out: Optional[npt.NDArray[Any]] = None, dtype: npt.DTypeLike = None
    ) -> npt.NDArray[Any]:
        """The next samples, in an array of shape (samples, *shape). With `out`, it fills that array and allocates none.

        Gains and taps are complex128 or complex64, and levels float64 or float32.
        """
        types = (np.complex128, np.complex64) if self._details["shape"] else (np.float64, np.float32)
        count = len(out) if samples is None and out is not None else _flags.whole("samples", samples, 0, 2**63)
        if dtype is not None and np.dtype(dtype) not in types:
            raise ValueError(f"dtype: It must be {np.dtype(types[0])} or {np.dtype(types[1])}.")
        if out is None:
            out = np.empty((count, *self.shape), types[0] if dtype is None else dtype)
        _check_out(out, (count, *self.shape), types if dtype is None else (dtype,))
        function = "fastfade_read" if out.dtype == types[0] else "fastfade_read_floats"
        _native.call_plainly(function, self._handle, c_size_t(count), *_numbers(out))
        return out

    def skip(self, samples: int) -> None:
        """Passes over some samples, at a cost that follows their Doppler cycles."""
        left = _flags.whole("samples", samples, 0, 2**53)
        cycles_per_sample = self.doppler_hz * float(self._flags["sample_period"])
        has_knots = self.correlation_error > 0 and cycles_per_sample > 0
        piece = math.ceil(min(left, _CYCLES_PER_SKIP / cycles_per_sample)) if has_knots else left
        while left > 0:
            _native.call("skip", [self._handle, c_int64(min(left, piece))])
            left -= piece

    def save(self) -> bytes:
        """Its state, which every later release restores on every system."""
        state = np.empty(_native.call("save", [self._handle], np.empty(0, np.uint8)).count, np.uint8)
        _native.call("save", [self._handle], state)
        return state.tobytes()

    def restore(self, state: bytes) -> None:
        """Goes to a saved state, with its seed, user, position and speed. A damaged or foreign one changes nothing."""
        _native.call("restore", [self._handle], np.frombuffer(state, np.uint8))

    def for_user(self, user: int) -> Stream:
        """Another user of this channel and seed, at its first sample and this stream's speed. It shares all tables."""
        handle = c_uint64()
        _native.call("open_user", [self._handle, c_int64(_flags.whole("user", user, 0, 2**63)), ctypes.byref(handle)])
        other = object.__new__(Stream)
        other._details, other._flags, other._keywords = self._details, self._flags, self._keywords
        other._own(handle)
        return other

    def __getstate__(self) -> tuple[dict[str, Any], bytes]:
        return {**self._flags, **self._keywords}, self.save()

    def __setstate__(self, pickled: tuple[dict[str, Any], bytes]) -> None:
        keywords, state = pickled
        Stream.__init__(self, **keywords)
        self.restore(state)


class DelayLine(_Handle):
    """Passes a complex signal through a channel, in blocks of any length. It takes a channel's keywords, and its speed may be 0.

    With `snr_db` it adds noise that lies so far below the channel's mean power. Its taps are those of a `Stream` with the same
    seed, user, sample period and changes of speed.
    """

    __slots__ = ()

    @listing_flags
    def __init__(self, *, sample_rate_mhz: float, snr_db: Optional[float] = None, user: int = 0, **flags: Unpack[Flags]) -> None:
        super().__init__("delay_line", dict(flags), dict(sample_rate_mhz=sample_rate_mhz, snr_db=snr_db, user=user))

    @property
    def transmitters(self) -> int:
        """The antennas in each sample of the signal."""
        return int(self._details["shape"][1])

    @property
    def branches(self) -> int:
        """The antennas in each sample of the result."""
        return int(self._details["shape"][0])

    @property
    def latency(self) -> int:
        """The samples by which the result is late."""
        return int(self._details["latency"])

    def apply(self, signal: npt.ArrayLike, *, out: Optional[npt.NDArray[np.complex64]] = None) -> npt.NDArray[np.complex64]:
        """The next block at the receiver, as complex64. It is late by `latency` samples.

        Several antennas are a last axis, of the signal and of the result. A signal of another type than complex64 is copied.
        """
        if signal is None:
            raise TypeError("signal: It must be an array of numbers, but is None.")
        sent = np.ascontiguousarray(signal, np.complex64)
        if sent.shape[1:] != (self.transmitters,) and (sent.ndim, self.transmitters) != (1, 1):
            raise ValueError(f"signal: It must have the shape (samples, {self.transmitters}), but has {sent.shape}.")
        shape = (len(sent), self.branches) if self.branches > 1 else (len(sent),)
        out = np.empty(shape, np.complex64) if out is None else out
        _check_out(out, shape, (np.complex64,))
        _native.call_plainly("fastfade_apply", self._handle, _native.address(sent), c_size_t(len(sent)), *_numbers(out))
        return out

    def __reduce__(self) -> Any:
        raise TypeError("A delay line cannot be pickled or copied. Open another with the same keywords.")
