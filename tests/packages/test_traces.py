"""Traces between NumPy, the command and the Python package."""
import unittest

import fastfade
import numpy as np
from support import command, folder, shell

RICE = dict(model="rice", k_factor=3, rate=100, horizon=20, steps=10_000)
NAKAGAMI = dict(model="nakagami", m=2, rate=100, horizon=20, steps=10_000)
PERIOD = 0.002


class TraceTests(unittest.TestCase):
    def setUp(self):
        self.home = folder()

    def test_numpy_loads_what_the_command_simulates(self):
        for name, problem in ("iq.npy", RICE), ("power.npy", NAKAGAMI):
            command("simulate", self.home, **problem, paths=3, out=name)
            np.testing.assert_array_equal(fastfade.simulate(**problem, paths=3), np.load(self.home / name))
        expected = fastfade.simulate(**RICE, paths=2).ravel()
        for name in "iq.cf32", "iq.csv":
            command("simulate", self.home, **RICE, paths=2, out=name)
        np.testing.assert_array_equal(expected.astype(np.complex64), np.fromfile(self.home / "iq.cf32", "<c8"))
        table = np.genfromtxt(self.home / "iq.csv", delimiter=",", names=True)
        np.testing.assert_array_equal(expected, table["i"] + 1j * table["q"])

    def test_what_numpy_saves_gives_the_fit_of_the_array(self):
        samples = fastfade.simulate(**RICE)[0]
        decibels = 20 * np.log10(abs(samples))
        for array in [samples.astype(">c8"), samples[:, None], decibels.astype("<f4"), decibels.astype(">f8")[None]]:
            with self.subTest(array.dtype):
                np.save(self.home / "a.npy", array)
                unit = None if np.iscomplexobj(array) else "db"
                expected = fastfade.fit(array, model="rice", unit=unit, sample_period=PERIOD)
                self.assertEqual(list(expected), list(fastfade.fit(array, model="rice", sample_period=PERIOD)))
                self.assertEqual(list(expected), list(fastfade.fit(self.home / "a.npy", model="rice", sample_period=PERIOD)))

    def test_lost_packets_and_losses_alone_are_fitted_and_replayed(self):
        decibels = 20 * np.log10(abs(fastfade.simulate(**RICE)[0]))
        came = decibels > -5
        faded = self.home / "faded.json"
        fastfade.fit(decibels[came], model="rice", times=np.flatnonzero(came) * PERIOD, lost="faded", out=faded)
        counted = fastfade.fades(channel=faded, method="replay", threshold_dbm=-3.005, at=0)
        self.assertAlmostEqual(np.mean(decibels < -3.005), counted["outage"].value, delta=0.002)
        margin = fastfade.margin(channel=faded, horizon=PERIOD, steps=1, at=0, probability=0.3)
        self.assertAlmostEqual(np.quantile(decibels, 0.3), margin["replay-dbm"].value, delta=0.03)
        with self.assertWarnsRegex(fastfade.FastFadeWarning, "only 0 and 1"):
            losses = fastfade.fit(~came, sample_period=PERIOD)
        self.assertAlmostEqual(np.mean(~came), fastfade.fades(**losses.flags, sample_period=PERIOD, at=0)["outage"].value, 3)

    def test_a_fit_gives_the_bits_of_the_command_and_can_be_passed_on(self):
        kept = np.flatnonzero(np.arange(10_000) % 7 < 5)
        table = np.column_stack([kept * PERIOD, fastfade.simulate(**NAKAGAMI)[0, kept]])
        np.save(self.home / "a.npy", np.asfortranarray(table))
        np.savetxt(self.home / "a.txt", table, header="time power")
        fit = fastfade.fit(table[:, 1], model="nakagami", unit="power", times=table[:, 0])
        for name in "a.npy", "a.txt":
            expected = command(f"fit {name}", self.home, model="nakagami", unit="power")
            self.assertEqual([row["value"] for row in expected["results"]], list(fit.value))
            self.assertEqual(
                [(row["name"], row["at"], row["value"], row["model"]) for row in expected["comparisons"]],
                [(each.name, each.at, each.trace.value, each.model) for each in fit.comparisons])
        self.assertEqual(fit["m"].value, fit.flags["m"])
        self.assertGreater(fastfade.ccdf(**fit.flags, threshold_db=-3, horizon=0.01, steps=5, at=0)[0].value, 0)

    def test_a_chosen_channel_passes_on_as_flags_and_as_a_file(self):
        gains = fastfade.simulate(spectrum="clarke", doppler_hz=25, horizon=40, steps=20_000)[0]
        times = PERIOD * np.arange(gains.size)
        levels = np.round(20 * np.log10(abs(gains)) - 70 + 9 * np.sin(2 * times))
        levels[5] = 127
        rows = "".join(f"{1000 * time:.0f},a,{level}\n{1000 * time + 1:.0f},b,-90\n" for time, level in zip(times, levels))
        (self.home / "log.csv").write_text("ticks,node,rssi\n" + rows)
        reading = dict(model="auto", time_column="ticks", time_unit="ms", missing=127, to=39)
        fit = fastfade.fit(self.home / "log.csv", **reading, where={"node": "a"}, from_=0, out=self.home / "link.json")
        expected = command("fit log.csv --where node=a", self.home, **reading)
        self.assertEqual([row["value"] for row in expected["results"]], list(fit.value))
        self.assertEqual([each["name"] for each in expected["candidates"]], [each.name for each in fit.candidates])
        self.assertEqual(fit.flags, fastfade.fit(self.home / "log.csv", **reading, where={2: "a"}).flags)

        question = dict(quantity="longest", at=3 * PERIOD, horizon=20 * PERIOD, steps=20, probability=0.05)
        by_flags, by_file = fastfade.margin(**fit.flags, **question), fastfade.margin(channel=self.home / "link.json", **question)
        self.assertEqual(by_flags["threshold"].value, by_file["threshold"].value)
        self.assertGreater(by_file["threshold-dbm"].error, 3 * by_flags["threshold-db"].error)
        with self.assertRaisesRegex(ValueError, "out: .*would be lost"):
            fastfade.fit(self.home / "log.csv", **reading, where={"node": "a"}, out=self.home / "log.csv")

    def test_a_wide_array_warns_of_its_axis_until_one_is_named(self):
        paths = fastfade.simulate(rate=100, horizon=0.8, steps=800, paths=900)
        np.save(self.home / "wide.npy", paths)
        reading = dict(column="1", sample_period=0.001)
        with self.assertWarnsRegex(fastfade.FastFadeWarning, "time.axis"):
            fastfade.fit(self.home / "wide.npy", **reading)
        along_time = fastfade.fit(self.home / "wide.npy", **reading, time_axis=1)
        self.assertEqual(list(fastfade.fit(paths[0], sample_period=0.001)), list(along_time))
        self.assertFalse([warning for warning in along_time.warnings if "axis" in warning])

    def test_the_standard_output_can_be_named_as_a_file(self):
        job = "fastfade ccdf --rate 1 --threshold 0.5 --horizon 4 --steps 10 --format csv"
        self.assertEqual(shell(job), shell(f"{job} --out /dev/stdout | cat"))

    def test_a_long_trace_ends_with_its_reader(self):
        endless = "timeout 60 fastfade simulate --rate 100 --horizon 1e6 --steps 2e9 --out /dev/stdout"
        self.assertEqual("path,time,i,q\n1\n", shell(f"{endless} | head -1; echo ${{PIPESTATUS[0]}}"))

    def test_bad_input_names_its_keyword(self):
        levels = np.arange(1.0, 101)
        for name, trace, keywords in [
            ("unit", levels, dict(sample_period=1)),
            ("unit", levels * 1j, dict(sample_period=1, unit="db")),
            ("sample_period", levels, dict(unit="db")),
            ("times", levels, dict(unit="db", times=levels[1:])),
            ("samples", levels, dict(unit="db", times=-levels)),
            ("trace", levels.reshape(2, -1), dict(unit="db", sample_period=1)),
            ("model", levels, dict(unit="db", sample_period=1, model="hoyt")),
        ]:
            with self.subTest(name), self.assertRaisesRegex(ValueError, f"^{name}: "):
                fastfade.fit(trace, **keywords)
        self.assertRaises(FileNotFoundError, fastfade.fit, self.home / "absent.csv")
