"""The ways in that start from a git URL. They take what is committed."""
import sys
import unittest

from support import ROOT, examples, folder, shell


class SourceTests(unittest.TestCase):
    def test_the_readmes_main_job_runs_in_a_clone_and_as_the_tool(self):
        job = examples("sh", [ROOT / "README.md"])[0].strip() + " --format csv"
        in_clone = shell(f"git clone --quiet file://{ROOT} . && {job}", folder())
        self.assertEqual(101, len(in_clone.split()))
        self.assertEqual(in_clone, shell("fastfade " + job.split(" -- ")[1]))

    def test_pip_builds_from_a_git_url(self):
        """One level is enough to show it, and the wheel has all three."""
        home, url = folder(), f"git+file://{ROOT}#subdirectory=bindings/python"
        shell(f"{sys.executable} -m venv --system-site-packages --without-pip .", home)
        shell(f"bin/python -m pip install --no-index --no-build-isolation --no-cache-dir '{url}'", home, FASTFADE_LEVELS="2")
        output = shell("bin/python -c 'import fastfade; print(fastfade.__file__, fastfade.info().backend)'", home)
        self.assertRegex(output, f"^{home}/.* v128$")
