"""Streams and delay lines in Python and C, and the samples that put them into other simulators."""
import copy
import pickle
import re
import sys
import tarfile
import unittest

import fastfade
import numpy as np
from support import ROOT, WORK, folder, new_project, shell
from test_c import compiled

MOVING = dict(speed_kmh=30, carrier_ghz=3.5)
LINK = dict(MOVING, sample_period=0.001)


class StreamTests(unittest.TestCase):
    def test_c_guards_its_handles_and_has_the_bits_of_python(self):
        first = fastfade.Stream(**LINK, profile="epa", output="taps").read(1)[0, 0]
        self.assertEqual([first.real, first.imag], list(map(float, shell(f"{compiled('tests/packages/streams.c')}").split())))

    def test_the_axes_are_those_that_have_a_length(self):
        for shape, dtype, keywords in [
            ((), np.complex128, {}),
            ((2, 7), np.complex128, dict(profile="epa", branches=2, output="taps")),
            ((3,), np.complex128, dict(profile="epa", frequencies_mhz=np.array([-1, 0, 1]))),
            ((4,), np.complex128, dict(profile="epa", bandwidth_mhz=5, subcarriers=4)),
            ((), np.float64, dict(profile="epa", bandwidth_mhz=5, branches=2, output="levels")),
        ]:
            values = fastfade.Stream(**LINK, **keywords).read(5)
            self.assertEqual(((5, *shape), dtype), (values.shape, values.dtype))

    def test_out_is_filled_in_either_precision_or_else_refused(self):
        stream, expected = fastfade.Stream(**LINK, branches=2), fastfade.Stream(**LINK, branches=2).read(30)
        for wrong in np.empty((10, 3), complex), np.empty((10, 2)), np.empty((20, 2), complex)[::2], [0] * 10:
            with self.assertRaisesRegex(ValueError, "^out: "):
                stream.read(10, out=wrong)
        out = np.empty((10, 2), np.complex64)
        self.assertIs(out, stream.read(out=out))
        stream.skip(10)
        np.testing.assert_array_equal(expected[:10].astype(np.complex64), out)
        np.testing.assert_array_equal(expected[20:], stream.read(10))
        self.assertEqual(30, stream.position)

    def test_a_pickle_or_a_copy_goes_on_alike_and_apart(self):
        stream = fastfade.Stream(**LINK, seed=3).for_user(5)
        stream.read(100)
        stream.speed_kmh = 80
        twins = pickle.loads(pickle.dumps(stream)), copy.copy(stream), copy.deepcopy(stream)
        expected = stream.read(50)
        stream.close()
        for twin in twins:
            np.testing.assert_array_equal(expected, twin.read(50))
            self.assertAlmostEqual(80, twin.speed_kmh)
        with self.assertRaisesRegex(ValueError, "^handle: It is closed"):
            stream.read(1)

    def test_a_copy_has_the_keywords_of_its_opening_which_cannot_be_set(self):
        frequencies = np.array([0.0, 1.0])
        stream = fastfade.Stream(**LINK, profile="eva", frequencies_mhz=frequencies)
        frequencies += 5
        np.testing.assert_array_equal(copy.copy(stream).read(3), stream.read(3))
        np.testing.assert_array_equal([0, 1], stream.frequencies_mhz)
        line = fastfade.DelayLine(**MOVING, sample_rate_mhz=1, snr_db=20)
        for opened, name in (stream, "seed"), (line, "snr_db"), (line, "branches"):
            with self.assertRaises(AttributeError):
                setattr(opened, name, 2)

    def test_a_delay_line_follows_its_streams_changes_of_speed(self):
        line, stream = fastfade.DelayLine(**MOVING, sample_rate_mhz=1), fastfade.Stream(**MOVING, sample_period=1e-6)
        line.apply(np.ones(500))
        stream.skip(500)
        line.speed_kmh = stream.speed_kmh = 300
        self.assertAlmostEqual(300, line.speed_kmh)
        np.testing.assert_allclose(line.apply(np.ones(5000 + line.latency))[line.latency:], stream.read(5000), atol=3e-3)

    def test_a_parked_user_is_warned_of_the_spectrum_that_it_will_have(self):
        with self.assertWarnsRegex(Warning, "exponential correlation"):
            fastfade.Stream(doppler_hz=0, sample_period=1e-3)

    def test_a_parked_user_keeps_one_gain_until_it_sets_off(self):
        with fastfade.Stream(**LINK | dict(speed_kmh=0)) as stream:
            parked = stream.read(100)
            stream.speed_kmh = 30
            self.assertEqual({parked[0]}, set(parked))
            np.testing.assert_allclose(stream.read(100), fastfade.Stream(**LINK).read(100), atol=1e-9)

    def test_shadowing_along_a_route_follows_the_speed_from_any_start(self):
        for model in "steady", "rayleigh":
            route = dict(LINK, model=model, shadowing_db=6, shadowing_distance_m=5, output="levels")
            for first_speed in 0, 7, 30:
                stream = fastfade.Stream(**route | dict(speed_kmh=first_speed))
                self.assertAlmostEqual(first_speed, stream.speed_kmh)
                stream.speed_kmh = 30
                np.testing.assert_allclose(stream.read(1000), fastfade.Stream(**route).read(1000), rtol=1e-6)

    def test_a_parked_user_has_no_correlation_time(self):
        with self.assertRaisesRegex(ValueError, "^shadowing_time: .*shadowing_distance_m"):
            fastfade.Stream(**LINK | dict(speed_kmh=0), shadowing_db=6, shadowing_time=5)

    def test_odd_arguments_are_taken_or_named(self):
        stream = fastfade.Stream(**LINK)
        stream.doppler_hz = 1e-300
        stream.skip(1)
        self.assertEqual(1, stream.position)
        with self.assertRaisesRegex(ValueError, "^out: .* complex64"):
            stream.read(out=np.empty(3, np.complex128), dtype=np.complex64)
        with self.assertRaisesRegex(TypeError, "^signal: "):
            fastfade.DelayLine(**MOVING, sample_rate_mhz=1).apply(None)

    def test_the_delay_line_has_the_bits_of_the_command_in_each_format(self):
        home, link = folder(), "--speed-kmh 30 --carrier-ghz 3.5 --profile eva --sample-rate-mhz 7.68 --branches 2 --snr-db 9"
        sent = np.exp(0.001j * np.arange(50_000) ** 2).astype(np.complex64)
        line = fastfade.DelayLine(**MOVING, profile="eva", sample_rate_mhz=7.68, branches=2, snr_db=9)
        blocks = sent[:77], sent[77:], np.zeros(line.latency)
        expected = np.concatenate([line.apply(block) for block in blocks])[line.latency:]
        np.save(home / "sent.npy", sent.astype(">c16"))
        sent.tofile(home / "sent.cf32")
        shell(f"fastfade apply sent.npy {link} --out a.npy; fastfade apply sent.cf32 {link} --out b.sigmf", home)
        shell(f"cat sent.cf32 | fastfade apply - {link} | cat > c.cf32", home)
        with tarfile.open(home / "b.sigmf") as archive:
            recorded = np.frombuffer(archive.extractfile("b/b.sigmf-data").read(), np.complex64)
        np.testing.assert_array_equal(expected, np.load(home / "a.npy"))
        for flat in recorded, np.fromfile(home / "c.cf32", np.complex64):
            np.testing.assert_array_equal(expected.ravel(), flat)

    def test_an_endless_pipe_ends_with_its_reader(self):
        command = "fastfade apply - --rate 1 --sample-rate-mhz 1 < /dev/zero 2>/dev/null | head -c 1000000 | wc -c"
        self.assertEqual(1_000_000, int(shell(f"timeout 60 bash -c '{command}'")))


class HostTests(unittest.TestCase):
    """Each count is held to 4.5 of its errors, which is a false alarm 7 times in a million."""

    def test_the_losses_in_a_row_of_ns3_are_those_of_fades(self):
        """Fades come more evenly than a Poisson process's points, so that error is on the safe side."""
        build = f"cmake {ROOT}/samples/ns3 -DCMAKE_PREFIX_PATH={WORK}/native -DCMAKE_CXX_FLAGS='-Wall -Wextra -Werror'"
        printed = shell(f"{build} && cmake --build . -j 2 && ./lost-in-a-row", folder())
        expected = 100 * fastfade.fades(speed_kmh=30, carrier_ghz=5.18, sample_period=0.001, threshold_db=-10, at=0.001)[0].value
        self.assertGreater(expected, 1000)
        self.assertAlmostEqual(expected, int(re.search(r"in a row (\d+) times", printed)[1]), delta=4.5 * expected**0.5)

    def test_the_flowgraph_of_gnu_radio_fades_by_rayleighs_law(self):
        printed = shell(f"env -u DISPLAY HOME={folder()} {sys.executable} {ROOT}/samples/gnuradio/fading_block.py")
        looks, faded = map(int, re.search(r"Of (\d+) looks, (\d+)", printed).groups())
        expected = 3000 * (1 - np.exp(-0.1))
        self.assertEqual(3000, looks)
        self.assertAlmostEqual(expected, faded, delta=4.5 * expected**0.5)

    def test_the_ofdm_link_has_the_bit_error_rate_of_the_closed_form(self):
        source = (ROOT / "samples/ofdm-link/Program.cs").read_text()
        printed = shell("dotnet run -c Release", new_project(source.replace("using FastFade;\n", "")))
        rate, error = map(float, re.search(r"rate is (\S+) \+- (\S+)\.", printed).groups())
        snr_of_bit = 10 * 512 / 300 / 2
        self.assertLess(error, 0.02 * rate)
        self.assertAlmostEqual((1 - np.sqrt(snr_of_bit / (1 + snr_of_bit))) / 2, rate, delta=4.5 * error)
