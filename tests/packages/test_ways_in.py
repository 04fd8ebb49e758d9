"""Each artefact runs the main job and a Clarke margin, as it was built here and as it comes from a git URL."""
import json
import sys
import unittest

from support import FEED, ROOT, TABLE_ONE, WORK, command, examples, folder, new_project, shell

MAIN_JOB = dict(TABLE_ONE, method="mc", paths=1e6)
MARGIN = dict(speed_kmh=30, carrier_ghz=3.5, sample_period=0.000125, at=0.000375, mean_time_between=1e9)

IN_CSHARP = """
var table = new FadeProblem(Channel.Rayleigh(1, 1), Threshold.FromEnvelope(0.5), 4, 100, Start.At(1, 1));
Console.WriteLine(FadeTime.Distribution(table, new() { Method = DistributionMethod.MonteCarlo }).Exceeding(2.4).Value);
var moving = Channel.Rayleigh(1, Spectrum.Clarke(Spectrum.DopplerHzOf(30, 3.5)));
Console.WriteLine(FadeTime.MarginForMeanTime(moving, 0.000125, 0.000375, 1e9).ThresholdDb.Value);
"""
IN_PYTHON = f"""
import fastfade
print(fastfade.ccdf(**{MAIN_JOB}).value[60], fastfade.margin(**{MARGIN})["threshold-db"].value)
"""


class WaysIn:
    """The tests of both origins. A subclass gives the feed, the folder of the tools, the C library's prefix and a Python."""

    def assert_prints_both(self, output):
        expected = command("ccdf", **MAIN_JOB)["results"][60]["value"], command("margin", **MARGIN)["results"][1]["value"]
        self.assertEqual(expected, tuple(map(float, output.split())))

    def test_the_nuget_package(self):
        self.assert_prints_both(shell("dotnet run -c Release", new_project(IN_CSHARP, self.feed)))

    def test_the_command(self):
        """The exact method gives 5.64e-3, from which a million paths stray by 6% once in 150,000 seeds."""
        curve = command("ccdf", program=self.tools / "fastfade", **MAIN_JOB)["results"]
        self.assertAlmostEqual(1, curve[60]["value"] / command("ccdf", **TABLE_ONE, at=2.4)["results"][0]["value"], delta=0.06)
        margin = command("margin", program=self.tools / "fastfade", **MARGIN)["results"]
        self.assertAlmostEqual(-65.5, margin[1]["value"], delta=0.1)

    def test_the_command_with_no_dotnet(self):
        def run(name, **keywords):
            return command(name, program=f"env -i {self.native}/bin/fastfade", **keywords)["results"]

        self.assert_prints_both(f"{run('ccdf', **MAIN_JOB)[60]['value']} {run('margin', **MARGIN)[1]['value']}")

    def test_the_benchmark_tool(self):
        """Each benchmark checks its own result."""
        for name in "Solvers/MillionPaths", "Links/ClarkeMargin":
            home = folder()
            shell(f"{self.tools}/fastfade-bench run --profile dry --filter {name} --out result.json", home)
            self.assertEqual([name], [each["name"] for each in json.loads((home / "result.json").read_text())["benchmarks"]])

    def test_the_c_library(self):
        found = f"$(PKG_CONFIG_PATH={self.native}/lib/pkgconfig pkg-config --cflags --libs fastfade)"
        self.assert_prints_both(shell(f"gcc -Wall -Wextra -Werror {ROOT}/tests/packages/two_jobs.c {found} && ./a.out", folder()))

    def test_the_wheel(self):
        home = folder()
        (home / "jobs.py").write_text(IN_PYTHON)
        self.assert_prints_both(shell(f"{self.python} jobs.py", home))


class BuiltHereTests(WaysIn, unittest.TestCase):
    feed, tools, native, python = FEED, WORK / "bin", WORK / "native", sys.executable


class GitUrlTests(WaysIn, unittest.TestCase):
    """These take what is committed. One level of x86-64 is enough to show it, and the wheel that is built here has all three."""

    @classmethod
    def setUpClass(cls):
        cls.clone, home = folder(), folder()
        cls.feed, cls.tools, cls.native, cls.python = home / "feed", home / "tools", home / "native", home / "bin/python"
        with open("/proc/cpuinfo") as cpu:
            level = dict(FASTFADE_LEVELS="3" if "avx2" in cpu.read().split() else "2")
        shell(f"git clone --quiet file://{ROOT} . && dotnet pack -c Release -o {cls.feed} --nologo -v quiet", cls.clone)
        shell(f"scripts/build-native {cls.native}", cls.clone, **level)
        for tool in "FastFade.Cli", "FastFade.Bench":
            shell(f"dotnet tool install {tool} --tool-path {cls.tools} --source {cls.feed}", home)
        shell(f"{sys.executable} -m venv --system-site-packages --without-pip .", home)
        url = f"git+file://{ROOT}#subdirectory=bindings/python"
        shell(f"{cls.python} -m pip install --no-index --no-build-isolation --no-cache-dir '{url}'", home, **level)

    def test_the_wheel_is_the_one_that_pip_built(self):
        place = shell(f"{self.python} -c 'import fastfade; print(fastfade.__file__)'")
        self.assertTrue(place.startswith(f"{self.python.parents[1]}/"), place)

    def test_the_readmes_main_job_runs_in_the_clone_and_as_the_tool(self):
        job = examples("sh", [ROOT / "README.md"])[0].strip() + " --format csv"
        in_clone = shell(job, self.clone)
        self.assertEqual(101, len(in_clone.split()))
        self.assertEqual(in_clone, shell("fastfade " + job.split(" -- ")[1]))
