"""Installs the Python package as a user would, far from the checkout. It takes the last commit."""

from harness import SOURCE, CommandTest, main

PROGRAM = """
import pathlib, numpy as np, simfloat as sf
ibm = sf.Arithmetic("ibm360-short")
folder = pathlib.Path(sf.__file__).parent
print(hex(ibm("0.1").to_bits()), (ibm.array(np.eye(3)) @ np.ones(3)).sum(),
      sf.converge(ibm, "2.05").k_computed, sf.Script.load("gallery:harmonic").run("binary16")[0]["n"],
      "site-packages" in folder.parts, (folder / "py.typed").exists(),
      (folder / "_core.pyi").exists())
"""
OFFLINE = ["--no-index", "--no-build-isolation"]


class Wheel(CommandTest):
    def test_it_is_built_from_a_git_url_and_runs_where_it_is_installed(self):
        self.call("/usr/bin/python3", "-m", "venv", "--system-site-packages", "venv")
        self.call("venv/bin/pip", "wheel", *OFFLINE, "--no-deps", f"git+{SOURCE.as_uri()}")
        self.call("venv/bin/pip", "install", *OFFLINE, *self.directory.glob("simfloat_lab-*.whl"))
        self.assertEqual(
            self.call("venv/bin/python", "-I", "-c", PROGRAM).stdout,
            "0x40199999 3.0 27 513.0 True True True\n",
        )


if __name__ == "__main__":
    main()
