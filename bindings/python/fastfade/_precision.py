"""Times that come in a narrow type, such as float32.

A fade time is counted in whole slots, rounding down. 0.003 as a float32 lies just above 3 slots of 1 ms, but 0.005 lies just
below 5 of them, and would answer for 4. So a time that its type cannot tell from a whole number of slots is that number.
"""
from __future__ import annotations

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from . import _native

# A ratio of two times carries the rounding of both, and that of a product such as n * dt.
_ROUNDINGS = 2

# The share of a slot above which a type is too coarse to say which slot is meant.
_MOST_DOUBT = 0.25


def tolerance_of(*values: object) -> float:
    """The relative error of a ratio of such numbers or lists. It is 0 for doubles, whose ties the library settles."""
    items = [item for value in values for item in (value if isinstance(value, (list, tuple)) else [value])]
    types = {np.asarray(item).dtype for item in items if not isinstance(item, float)}
    return max((_ROUNDINGS * float(np.finfo(each).eps) for each in types if each.kind == "f" and each.itemsize < 8), default=0)


class Window(NamedTuple):
    """A problem's window as it was given, with 0 for what was left out."""

    horizon: float
    steps: float
    sample_period: float

    def whole_steps(self, tolerance: float) -> int | None:
        """The steps of a horizon that is a whole number of sample periods only to within a tolerance."""
        if tolerance and not self.steps and self.sample_period > 0:
            ratio = self.horizon / self.sample_period
            if 1 - tolerance <= ratio <= _MOST_DOUBT / tolerance and abs(ratio - round(ratio)) <= tolerance * ratio:
                return round(ratio)
        return None

    def on_grid(self, times: npt.NDArray[np.float64], tolerance: float) -> npt.NDArray[np.float64]:
        """The fade times, with those that lie a rounding below a whole number of slots moved up to it."""
        period = self.horizon / self.steps if self.steps else self.sample_period
        if not (tolerance and period > 0 and np.isfinite(times).all()):
            return times
        slots = times / period
        doubt = tolerance * slots
        if ((doubt > _MOST_DOUBT) & (times < self.horizon)).any():
            message = "The times' type is too coarse to tell one slot from the next. Give them as float64."
            _native.warn(message)
        whole = np.ceil(slots)
        return np.where(whole - slots <= np.minimum(doubt, _MOST_DOUBT), whole * period, times)
