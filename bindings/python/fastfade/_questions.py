"""The functions that answer in rows."""
from __future__ import annotations

from collections.abc import Sequence
from typing import Optional, Union, cast

import numpy as np
import numpy.typing as npt

from . import _flags, _native
from ._arrays import broadcasting
from ._flags import Flags
from ._results import Answer, Design, Fades, Gradient, answer_of, fades_of
from ._typing import Unpack

_MOST_NAMED_ROWS = 16


class _Default(str):
    """A word that a signature shows as its default, where the library tells it from the same word given by the caller."""


_GUIDED, _TOTAL = _Default("guided"), _Default("total")


@broadcasting(rows_of="at")
def ccdf(
    *,
    at: Optional[npt.ArrayLike] = None,
    quantity: str = "total",
    method: str = "auto",
    modes: Optional[int] = None,
    **flags: Unpack[Flags],
) -> Answer:
    """P(Z > w) for each fade time w of `at`, or the whole distribution. With quantity="longest", Z is the longest unbroken fade.

    The methods are exact, kbe, mc, chaos, gaussian-tilt, subset, rate-bound and replay. The extras are mean, variance and
    no-fade, where computed.
    """
    problem, options = _flags.read(flags, at, quantity=quantity, method=method, modes=modes)
    return _ask("ccdf", problem, options, _native.call("ccdf", [problem, options], np.empty(0)).count)


@broadcasting()
def margin(
    *,
    at: npt.ArrayLike,
    probability: Optional[npt.ArrayLike] = None,
    mean_time_between: Optional[npt.ArrayLike] = None,
    quantity: str = _TOTAL,
    method: str = "auto",
    **flags: Unpack[Flags],
) -> Answer:
    """The threshold at which P(Z > at) is `probability`, in the rows threshold and threshold-db.

    With `mean_time_between` and no horizon, it is the one at which fades longer than `at` come that far apart.
    The extra margin-db is minus threshold-db: how far the mean power must lie above the threshold. The other extra is the value
    that was reached.
    """
    if (probability is None) == (mean_time_between is None):
        raise ValueError("probability: Give it or mean_time_between, and only one of them.")
    target = {"probability": probability, "mean_time_between": mean_time_between}
    return _ask("margin", *_flags.read(flags, at, **target, quantity=_named(quantity), method=method))


@broadcasting(rows_of="at")
def fades(*, at: Optional[npt.ArrayLike] = None, method: str = "auto", **flags: Unpack[Flags]) -> Fades:
    """How many fades longer than each w of `at` begin in a unit of time, their shares, and the mean time between them.

    It takes no horizon. Give a sample_period or, under a spectrum, none for continuous time. The methods are exact,
    gaussian-tilt, subset and replay. The extras are outage, crossing-rate and fade-length.
    """
    problem, options = _flags.read(flags, at, method=method)
    rows = np.empty(_native.call("fades", [problem, options], np.empty(0)).count, _native.ROW)
    report = _native.run("fades", [problem, options], rows)
    return fades_of(rows[:report.count], report)


@broadcasting(rows_of="at")
def tail(*, at: npt.ArrayLike, method: str = _GUIDED, quantity: str = "total", **flags: Unpack[Flags]) -> Answer:
    """P(Z > w) by rare-event simulation, however small. `detail` is each row's effective sample size.

    Unless a method is given, guided runs wherever it can. Elsewhere gaussian-tilt does, or subset where it suits better.
    The other methods are control, tilt, sgd, cross-entropy, splitting and naive.
    """
    problem, options = _flags.read(flags, at, method=_named(method), quantity=quantity)
    return _ask("tail", problem, options, options.at_count)


@broadcasting()
def moments(*, method: str = "auto", **flags: Unpack[Flags]) -> Answer:
    """The mean fade time and its variance, and the long-run outage, crossing-rate and fade-length.

    The methods are quadrature, chaos, exact, mc and bridge. A row is there only where the method and the problem give it.
    """
    return _ask("moments", *_flags.read(flags, method=method))


@broadcasting()
def gradient(
    *,
    of: str = "mean",
    at: Optional[npt.ArrayLike] = None,
    wrt: Union[str, Sequence[str], None] = None,
    method: str = "auto",
    step: Optional[float] = None,
    quantity: str = "total",
    **flags: Unpack[Flags],
) -> Gradient:
    """The derivatives of the mean fade time, or with of="tail" of P(Z > at). `detail` is those of the logarithm.

    With of="rate" and no horizon, they are those of the rate of fades longer than `at`. The methods are exact, malliavin and
    difference. The extra is the quantity itself: mean, tail or rate.
    """
    if of not in ("mean", "tail", "rate") or (of == "mean") != (at is None):
        raise ValueError("of: It must be 'mean', or 'tail' or 'rate' with a fade time in at.")
    names = None if wrt is None else _listed(wrt)
    problem, options = _flags.read(flags, at, method=method, wrt=names, step=step, quantity=quantity)
    return cast(Gradient, _ask("rate_gradient" if of == "rate" else "gradient", problem, options))


@broadcasting()
def optimize(
    *,
    wrt: Union[str, Sequence[str]],
    target_mean: Optional[npt.ArrayLike] = None,
    cost: Optional[npt.ArrayLike] = None,
    bounds: Optional[npt.ArrayLike] = None,
    method: str = "auto",
    **flags: Unpack[Flags],
) -> Design:
    """The values of the parameters `wrt` that give the mean fade time `target_mean`. They start at their given values.

    With `cost`, which has one number for each parameter, they minimise that mean plus the costs times the parameters.
    `bounds` is one (least, most) for all of them, or one for each. The methods are exact and malliavin. The extra is the mean.
    """
    problem, options = _flags.read(flags, method=method, wrt=_listed(wrt))
    own = {"target_mean": target_mean, "cost": cost, "bounds": None if bounds is None else np.ravel(bounds)}
    options.list_settings((name, _flags.text(name, value)) for name, value in own.items() if value is not None)
    return cast(Design, _ask("optimize", problem, options))


def _listed(names: str | Sequence[str]) -> str:
    return names if isinstance(names, str) else ",".join(names)


def _named(word: str) -> str | None:
    return None if isinstance(word, _Default) else word


def _ask(name: str, problem: _native.Problem, options: _native.Options, capacity: int = _MOST_NAMED_ROWS) -> Answer:
    rows = np.empty(capacity, _native.ROW)
    report = _native.run(name, [problem, options], rows)
    return answer_of(rows[:report.count], report)
