"""Puts the C library into the wheel. It is built here with the .NET SDK, unless FASTFADE_NATIVE names a finished build.

That build may be for another architecture, and the wheel is then tagged for it.
"""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]


class BuildWithLibraries(build_py):
    def run(self) -> None:
        shutil.rmtree(self.build_lib, ignore_errors=True)
        super().run()
        with tempfile.TemporaryDirectory() as scratch:
            native = os.environ.get("FASTFADE_NATIVE")
            if not native:
                if not shutil.which("dotnet"):
                    raise SystemExit("Building fastfade from source needs the .NET 10 SDK. A wheel needs none.")
                subprocess.run([ROOT / "scripts" / "build-native", scratch], check=True)
            built = Path(native or scratch) / "lib"
            package = ROOT / "bindings" / "python" if self.editable_mode else Path(self.build_lib)
            target = package / "fastfade" / "lib"
            target.mkdir(parents=True, exist_ok=True)
            for library in [built / "libfastfade.so.1", *built.glob("libfastfade-*.so")]:
                shutil.copy(library, target)
            shutil.copytree(built.parent / "share" / "doc" / "fastfade", target, dirs_exist_ok=True)


class WithNativeCode(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The libraries are loaded by ctypes, so the wheel depends on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        native = os.environ.get("FASTFADE_NATIVE")
        if not native:
            return "py3", "none", super().get_tag()[2]
        is_for_arm = (Path(native) / "lib" / "libfastfade-arm64.so").exists()
        return "py3", "none", "linux_aarch64" if is_for_arm else "linux_x86_64"


setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version", default=""),
    distclass=WithNativeCode,
    cmdclass={"build_py": BuildWithLibraries, "bdist_wheel": WheelForAnyPython},
)
