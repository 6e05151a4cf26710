"""Has CMake build the compiled part of the Python package. pyproject.toml has the rest."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup  # type: ignore[import]
from setuptools.command.build_ext import build_ext  # type: ignore[import]

SOURCE = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if shutil.which("cmake") is None:
            sys.exit("SimFloat needs CMake and its libraries: run `apps/setup python` in a checkout")
        build = Path(self.build_temp).resolve()
        subprocess.run(
            [
                "cmake",
                "-S",
                SOURCE,
                "-B",
                build,
                f"-DPython3_EXECUTABLE={sys.executable}",
                "-DSIMFLOAT_PYTHON_PACKAGE=ON",
                "-DSIMFLOAT_COMMAND=OFF",
                "-DBUILD_TESTING=OFF",
            ],
            check=True,
        )
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        subprocess.run(
            ["cmake", "--build", build, "--target", "simfloat_python", "--parallel", jobs], check=True
        )
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python" / "simfloat" / target.name, target)


setup(
    version=re.findall(r"^  VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text(), re.M)[0],
    ext_modules=[Extension("simfloat._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build/wheel"}},
)
