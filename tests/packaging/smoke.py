"""Tries an installed siwr as a new user would. It needs nothing but the package.

Run it with the Python that has siwr, from any folder.
"""

import json
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path

import siwr

CHECKOUT = Path(__file__).resolve().parents[2]
PACKAGE = Path(siwr.__file__).resolve().parent


def names(folder, pattern):
    return {path.relative_to(folder) for path in folder.glob(pattern) if path.is_file()}


def check_contents():
    assert PACKAGE != CHECKOUT / "python" / "siwr", "this is the checkout, not an install"
    for pattern in "sketches/*.sketch", "examples/**/*.pddl":
        assert names(PACKAGE, pattern) == names(CHECKOUT, pattern), pattern
    for pattern in "py.typed", "*.pyi", "**/*.py", "_report/*":
        assert names(PACKAGE, pattern) == names(CHECKOUT / "python" / "siwr", pattern), pattern
    about = metadata.metadata("siwr")
    assert (about["Version"], about["License-Expression"]) == (siwr.__version__, "MIT")
    assert any(file.name == "LICENSE" for file in metadata.files("siwr"))
    assert "-abi3-" in metadata.distribution("siwr").read_text("WHEEL")


def check_commands(folder):
    program = shutil.which("siwr", path=sysconfig.get_path("scripts"))

    def run(*words):
        return subprocess.check_output([program, *words], cwd=folder, text=True, timeout=120)

    domain, problem = (PACKAGE / "examples/barman" / f"{n}.pddl" for n in ("domain", "problem"))
    assert "Solution found." in run("example")
    assert "Sketch: barman" in run("solve", domain, problem, "--report", "report.html")
    assert "<script" in (folder / "report.html").read_text(encoding="utf-8")
    lines = run("solve", domain, problem, problem, "--jobs", "2", "--json", "--plan-dir", "plans")
    _, second = map(json.loads, lines.splitlines())
    assert "The plan is valid" in run("validate", domain, problem, second["plan_file"])
    assert json.loads(run("check", "barman", "--json"))["terminating"]


if __name__ == "__main__":
    check_contents()
    with tempfile.TemporaryDirectory() as scratch:
        check_commands(Path(scratch))
    print(f"siwr {siwr.__version__} works on Python {sys.version.split()[0]}, from {PACKAGE}")
