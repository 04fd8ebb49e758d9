"""What the tests of the installed packages share."""
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = Path(os.environ["WORK"])
FEED = ROOT / "artifacts" / "packages"
VERSION = next(FEED.glob("FastFade.Core.*.nupkg")).stem.removeprefix("FastFade.Core.")
PAGES = [ROOT / "README.md", ROOT / "bindings/python/README.md", *sorted(ROOT.glob("docs/**/*.md"))]

# As the path, it puts the command that needs no .NET before the .NET tool.
NATIVE_FIRST = f"{WORK}/native/bin:{os.environ['PATH']}"

TABLE_ONE = dict(rate=1, start=(1, 1), threshold=0.5, horizon=4, steps=100)


def folder():
    return Path(tempfile.mkdtemp(dir=WORK))


def shell(command, cwd=WORK, **variables):
    """The output of a command that must succeed."""
    done = subprocess.run(["bash", "-ec", command], cwd=cwd, env=os.environ | variables, capture_output=True, text=True)
    if done.returncode != 0:
        raise AssertionError(f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def flags(**keywords):
    def text(value):
        return ",".join(map(str, value)) if isinstance(value, (list, tuple)) else value

    return " ".join(f"--{name.replace('_', '-')} {text(value)}" for name, value in keywords.items())


def command(name, cwd=WORK, program="fastfade", **keywords):
    return json.loads(shell(f"{program} {name} {flags(**keywords)} --format json", cwd))


def examples(language, pages=None):
    """The code blocks of one language in the manual."""
    return [block for page in pages or PAGES for block in re.findall(f"```{language}\n(.*?)```", page.read_text(), re.DOTALL)]


def new_project(code, feed=FEED):
    """The folder of a new console program that takes FastFade from the local feed."""
    project = folder()
    shell("dotnet new console --name app --output . --no-restore", project)
    (project / "Program.cs").write_text("using FastFade;\n" + code)

    # A cache of its own keeps an older FastFade of this version out, and this one out of the machine's cache.
    cache = Path(shell("dotnet nuget locals global-packages --list").split(": ")[1].strip())
    (project / "Directory.Build.props").write_text(f"""<Project>
        <PropertyGroup>
          <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
          <RestorePackagesPath>{folder()}</RestorePackagesPath>
          <RestoreFallbackFolders>{cache}</RestoreFallbackFolders>
          <InvariantGlobalization>true</InvariantGlobalization>
        </PropertyGroup>
        <ItemGroup><PackageReference Include="FastFade" Version="{VERSION}" /></ItemGroup>
      </Project>""")
    return project


def bits_of_the_command():
    """What bits.c and the C# program print too."""
    return [
        command("ccdf", **TABLE_ONE, method="mc", paths=100_001, seed=7, at=1)["results"][0]["value"],
        command("ccdf", **TABLE_ONE, at=3.83)["results"][0]["value"],
        command("tail", **TABLE_ONE, paths=30_000, seed=7, at=3.5)["results"][0]["value"],
    ]
