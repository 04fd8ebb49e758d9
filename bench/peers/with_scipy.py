"""The backward equation of the main job by the same Crank-Nicolson scheme, on LAPACK's tridiagonal solver."""
import sys

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_banded

HORIZON, THRESHOLD, TOP, START = 4.0, 0.5, 6.0, 2**0.5


def implicit_bands(centres: NDArray[np.float64], time: float) -> NDArray[np.float64]:
    """I - time * L in LAPACK's layout, for dX = (1 / 4X - X / 2) dt + dW / sqrt(2) between reflecting ends."""
    width = centres[1] - centres[0]
    drift, diffusion = (0.25 / centres - 0.5 * centres) / (2 * width), 0.25 / width**2
    down, up = diffusion - drift, diffusion + drift
    down[0] = up[-1] = 0
    return np.array([np.roll(-time * up, 1), 1 + time * (down + up), np.roll(-time * down, -1)])


def tail(cells: int, steps: int) -> float:
    """P(Z > 2.5). Each row of `values` is a cell of the current diagonal, so LAPACK reads it in place."""
    centres = (np.arange(cells, dtype=np.float64) + 0.5) * (TOP / cells)
    inside = int(np.count_nonzero(centres < THRESHOLD))
    bands = implicit_bands(centres, HORIZON / steps / 2)
    values = np.zeros((steps + 1, cells))
    for count in range(1, steps + 1):
        values[0, :inside], values[count - 1, inside:] = 1, 0
        solved = solve_banded((1, 1), bands, values[:count].T, check_finite=False).T
        passed = 2 * solved - values[:count]
        values[1:count + 1, :inside], values[:count, inside:] = passed[:, :inside], passed[:, inside:]
    above = round(2.5 / HORIZON * steps)
    return float(np.sqrt(np.interp(START, centres, solved[above - 1] * solved[above])))


if __name__ == "__main__":
    print("ready", flush=True)
    for request in sys.stdin:
        print(tail(*map(int, request.split())), flush=True)
