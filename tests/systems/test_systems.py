"""One job gives one answer on x64 Linux, Arm64 Linux and Windows. Every file lies in a folder with a space in its name."""
import json
import math
import os
import re
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parents[2]
WORK = Path(os.environ["WORK"])
QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]

# Under qemu the runtime can neither map its code twice nor reserve its usual 256 GB of addresses.
UNDER_QEMU = dict(DOTNET_EnableWriteXorExecute="0", DOTNET_GCHeapHardLimit="0x40000000")

# Wine 8 now and then fails to pause a thread for a garbage collection. With 1 GB for new objects, these jobs need none.
UNDER_WINE = dict(WINEDLLOVERRIDES="mscoree=n,b;mshtml=", DOTNET_GCgen0size="0x40000000")
SYSTEMS = {
    "linux-x64": ([WORK / "linux-x64/fastfade"], {}),
    "linux-arm64": ([*QEMU, WORK / "linux-arm64/fastfade"], UNDER_QEMU),
    "win-x64": (["wine", WORK / "win-x64/fastfade.exe"], UNDER_WINE),
}

TABLE_ONE = "--rate 1 --start 1,1 --threshold 0.5 --horizon 4"
RICE = "--model rice --k-factor 4 --rate 100 --horizon 0.02 --steps 20"
LINK = "--speed-kmh 9 --carrier-ghz 3 --horizon 0.01 --steps 10"


def new_folder():
    return Path(tempfile.mkdtemp(prefix="my results ", dir=WORK))


def attempt(system, words, *paths, cwd=WORK):
    """No shell takes part, so a pattern reaches the command as it does from Windows' own shells."""
    program, variables = SYSTEMS[system]
    return subprocess.run(
        [*program, *words.split(), *paths],
        cwd=cwd, env=os.environ | variables, capture_output=True, encoding="utf-8", timeout=600)


def run(system, words, *paths, cwd=WORK):
    done = attempt(system, words, *paths, "--format", "json", cwd=cwd)
    if done.returncode != 0:
        raise AssertionError(f"On {system}, '{words}' exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return json.loads(done.stdout)


def named(system, path):
    """A whole path, as that system spells it."""
    return "Z:" + str(path).replace("/", "\\") if system == "win-x64" else str(path)


def on_each(work):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(work, SYSTEMS))


class CommandTests(unittest.TestCase):
    def assert_rows_agree(self, outputs, tolerance):
        expected, *others = [[row["value"] for row in output["results"]] for output in outputs]
        self.assertTrue(any(expected))
        for values in others:
            self.assertEqual(len(expected), len(values))
            for one, other in zip(expected, values):
                self.assertTrue(math.isclose(one, other, rel_tol=tolerance), f"{other} is not {one}")

    def test_each_build_runs_on_its_own_system(self):
        for system, output in zip(SYSTEMS, on_each(lambda system: run(system, "info"))):
            self.assertIn(system, output["runtime"])

    def test_the_readmes_main_job_has_the_same_bits(self):
        job = re.search(r"FastFade\.Cli -- (.*)", (ROOT / "README.md").read_text())[1]
        x64, arm, windows = on_each(lambda system: run(system, job))
        self.assertEqual((1_000_000, 100), (x64["paths"], len(x64["results"])))
        self.assertEqual(x64["results"], arm["results"])
        self.assertEqual(x64["results"], windows["results"])

    def test_each_question_has_the_same_answer(self):
        """The system's exp and log feed these. A search may stop at another point within its own tolerance."""
        for words, tolerance in [
            (f"ccdf {RICE} --threshold-db -5 --quantity longest", 1e-12),
            (f"ccdf {TABLE_ONE} --at 1", 1e-10),
            ("ccdf --model nakagami --m 1.5 --rate 1 --threshold 0.7 --horizon 2 --steps 10 --method mc --paths 1e4", 0),
            (f"tail {TABLE_ONE} --steps 40 --at 3.5 --paths 2e4", 1e-12),
            (f"tail {LINK} --threshold 0.01 --quantity longest --at 0.003 --paths 2e4", 1e-12),
            (f"tail {LINK} --threshold 0.3 --at 0.006 --paths 3e5", 1e-12),
            (f"moments {TABLE_ONE} --steps 100", 1e-12),
            (f"gradient {RICE} --threshold-db -5", 1e-10),
            ("margin --rate 100 --horizon 0.02 --steps 20 --quantity longest --at 0.003 --probability 1e-6", 1e-8),
            (f"optimize {TABLE_ONE} --steps 20 --wrt power --target-mean 0.5", 1e-8),
        ]:
            with self.subTest(words):
                self.assert_rows_agree(on_each(lambda system: run(system, words)), tolerance)

    def test_a_trace_is_written_fitted_and_drawn(self):
        def work(system):
            place = new_folder()
            log, plot = named(system, place / "a log.csv"), named(system, place / "a plot.svg")
            run(system, "simulate --rate 100 --horizon 2 --steps 2000 --out", log)
            fit = run(system, "fit", log, "--plot", plot)
            self.assertIn("<svg", (place / "a plot.svg").read_text())
            return fit

        self.assert_rows_agree(on_each(work), 1e-6)

    def test_a_links_paths_have_the_same_bits(self):
        """Both generators: a whole window's factor, and a long trace's autoregression and filter."""
        link = "--model rice --k-factor 2 --los-doppler-hz 7 --branches 2 --branch-correlation 0.3 --shadowing-db 6"

        def work(system):
            place = new_folder()
            run(system, f"simulate {link} --spectrum clarke --doppler-hz 25 --horizon 0.1 --steps 100 --out a.npy", cwd=place)
            run(system, f"simulate {link} --spectrum=-10,0,0,1,25,0.5 --horizon 12 --steps 1500 --out b.npy", cwd=place)
            return (place / "a.npy").read_bytes() + (place / "b.npy").read_bytes()

        x64, arm, windows = on_each(work)
        self.assertGreater(len(x64), 2 * 16 * 1600)
        self.assertTrue(x64 == arm == windows)

    def test_shards_from_all_three_merge_on_each(self):
        place, job = new_folder(), f"ccdf {TABLE_ONE} --steps 100 --method mc --paths 30001"
        for index, system in enumerate(SYSTEMS):
            done = attempt(system, f"{job} --shard {index}/3 --out", named(system, place / "part-{shard}.json"))
            self.assertEqual(0, done.returncode, done.stderr)
        whole = run("linux-x64", job)
        for merged in on_each(lambda system: run(system, "merge", named(system, place / "part-*.json"))):
            self.assertEqual(whole["results"], merged["results"])

    def test_windows_keeps_an_input_that_is_named_in_another_case(self):
        place = new_folder()
        run("linux-x64", "simulate --rate 100 --horizon 2 --steps 2000 --out log.csv", cwd=place)
        before = (place / "log.csv").read_bytes()
        done = attempt("win-x64", "fit log.csv --out LOG.CSV", cwd=place)
        self.assertEqual(2, done.returncode, done.stderr)
        self.assertEqual(before, (place / "log.csv").read_bytes())

    def test_windows_writes_to_a_unc_path(self):
        """Wine takes a share from a link in its prefix, so no network takes part."""
        place, server = new_folder(), WORK / "wine/dosdevices/unc/server"
        server.mkdir(parents=True)
        (server / "share").symlink_to(place)
        run("win-x64", "simulate --rate 100 --horizon 2 --steps 2000 --out", r"\\server\share\log.csv")
        self.assertEqual(2001, len((place / "log.csv").read_text().splitlines()))


class ArmLibraryTests(unittest.TestCase):
    @staticmethod
    def output_of(source, library, compiler, launcher):
        program, prefix = new_folder() / "program", ROOT / "artifacts" / library
        found = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lfastfade"]
        subprocess.run([compiler, ROOT / source, "-o", program, *found], check=True)
        return subprocess.check_output([*launcher, program], env=os.environ | UNDER_QEMU, text=True)

    def on_both(self, source):
        x64 = self.output_of(source, "native", "gcc", [])
        return x64, self.output_of(source, "native-aarch64", "aarch64-linux-gnu-gcc", QEMU)

    def test_the_c_sample_prints_the_same(self):
        x64, arm = self.on_both("samples/c/outage.c")
        self.assertIn("P(Z > 0.08)", x64)
        self.assertEqual(re.findall(r"P\(Z.*", x64), re.findall(r"P\(Z.*", arm))

    def test_the_c_library_gives_the_same_numbers(self):
        (_, *x64), (backend, *arm) = [output.split() for output in self.on_both("tests/packages/bits.c")]
        self.assertEqual(("v128", x64[0]), (backend, arm[0]))
        for one, other in zip(x64[1:], arm[1:], strict=True):
            self.assertTrue(math.isclose(float(one), float(other), rel_tol=1e-12))

    def test_the_command_with_no_dotnet_counts_the_same(self):
        job = "ccdf --method mc --paths 1e4 --rate 1 --threshold 0.5 --horizon 4 --steps 100 --format csv".split()
        x64 = subprocess.check_output([ROOT / "artifacts/native/bin/fastfade", *job])
        on_arm = [*QEMU, ROOT / "artifacts/native-aarch64/bin/fastfade", *job]
        self.assertEqual(x64, subprocess.check_output(on_arm, env=os.environ | UNDER_QEMU))

    def test_the_wheel_holds_that_library(self):
        with ZipFile(next(ROOT.glob("artifacts/python/*-manylinux_2_*_aarch64.whl"))) as wheel:
            libraries = {Path(name).name: wheel.read(name) for name in wheel.namelist() if ".so" in name}
        self.assertEqual({"libfastfade.so.1", "libfastfade-arm64.so"}, libraries.keys())
        for name, content in libraries.items():
            self.assertEqual((ROOT / "artifacts/native-aarch64/lib" / name).read_bytes(), content)
