"""What an answer holds beside its rows, and designs and shards, each against the command."""
import unittest
import warnings

import fastfade
import numpy as np
from support import TABLE_ONE, command, flags, folder, shell

WINDOW = dict(horizon=0.02, steps=20)
LINK = dict(model="rice", k_factor_db=3, rate=100, threshold=0.4, **WINDOW)


def rows_of(document):
    return [tuple(map(row.get, fastfade.Estimate._fields)) for row in document["results"]]


class AnswerTests(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", fastfade.FastFadeWarning)

    def test_its_problem_asks_the_same_question_again(self):
        moving = dict(speed_kmh=9, carrier_ghz=3, threshold_db=-9, paths=2000)
        for ask, keywords in [
            (fastfade.ccdf, dict(LINK, start=(1, 0.5), quantity="longest")),
            (fastfade.ccdf, dict(model="nakagami", m=2, coherence_time=1, start=0.9, threshold_db=-3, horizon=1, at=0.5)),
            (fastfade.ccdf, dict(moving, **WINDOW, branches=2, combining="selection", shadowing_db=4)),
            (fastfade.ccdf, dict(spectrum=[(-10, 0.5), (0, 3), (25, 1)], local_mean_db=[-3, 0, 2], threshold=0.5, **WINDOW)),
            (fastfade.moments, dict(model="iq", k1=1, theta1=0, beta1=1, k2=2, theta2=0, beta2=0.7, threshold=0.6, horizon=1)),
            (fastfade.fades, dict(moving, sample_period=0.001, at=0.002)),
            (fastfade.fades, dict(moving, at=0.002)),
            (fastfade.fades, dict(model="rain", rain_exceeded=[(1, 2), (0.1, 7)], threshold_db=-5, sample_period=10, at=60)),
            (fastfade.ccdf, dict(model="steady", shadowing_db=4, shadowing_time=0.01, threshold_db=-4, **WINDOW)),
            (fastfade.ccdf, dict(moving, **WINDOW, model="gamma-gamma", rytov_variance=1, shadowing_time=0.01)),
            (fastfade.gradient, dict(rate=100, threshold_db=-20, sample_period=0.001, of="rate", at=0.003)),
        ]:
            with self.subTest(keywords):
                answer = ask(**keywords)
                again = ask(**answer.problem, **{name: keywords[name] for name in keywords.keys() & {"at", "paths", "of"}})
                self.assertEqual((list(answer), answer.problem), (list(again), again.problem))

    def test_a_margins_problem_has_its_threshold_at_each_point(self):
        margins = fastfade.margin(rate=[[10], [100]], at=0.003, probability=[0.1, 0.01], **WINDOW)
        np.testing.assert_allclose([[0.1, 0.01]] * 2, fastfade.ccdf(**margins.problem, at=0.003).value[..., 0], rtol=1e-6)
        self.assertEqual((100, margins[1][0]["threshold"].value), tuple(map(margins[1][0].problem.get, ("rate", "threshold"))))
        self.assertEqual([10] * 4 + [100] * 4, list(margins.to_pandas()["rate"]))
        self.assertEqual([0.01, 0.01], list(margins[0][1].to_pandas()["probability"]))
        between = fastfade.margin(rate=100, sample_period=0.001, at=0.003, mean_time_between=50)
        self.assertAlmostEqual(50, fastfade.fades(**between.problem, at=0.003).mean_time_between.value[0], places=3)

    def test_points_whose_problems_differ_in_kind_are_asked_again(self):
        answer = fastfade.ccdf(rate=100, threshold_db=-5, branches=[1, 2], shadowing_db=[[0], [3]], at=0.005, **WINDOW)
        np.testing.assert_array_equal(answer.value, fastfade.ccdf(**answer.problem, at=0.005).value)

    def test_a_gradient_has_the_commands_elasticities(self):
        gradient = fastfade.gradient(**LINK, of="tail", at=0.005)
        expected = [row["elasticity"] for row in command("gradient", **LINK, of="tail", at=0.005)["results"]]
        self.assertEqual((expected, expected[1:]), (list(gradient.to_pandas()["elasticity"]), list(gradient[1:].elasticity)))
        swept = fastfade.gradient(**LINK | dict(rate=[50, 100]), of="tail", at=0.005)
        self.assertEqual(expected, list(swept[1].elasticity))

    def test_a_design_is_the_commands(self):
        for goal in dict(wrt="power", target_mean=0.001), dict(wrt=["power", "rate"], cost=[1e-4, 1e-6], bounds=(0.5, 200)):
            design, document = fastfade.optimize(**LINK, **goal), command("optimize", **LINK, **goal)
            self.assertEqual((rows_of(document), document["outcome"]), (list(design), design.outcome))
            self.assertEqual([step["values"] for step in document["history"]], design.history.tolist())
            self.assertAlmostEqual(design["mean"].value, fastfade.moments(**design.problem)["mean"].value, places=12)

    def test_designs_broadcast_and_say_which_are_out_of_reach(self):
        designs = fastfade.optimize(**LINK, wrt="power", target_mean=[0.001, 1e-9], bounds=(0.1, 10))
        self.assertEqual((["found", "unreachable"], False), (list(designs.outcome), designs.converged))
        self.assertIn("unreachable", repr(designs[1]))
        self.assertEqual((1, 1.0), (designs[0].history.shape[1], designs[0].history[0, 0]))
        with self.assertRaisesRegex(ValueError, "^target_mean: It is missing"):
            fastfade.optimize(**LINK, wrt="power")

    def test_shards_from_python_and_the_command_merge_to_one_processs_bits(self):
        jobs = {"ccdf": dict(TABLE_ONE, method="mc", paths=30_001), "tail": dict(TABLE_ONE, at=[3, 3.5], paths=30_000)}
        for question, job in jobs.items():
            home = folder()
            files = [fastfade.shard(question, index=index, count=3, out=home / "part-{shard}.json", **job) for index in (2, 0)]
            shell(f"fastfade {question} {flags(**job)} --shard 1/3 --out part-1.json", home)
            merged, whole = fastfade.merge([*files, home / "part-1.json"]), getattr(fastfade, question)(**job)
            self.assertEqual((list(whole), whole.extras, whole.problem), (list(merged), merged.extras, merged.problem))
            self.assertEqual(list(whole), rows_of(command("merge part-*.json", home)))

    def test_bad_shards_are_refused_and_nothing_is_lost(self):
        out, job = folder() / "part.json", dict(TABLE_ONE, paths=100)
        before = fastfade.shard("ccdf", index=0, count=2, out=out, **job).read_bytes()
        for cause, call in [
            ("^out: .* would be lost", lambda: fastfade.shard("ccdf", index=1, count=2, out=out, **job)),
            ("^question", lambda: fastfade.shard("margin", index=0, count=2, out=out, **job)),
            ("^index: .* to 1,", lambda: fastfade.shard("ccdf", index=2, count=2, out=out, **job)),
            ("^rel_error", lambda: fastfade.shard("ccdf", index=0, count=2, out=out, rel_error=0.1, **job)),
            ("Missing: shard 1/2", lambda: fastfade.merge([out])),
            ("^files", lambda: fastfade.merge([])),
            ("^files", lambda: fastfade.merge(out)),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(ValueError, cause):
                call()
        self.assertRaises(FileNotFoundError, fastfade.merge, [out.with_name("other.json")])
        self.assertEqual(before, out.read_bytes())
