"""Writes the MAT-files that the reader's tests open, with SciPy. They hold the levels and times of the tests' own log."""
from pathlib import Path

import numpy as np
from scipy.io import savemat

n = np.arange(600)
levels = -40 - n * n % 83 / 4
times = n / 2 + n % 3 / 8
gains = 10 ** (levels / 20) * (0.6 - 0.8j)
clutter = {"note": "roof antenna", "fs": 2.0, "ok": levels > -50, "cells": np.array([1, "a"], dtype=object), "empty": []}
files = {
    "plain": {"time": times, "rssi": levels, **clutter},
    "columns": {"rssi": levels.astype(np.float32)[:, None], "time_ms": (1000 * times).astype(np.int32)[:, None]},
    "complex": {"h": gains, "t": times},
    "matrix": {"data": np.column_stack([times, levels])},
    "rows": {"data": np.vstack([times, levels])},
    "struct": {"log": {"site": "roof", "time": times, "radio": {"rssi": levels}}},
}
folder = Path(__file__).parent / "mat"
folder.mkdir(exist_ok=True)
for name, variables in files.items():
    savemat(folder / f"{name}-packed.mat", variables, do_compression=True)
for name in "plain", "complex", "struct":
    savemat(folder / f"{name}.mat", files[name])
savemat(folder / "level-4.mat", {"rssi": levels[:60]}, format="4")
