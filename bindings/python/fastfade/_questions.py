"""The functions that answer in rows."""
from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import numpy.typing as npt

from . import _flags, _native
from ._flags import Flags
from ._results import Result, result_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_NAMED_ROWS = 16


def ccdf(
    *,
    at: npt.ArrayLike | None = None,
    quantity: str = "total",
    method: str = "auto",
    modes: int | None = None,
    **flags: Unpack[Flags],
) -> Result:
    """P(Z > w) for each fade time w of `at`, or the whole distribution. With quantity="longest", Z is the longest unbroken fade.

    The methods are exact, kbe, mc and chaos. The extras are mean, variance and no-fade, where they were computed.
    """
    problem, options = _flags.read(flags, at, quantity=quantity, method=method, modes=modes)
    return _ask("ccdf", problem, options, _native.call("ccdf", [problem, options], np.empty(0)).count)


def margin(*, at: float, probability: float, quantity: str = "total", method: str = "auto", **flags: Unpack[Flags]) -> Result:
    """The threshold at which P(Z > at) is `probability`, in the rows threshold and threshold-db.

    -20 dB means that the mean power must be 20 dB above the threshold. The extra is the probability that was reached.
    """
    return _ask("margin", *_flags.read(flags, at, probability=probability, quantity=quantity, method=method))


def tail(*, at: npt.ArrayLike, method: str = "guided", **flags: Unpack[Flags]) -> Result:
    """P(Z > w) by rare-event simulation, however small. `detail` is each row's effective sample size.

    The other methods are control, tilt, sgd, cross-entropy, splitting and naive.
    """
    problem, options = _flags.read(flags, at, method=method)
    return _ask("tail", problem, options, options.at_count)


def moments(*, method: str = "auto", **flags: Unpack[Flags]) -> Result:
    """The mean fade time and its variance, and the long-run outage, crossing-rate and fade-length.

    The methods are quadrature, chaos, mc and bridge. A row is there only where the method and the problem give it.
    """
    return _ask("moments", *_flags.read(flags, method=method))


def gradient(
    *,
    of: str = "mean",
    at: float | None = None,
    wrt: str | Sequence[str] | None = None,
    method: str = "auto",
    step: float | None = None,
    **flags: Unpack[Flags],
) -> Result:
    """The derivatives of the mean fade time, or with of="tail" of P(Z > at). `detail` is those of the logarithm.

    The methods are exact, malliavin and difference. The extra is the quantity itself: mean or tail.
    """
    if of not in ("mean", "tail") or (of == "tail") == (at is None):
        raise ValueError("of: It must be 'mean', or 'tail' with a fade time in at.")
    names = None if wrt is None else wrt if isinstance(wrt, str) else ",".join(wrt)
    return _ask("gradient", *_flags.read(flags, at, method=method, wrt=names, step=step))


def _ask(name: str, problem: _native.Problem, options: _native.Options, capacity: int = _MOST_NAMED_ROWS) -> Result:
    rows = np.empty(capacity, _native.ROW)
    report = _native.run(name, problem, options, rows)
    return result_of(rows[:report.count], report)
