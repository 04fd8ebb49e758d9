"""Every example of the manual runs. A block marked `console` installs or launches something, and has a test of its own."""
import re
import sys
import unittest
from pathlib import Path
from xml.etree import ElementTree

import fastfade
from support import PAGES, ROOT, examples, folder, new_project, shell


class ManualTests(unittest.TestCase):
    def test_the_commands_of_each_page_run_in_order(self):
        """The README's two that begin with dotnet are the main job, which runs in a clone, and these tests' parent."""
        for page in PAGES:
            home = folder()
            for example in examples("sh", [page]):
                if not example.startswith("dotnet "):
                    with self.subTest(example):
                        self.assertTrue(shell(example, home))

    def test_the_python_examples_run_with_no_dotnet(self):
        self.assertNotIn(ROOT, Path(fastfade.__file__).parents)
        self.assertGreater(len(examples("python")), 1)
        for example in examples("python"):
            script = folder() / "example.py"
            script.write_text(example)
            self.assertTrue(shell(f"env -i {sys.executable} example.py", script.parent), example)

    def test_the_csharp_examples_run(self):
        blocks = examples("csharp")
        project = new_project("".join(f'{{\n{block}}}\nConsole.WriteLine("#");\n' for block in blocks))
        shell(examples("sh", [ROOT / "docs/fit.md"])[0], project)
        printed = shell("dotnet run -c Release", project).split("#\n")[:-1]
        self.assertEqual([True] * len(blocks), [bool(re.search(r"\d", text)) for text in printed])

    def test_the_papers_figures_are_remade(self):
        home = folder()
        shell(f"{sys.executable} {ROOT}/samples/figures/ben_amar_2025.py . --paths 2e4", home)
        self.assertEqual(["svg"] * 13, [ElementTree.parse(file).getroot().tag[-3:] for file in home.iterdir()])

    def test_links_lead_to_files_and_headings(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings])
