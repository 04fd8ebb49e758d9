"""The main job through FastFade's own Python package, to show what the binding costs."""
import sys

import fastfade


def tail(paths: int) -> float:
    result = fastfade.ccdf(
        method="mc", rate=1, start=(1, 1), threshold=0.5, horizon=4, steps=100, at=2.5, paths=paths, threads=1
    )
    return float(result[0].value)


if __name__ == "__main__":
    print("ready", flush=True)
    for request in sys.stdin:
        print(tail(int(request)), flush=True)
