"""The command that needs no .NET behaves as the .NET tool does."""
import signal
import subprocess
import time
import unittest

from support import NATIVE_FIRST, TABLE_ONE, WORK, flags, folder, shell

NATIVE = WORK / "native/bin/fastfade"
WINDOW = flags(**TABLE_ONE)


class NativeCommandTests(unittest.TestCase):
    def assert_alike(self, script):
        self.assertEqual(shell(script, folder()), shell(script, folder(), PATH=NATIVE_FIRST))

    def test_its_help_version_and_refusals_are_the_tools(self):
        self.assertEqual(f"{NATIVE}\n", shell("command -v fastfade", PATH=NATIVE_FIRST))
        self.assert_alike("fastfade; fastfade --version; fastfade margin --help; fastfade ccdf --rate é 2>&1 || echo $?")

    def test_each_kind_of_plot_is_the_tools(self):
        self.assert_alike(f"""
            fastfade ccdf {WINDOW} --method mc --paths 1e4 --plot 1.svg >/dev/null
            fastfade fades --rate 100 --threshold-db -10 --sample-period 0.001 --plot 2.svg >/dev/null
            fastfade margin --horizon 4 --steps 20 --at 1 --probability 0.01 --sweep rate=1,2 --plot 3.svg >/dev/null
            fastfade simulate --rate 100 --horizon 5 --steps 5000 --out lög.csv --plot 4.svg >/dev/null
            fastfade fit lög.csv --plot 5.svg >/dev/null
            cat 1.svg 2.svg 3.svg 4.svg 5.svg""")

    def test_a_link_to_it_finds_the_library(self):
        self.assertIn("version", shell(f"ln -s {NATIVE} other && ./other info", folder()))

    def test_a_cpu_that_it_cannot_serve_is_an_error(self):
        self.assertRegex(shell(f"{NATIVE} info 2>&1 || echo $?", FASTFADE_MAX_LEVEL="1"), "^error: FASTFADE_MAX_LEVEL .*\n1\n")

    def test_a_signal_leaves_no_unfinished_file(self):
        """A background job inherits an ignored SIGINT, so the child gets the default back. It must never run on."""
        for stop in signal.SIGINT, signal.SIGTERM:
            home = folder()
            command = [NATIVE, *"apply - --rate 1 --sample-rate-mhz 1 --out a.cf32".split()]
            with open("/dev/zero") as zeros:
                running = subprocess.Popen(
                    command, cwd=home, stdin=zeros, stderr=subprocess.DEVNULL,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            self.addCleanup(running.kill)
            while running.poll() is None and not any(home.iterdir()):
                time.sleep(0.01)
            running.send_signal(stop)
            self.assertIn(running.wait(60), (1, -stop, 128 + stop))
            self.assertEqual([], [*home.iterdir()])
