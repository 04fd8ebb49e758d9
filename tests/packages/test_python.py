import importlib.metadata
import multiprocessing
import os
import re
import signal
import threading
import typing
import unittest
import warnings
from functools import partial

import fastfade
import numpy as np
from support import TABLE_ONE, command, folder, shell

RICE = dict(model="rice", k_factor_db=3, doppler_hz=20, threshold_db=-3, horizon=0.05, sample_period=0.002)
NAKAGAMI = dict(model="nakagami", m=1.5, power=2, coherence_time=1, start=0.9, threshold=0.8, horizon=2)
DAY = dict(rate=100, threshold_db=-20, horizon=86400, sample_period=0.001)
LINK = dict(speed_kmh=9, carrier_ghz=3, sample_period=0.001)
WIDE = dict(LINK, profile="epa", bandwidth_mhz=10, repetitions=2, repetition_gap=0.0004, hops=2, hop_mhz=20)
OWN = dict(model="iq", k1=1, theta1=0.2, beta1=1, k2=2, theta2=0, beta2=0.7, threshold=0.6, horizon=1, steps=12)


def extras_of(document):
    """Every estimate at the top of the command's JSON, by its name in Python and C: noFade is no-fade."""
    return {
        re.sub("[A-Z]", lambda capital: "-" + capital[0].lower(), name): tuple(map(value.get, fastfade.Estimate._fields))
        for name, value in document.items() if isinstance(value, dict) and "error" in value}


def mean_of_seed(seed):
    return fastfade.moments(**TABLE_ONE, paths=20_000, seed=seed)["mean"]


def churn(seed):
    """Allocates enough for several collections, which are what hang in the runtime of a forked parent."""
    for _ in range(100):
        fastfade.simulate(**TABLE_ONE | dict(steps=2**17), paths=1)
    return mean_of_seed(seed)


class PythonTests(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", fastfade.FastFadeWarning)

    def test_each_function_gives_the_bits_of_the_command(self):
        for name, keywords in [
            ("ccdf", dict(TABLE_ONE, method="mc", paths=1e5, seed=2**64 - 1, threads=1)),
            ("ccdf", dict(TABLE_ONE, precision="single", rel_error=0.01, at=[1, 0.5], backend="scalar")),
            ("ccdf", dict(TABLE_ONE, method="chaos", modes=16, paths=2000)),
            ("ccdf", dict(RICE, at=0.01)),
            ("ccdf", dict(RICE, projection="affine", scheme="milstein", paths=2000)),
            ("ccdf", dict(NAKAGAMI, at=0.5)),
            ("ccdf", dict(OWN, quantity="longest")),
            ("margin", dict(rate=1, horizon=4, steps=20, quantity="longest", at=0.6, probability=1e-6)),
            ("margin", dict(doppler_hz=10, power_dbm=-70, horizon=0.02, steps=20, at=0.003, probability=1e-6)),
            ("moments", dict(rate=1, power_dbm=-70, threshold_dbm=-83, horizon=4)),
            ("tail", dict(OWN, method="cross-entropy", at=[0.8, 0.9], paths=40_000)),
            ("moments", OWN),
            ("ccdf", dict(LINK, horizon=0.02, threshold_db=-5, branches=2, combining="selection", shadowing_db=4, paths=1e4)),
            ("tail", dict(LINK, horizon=0.02, threshold_db=-40, quantity="longest", at=0.003)),
            ("tail", dict(LINK, horizon=0.02, threshold_db=-20, at=0.005, paths=4e5)),
            ("fades", dict(LINK, threshold_db=-20, at=[0.003, 0])),
            ("margin", dict(LINK, at=0.003, mean_time_between=1e6)),
            ("gradient", dict(RICE, wrt=["k-factor", "threshold"], method="difference", step=0.01, paths=5000)),
            ("gradient", dict(NAKAGAMI, steps=20, of="tail", at=1)),
            ("gradient", dict(DAY, of="tail", quantity="longest", at=0.01)),
            ("gradient", dict(rate=100, threshold_db=-20, sample_period=0.001, of="rate", at=0.003)),
            ("gradient", dict(LINK, threshold_db=-20, of="rate", at=0.003, paths=20000)),
            ("fades", dict(LINK, threshold_db=-5, branches=2, combining="equal_gain", at=0.003, paths=500000)),
            ("ccdf", dict(WIDE, horizon=0.01, threshold_db=0, branch_gains_db=[0, -3], interferer_db=3, paths=1e4)),
            ("fades", dict(WIDE, threshold_db=-15, at=0.001, transmit_antennas=2, antenna_case="high")),
            ("margin", dict(WIDE, at=0.001, mean_time_between=1e6, harq="incremental")),
            ("ccdf", DAY),
            ("ccdf", dict(LINK, horizon=86400, threshold_db=-60, quantity="longest", at=0.003)),
        ]:
            with self.subTest(name=name, **keywords):
                result, expected = getattr(fastfade, name)(**keywords), command(name, **keywords)
                rows = expected["results"]
                self.assertEqual([tuple(row[field] for field in fastfade.Estimate._fields) for row in rows], list(result))
                self.assertEqual([row.get("name", row.get("w")) for row in rows], list(result.names or result.w))
                for field in "method", "paths", "approximate", "converged":
                    self.assertEqual(expected[field], getattr(result, field))
                self.assertEqual(expected["warnings"], list(result.warnings))
                extras = dict(result.extras)
                self.assertEqual(expected.get("marginDb"), extras.pop("margin-db", [None])[0])
                self.assertEqual(extras_of(expected), extras)

    def test_fades_has_the_commands_other_columns(self):
        result, rows = fastfade.fades(**LINK, threshold_db=-20), command("fades", **LINK, threshold_db=-20)["results"]
        columns = dict(share=result.share, timeShare=result.time_share, meanTimeBetween=result.mean_time_between)
        for field, own in columns.items():
            self.assertEqual([(row[field], row[f"{field}Error"]) for row in rows], list(zip(own.value, own.error)))

    def test_a_spectrum_may_be_rows_or_a_file_and_antennas_are_a_last_axis(self):
        table, file = np.array([[-10, 0], [0, 1], [25, 0.5]]), folder() / "my spectrum.txt"
        np.savetxt(file, table)
        link = dict(horizon=0.05, steps=50, branches=3, branch_correlation=1, paths=2)
        gains = fastfade.simulate(spectrum=table, **link)
        self.assertEqual((2, 50, 3), gains.shape)
        np.testing.assert_array_equal(gains, fastfade.simulate(spectrum=file, **link))
        np.testing.assert_allclose(gains[..., 0], gains[..., 2], rtol=1e-12)
        with self.assertRaisesRegex(ValueError, "^spectrum: Point 2 has a frequency"):
            fastfade.simulate(spectrum=table[::-1], **link)

    def test_a_profile_and_a_matrix_may_be_arrays_and_their_axes_come_last(self):
        taps, matrix, file = [[0, 0], [80, -3]], np.array([[1, 0.4], [0.4, 1]]), folder() / "taps.txt"
        np.savetxt(file, taps)
        link = dict(LINK, horizon=0.005, bandwidth_mhz=10, subcarriers=6, mapping="mean", repetitions=3, repetition_gap=1e-4)
        gains = fastfade.simulate(**link, profile=taps, branch_matrix=matrix, paths=4)
        self.assertEqual((4, 5, 3, 2, 6), gains.shape)
        np.testing.assert_array_equal(gains, fastfade.simulate(**link, profile=file, branch_matrix=matrix, paths=4))
        levels = fastfade.simulate(**link, profile=taps, branch_matrix=matrix, paths=4, trace="levels")
        np.testing.assert_allclose(levels, (abs(gains) ** 2).sum(axis=(2, 3)).mean(axis=-1), rtol=1e-10)
        answer = fastfade.ccdf(**link, profile=taps, branch_matrix=matrix, threshold_db=3, paths=1000)
        self.assertEqual(list(answer), list(fastfade.ccdf(**answer.problem, paths=1000)))
        with self.assertRaisesRegex(ValueError, "^branch_matrix: It must be a file, or a square array"):
            fastfade.simulate(**link, profile=taps, branch_matrix=1j * matrix)

    def test_a_narrow_type_of_time_answers_for_the_slot_that_it_means(self):
        link = dict(rate=100, threshold_db=-10, horizon=0.02, sample_period=0.001)
        times = np.arange(1, 11) * 0.001
        self.assertTrue((times.astype(np.float32) < times).any())
        for quantity in "total", "longest":
            expected = fastfade.ccdf(**link, quantity=quantity, at=times).value
            for narrow in times.astype(np.float32), list(times.astype(np.float32)), times.astype(np.float16):
                np.testing.assert_array_equal(expected, fastfade.ccdf(**link, quantity=quantity, at=narrow).value)
        for ask in fastfade.tail, partial(fastfade.gradient, of="tail"):
            np.testing.assert_array_equal(ask(**link, at=0.005).value, ask(**link, at=np.float32(0.005)).value)
        design = dict(link, threshold_db=None, probability=1e-3)
        self.assertEqual(fastfade.margin(**design, at=0.005)[0], fastfade.margin(**design, at=np.float32(0.005))[0])

    def test_a_narrow_window_keeps_its_steps_and_a_time_between_slots_stays(self):
        link = dict(rate=100, threshold_db=-10)
        narrow = fastfade.ccdf(**link, horizon=np.float32(0.02), sample_period=np.float32(0.001), at=[0.005, 0.0049])
        expected = fastfade.ccdf(**link, horizon=0.02, steps=20, at=[0.005, 0.004])
        np.testing.assert_allclose(narrow.value, expected.value, rtol=1e-6)

    def test_every_function_warns_of_a_doppler_frequency(self):
        for ask in [
            fastfade.ccdf, fastfade.moments, fastfade.gradient, fastfade.simulate, partial(fastfade.tail, at=0.04),
            partial(fastfade.rare_paths, at=0.04), partial(fastfade.margin, at=0.01, probability=0.01, threshold_db=None),
        ]:
            link = RICE | getattr(ask, "keywords", {})
            with self.subTest(ask), self.assertWarnsRegex(fastfade.FastFadeWarning, "Doppler") as caught:
                ask(**link)
            self.assertEqual(__file__, caught.filename)

    def test_projected_paths_say_that_they_are_an_approximation(self):
        link = dict(model="rice", k_factor=2, rate=100, threshold_db=-3, horizon=0.05, steps=25, projection="affine")
        for ask in fastfade.simulate, partial(fastfade.rare_paths, at=0.02):
            with self.subTest(ask), self.assertWarnsRegex(fastfade.FastFadeWarning, "approximation"):
                ask(**link)

    def test_the_keywords_are_the_commands_flags(self):
        flags = set(re.findall(r"^  --([a-z0-9-]+) <", shell("fastfade moments --help"), re.MULTILINE))
        of_command = {"method", "format", "out", "plot", "sweep"}
        self.assertEqual(flags - of_command, {name.replace("_", "-") for name in fastfade.Flags.__annotations__})

    def test_a_margin_can_be_passed_on(self):
        link = dict(rate=1, horizon=4, steps=20, at=1)
        result = fastfade.ccdf(**link, threshold_db=fastfade.margin(**link, probability=1e-3)["threshold_db"])
        self.assertAlmostEqual(1e-3, float(result[0]), delta=1e-9)
        self.assertRaisesRegex(KeyError, "no mean", lambda: result["mean"])

    def test_traces_are_the_paths_of_the_estimate(self):
        traces = fastfade.simulate(**TABLE_ONE, paths=1001)
        self.assertEqual(((1001, 100), np.complex128), (traces.shape, traces.dtype))
        hits = np.count_nonzero((abs(traces) < 0.5).sum(axis=1) > 25)
        self.assertEqual(hits / 1001, fastfade.ccdf(**TABLE_ONE, method="mc", paths=1001, at=1).value[0])
        self.assertEqual(np.float64, fastfade.simulate(**NAKAGAMI, steps=5).dtype)

    def test_rare_paths_exceed_their_fade_time(self):
        traces, weights = fastfade.rare_paths(**TABLE_ONE, at=3.5, paths=5)
        self.assertGreater((abs(traces) < 0.5).sum(axis=1).min(), 87)
        self.assertAlmostEqual(1, weights.sum())

    def test_normals_do_not_depend_on_their_count(self):
        many = fastfade.normals(1.1e6, seed=3)
        np.testing.assert_array_equal(many[:7], fastfade.normals(7, seed=3, backend="scalar"))
        self.assertAlmostEqual(1, many[2**20:].std(), delta=4.5 / np.sqrt(2 * many[2**20:].size))

    def test_normals_of_another_stream_are_no_channels_noise(self):
        """The correlation of 128 independent pairs exceeds 0.4 three times in a million."""
        gains = fastfade.simulate(rate=1, horizon=1, steps=1, paths=128)[:, 0].real
        self.assertGreater(np.corrcoef(gains, fastfade.normals(128))[0, 1], 0.999)
        self.assertLess(abs(np.corrcoef(gains, fastfade.normals(128, stream=1))[0, 1]), 0.4)
        for stream in -1, 1e16, 0.5:
            self.assertRaisesRegex(ValueError, "^stream: ", fastfade.normals, 1, stream=stream)

    def test_an_estimate_computes_as_its_value_and_unpacks_as_four(self):
        estimate = fastfade.Estimate(4.0, 0.5, 3.0, 5.0)
        results = [estimate * 2, 2 * estimate, -estimate, abs(estimate), 1 - estimate, estimate / 8, estimate + estimate]
        self.assertEqual([8, 8, -4, 4, -3, 0.5, 8], results)
        self.assertEqual([16, 16, 2, 8], [estimate**2, 2**estimate, np.sqrt(estimate), np.float64(2) * estimate])
        self.assertEqual([4, 8], (np.array([1, 2]) * estimate).tolist())
        self.assertTrue(3.5 < estimate <= 4)
        value, error, lower, upper = estimate
        self.assertEqual(("w", value, error, lower, upper), ("w",) + estimate)
        self.assertEqual(((4,), 5), (np.asarray(estimate).shape, np.max(estimate)))

    def test_a_margin_has_the_margin_itself_at_each_point(self):
        margins = fastfade.margin(rate=[50, 100], sample_period=0.001, at=0.003, mean_time_between=1e6)
        np.testing.assert_array_equal(margins["margin_db"].value, -margins["threshold-db"])
        np.testing.assert_array_equal(margins["margin_db"].lower, -margins["threshold-db"].upper)

    def test_every_public_annotation_can_be_evaluated(self):
        for name in fastfade.__all__:
            thing = getattr(fastfade, name)
            self.assertEqual(name != "FastFadeWarning", bool(typing.get_type_hints(thing)), name)

    def test_the_version_is_the_packages(self):
        self.assertEqual(importlib.metadata.version("fastfade"), fastfade.__version__)
        self.assertFalse(hasattr(fastfade, "unknown"))

    def test_columns_share_the_buffer_that_the_library_wrote(self):
        result = fastfade.ccdf(**TABLE_ONE)
        self.assertIs(result.value.base, result.error.base)
        self.assertIsNotNone(result.value.base)

    def test_bad_input_raises_value_error_with_the_keyword(self):
        for name, value in [
            ("rate", -1), ("rate", "1"), ("power", 0), ("steps", 2.5), ("steps", 2**40), ("paths", 0), ("seed", -1),
            ("threads", 2**32 + 1), ("at", []), ("at", [1, float("nan")]), ("at", "1"), ("model", "gauss"), ("method", 3),
            ("start", (1, 2, 3)), ("m", 2), ("threshold", None), ("horizon", None), ("rel_error", 2), ("backend", "v1024"),
        ]:
            with self.subTest(name=name, value=value), self.assertRaisesRegex(ValueError, f"^{name}: "):
                fastfade.ccdf(**{**TABLE_ONE, name: value})
        self.assertRaisesRegex(ValueError, "^k_factor: ", fastfade.ccdf, **TABLE_ONE, model="rice")
        self.assertRaisesRegex(TypeError, "'step'", fastfade.ccdf, **TABLE_ONE, step=100)

    def test_an_unconverged_result_warns_at_the_caller(self):
        with self.assertWarnsRegex(fastfade.FastFadeWarning, "guided") as caught:
            self.assertFalse(fastfade.tail(**TABLE_ONE, at=3.83, method="naive", paths=1000).converged)
        self.assertEqual(__file__, caught.filename)

    def test_ctrl_c_from_another_thread_stops_the_work(self):
        """That thread runs only if the GIL is released."""
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        self.assertRaises(KeyboardInterrupt, fastfade.ccdf, **TABLE_ONE, method="mc", paths=1e13)
        for _ in range(600):
            if len(os.listdir("/proc/self/task")) <= self.threads_at_rest:
                return
            threading.Event().wait(0.1)
        self.fail("The library's threads are still running.")

    @classmethod
    def setUpClass(cls):
        mean_of_seed(1)
        cls.threads_at_rest = len(os.listdir("/proc/self/task"))

    def test_forked_workers_can_call_it(self):
        with multiprocessing.get_context("fork").Pool(2) as pool:
            self.assertEqual([churn(1), churn(2)], pool.map_async(churn, [1, 2]).get(timeout=60))
