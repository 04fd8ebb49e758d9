"""Writes laws.json: the envelope's law at one time, by mpmath and by other formulas than the library's."""
import json
import pathlib

import mpmath as mp

mp.mp.dps = 60


def poisson_mixture(m, offset, deviation, x):
    """Outage, density and mean of a noncentral chi law, as a Poisson mixture of gamma laws."""
    shift, y = offset**2 / (2 * deviation**2), x**2 / (2 * deviation**2)
    outage = density = mean = 0
    for j in range(int(shift + 40 * mp.sqrt(shift)) + 100):
        weight = mp.exp(-shift) * shift**j / mp.factorial(j)
        outage += weight * mp.gammainc(m + j, 0, y, regularized=True)
        density += weight * y ** (m + j - 1) * mp.exp(-y) / mp.gamma(m + j) * x / deviation**2
        mean += weight * mp.sqrt(2) * deviation * mp.gamma(m + j + 0.5) / mp.gamma(m + j)
    return outage, density, mean


def polar(i, q, x):
    """The same for two Gaussians, each given as (mean, deviation): exact along each ray, and summed over rays."""
    outage = density = mean = 0
    rays = 6000
    for n in range(rays):
        cos, sin = mp.cospi(mp.mpf(2 * n) / rays), mp.sinpi(mp.mpf(2 * n) / rays)
        # Along a ray the density is scale * exp(-a (r - centre)^2).
        a = ((cos / i[1]) ** 2 + (sin / q[1]) ** 2) / 2
        centre = (cos * i[0] / i[1] ** 2 + sin * q[0] / q[1] ** 2) / (2 * a)
        scale = mp.exp(a * centre**2 - ((i[0] / i[1]) ** 2 + (q[0] / q[1]) ** 2) / 2) / (rays * i[1] * q[1])
        at_0, at_x = mp.exp(-a * centre**2), mp.exp(-a * (x - centre) ** 2)
        root, side = mp.sqrt(a), (-1 if centre < 0 else 1)
        within = side * mp.sqrt(mp.pi / a) / 2 * (mp.erfc(side * root * (centre - x)) - mp.erfc(side * root * centre))
        beyond_0 = mp.sqrt(mp.pi / a) / 2 * mp.erfc(-root * centre)
        outage += scale * ((at_0 - at_x) / (2 * a) + centre * within)
        density += scale * x * at_x
        mean += scale * (centre * at_0 / (2 * a) + (centre**2 + 1 / (2 * a)) * beyond_0)
    return outage, density, mean


def component(k, theta, beta, start, time):
    if start is None:
        return mp.mpf(theta), beta / mp.sqrt(2 * k)
    decay = mp.exp(-mp.mpf(k) * time)
    return theta + (start - theta) * decay, beta * mp.sqrt((1 - decay**2) / (2 * k))


def cases():
    for m in (0.5, 0.75, 1, 2.5, 40):
        for start, time in ((None, 0), (0, 0.25), (1.5, 0.25), (1.5, 0.015625)):
            offset, deviation = component(1, 0, mp.sqrt(mp.mpf(2) / m), start, time)
            flags = f"--model nakagami --m {m} --power 2 --rate 2 --start {'stationary' if start is None else start}"
            for x in (0.125, 1.25, 2):
                yield flags, time, x, poisson_mixture(mp.mpf(m), offset, deviation, mp.mpf(x))
    for p in ((1, 1, 1, 1, 0.5, 1), (1, 0, 1, 1, 0, 0.0625), (0.5, 2, 0.25, 2, -1, 1), (2, 0.5, 1, 0.25, 3, 0.125)):
        for start, time in ((None, 0), ((1, -0.5), 0.25)):
            i = component(*p[:3], start and start[0], time)
            q = component(*p[3:], start and start[1], time)
            flags = "--model iq --k1 {} --theta1 {} --beta1 {} --k2 {} --theta2 {} --beta2 {}".format(*p)
            flags += " --start {},{}".format(*start) if start else ""
            for x in (2**-12, 0.5, 3):
                yield flags, time, x, polar(i, q, mp.mpf(x))


rows = [
    json.dumps({"args": flags, "time": time, "envelope": x, **dict(zip(("outage", "density", "mean"), map(float, law)))})
    for flags, time, x, law in cases()
]
pathlib.Path(__file__).with_name("laws.json").write_text("[\n" + ",\n".join(rows) + "\n]\n")
