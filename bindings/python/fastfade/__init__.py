"""How long a wireless channel spends in a fade.

Each function takes the flags of the command `fastfade` as keywords, with _ for -, and gives the same bits:

    fastfade.ccdf(model="rice", k_factor=4, rate=100, threshold_db=-10, horizon=0.1, steps=100, at=0.02)[0]

`Flags` lists the keywords that they share. Bad input raises ValueError. A call releases the GIL, and Ctrl-C stops it.
"""
from typing import TYPE_CHECKING

from . import _native
from ._estimate import Estimate
from ._fitting import Candidate, Comparison, Fit, fit
from ._flags import Flags
from ._native import FastFadeWarning
from ._questions import ccdf, fades, gradient, margin, moments, optimize, tail
from ._results import Answer, Design, Fades, Gradient, Info, Result
from ._sampling import normals, rare_paths, simulate
from ._shards import merge, shard
from ._streams import DelayLine, Stream

__all__ = [
    "Answer", "Candidate", "Comparison", "DelayLine", "Design", "Estimate", "Fades", "FastFadeWarning", "Fit", "Flags",
    "Gradient", "Info", "Result", "Stream",
    "ccdf", "fades", "fit", "gradient", "info", "margin", "merge", "moments", "normals", "optimize", "rare_paths", "shard",
    "simulate", "tail",
]


def info() -> Info:
    """The version, the CPU, and the back end that it gets."""
    machine = _native.Machine()
    _native.call("info", [machine])
    return Info(machine.version.decode(), machine.stream_version, machine.cpu.decode(), machine.backend.decode())


if TYPE_CHECKING:
    __version__: str
else:
    def __getattr__(name: str) -> str:
        """The version is the library's, less its commit. Asking for it starts the runtime, which an import must not do."""
        if name == "__version__":
            return info().version.partition("+")[0]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
