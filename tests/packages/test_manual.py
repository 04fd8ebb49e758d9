"""Every example of the manual runs. A block marked `console` installs or launches something, and has a test of its own."""
import re
import sys
import unittest
from pathlib import Path
from xml.etree import ElementTree

import fastfade
import numpy as np
from support import NATIVE_FIRST, PAGES, ROOT, examples, folder, new_project, shell
from worked_examples import first_line_not_printed, worked


class ManualTests(unittest.TestCase):
    def assert_shows(self, shown, printed):
        self.assertTrue(printed)
        self.assertIsNone(first_line_not_printed(shown, printed), printed)

    def test_the_commands_of_each_page_run_in_order_and_print_what_it_shows(self):
        """The README's two that begin with dotnet are the main job, which runs in a clone, and these tests' parent.

        They run on the command with no .NET, since code that its compiler left out would show nowhere else.
        """
        for page in PAGES:
            home = folder()
            for example, shown in worked("sh", page):
                if not example.startswith("dotnet "):
                    with self.subTest(example):
                        self.assert_shows(shown, shell(example, home, PATH=NATIVE_FIRST))

    def test_each_page_has_an_example_with_its_output(self):
        for page in ROOT.glob("docs/**/*.md"):
            self.assertTrue(any(shown for kind in ("sh", "python", "csharp") for _, shown in worked(kind, page)), page)

    def test_output_that_differs_would_be_found(self):
        printed = "method  exact\n0.02  9.076868e-03  9.2e-12\n"
        self.assertIsNone(first_line_not_printed("method exact\n...\n0.02 9.076867e-03 8.8e-12", printed))
        for wrong in "method  mc", "0.02  9.078000e-03  9.2e-12", "0.02  9.076868e-03  9.2e-11":
            self.assertEqual(wrong, first_line_not_printed(wrong, printed))

    def test_the_python_examples_run_with_no_dotnet(self):
        self.assertNotIn(ROOT, Path(fastfade.__file__).parents)
        self.assertGreater(len(examples("python")), 1)
        for example, shown in (each for page in PAGES for each in worked("python", page)):
            script = folder() / "example.py"
            script.write_text(example)
            self.assert_shows(shown, shell(f"env -i {sys.executable} example.py", script.parent))

    def test_the_csharp_examples_run(self):
        """They are one program, so the types that an example declares at its end go after all the statements."""
        blocks = [each for page in PAGES for each in worked("csharp", page)]
        parts = [code.partition("\nreadonly struct ") for code, _ in blocks]
        statements = "".join(f'{{\n{code}}}\nConsole.WriteLine("#");\n' for code, _, _ in parts)
        project = new_project("using System.Numerics;\n" + statements + "".join(keyword + rest for _, keyword, rest in parts))
        shell(examples("sh", [ROOT / "docs/guide/fit.md"])[0], project)
        for (_, shown), printed in zip(blocks, shell("dotnet run -c Release", project).split("#\n")[:-1], strict=True):
            self.assertRegex(printed, r"\d")
            self.assert_shows(shown, printed)

    def test_the_link_simulator_loses_the_share_that_its_receiver_should(self):
        """Its 19,000 fades give that share to 1%, so a seed is off by 4.5% once in 150,000."""
        source = (ROOT / "samples/link-simulator/Program.cs").read_text()
        printed = shell("dotnet run -c Release", new_project(source.replace("using FastFade;\n", "")))
        snr, mean_snr = np.arange(0.005, 40, 0.01), 10**2.5
        expected = 0.01 * np.sum((1 - (1 - np.exp(-snr) / 2)**256) * np.exp(-snr / mean_snr) / mean_snr)
        packets, lost = map(int, re.search(r"Of (\d+) packets, (\d+)", printed).groups())
        self.assertAlmostEqual(1, lost / packets / expected, delta=0.045)

    def test_the_notebook_goes_from_a_log_to_the_margins_of_its_true_channel(self):
        home = folder()
        printed = shell(f"{sys.executable} {ROOT}/samples/notebook/margin_against_speed.py", home)
        speeds, margins = np.array(re.findall(r"(\d+) km/h needs a margin of (\S+)", printed), float).T
        true = fastfade.margin(
            model="rice", k_factor=2, speed_kmh=speeds, carrier_ghz=0.9, sample_period=0.001, at=0.003, mean_time_between=3600)
        np.testing.assert_allclose(-true["threshold-db"].value, margins, atol=1)
        self.assertEqual("svg", ElementTree.parse(home / "margin-against-speed.svg").getroot().tag[-3:])

    def test_the_papers_figures_are_remade(self):
        home = folder()
        shell(f"{sys.executable} {ROOT}/samples/figures/ben_amar_2025.py . --paths 2e4", home)
        self.assertEqual(["svg"] * 13, [ElementTree.parse(file).getroot().tag[-3:] for file in home.iterdir()])

    def test_links_lead_to_files_and_headings(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=str(page.relative_to(ROOT)), link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings])
