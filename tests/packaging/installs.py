"""Builds the distributions, and tries each way to install siwr. See `make test-dist`."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
DIST = CHECKOUT / "dist"


def run(*command, folder):
    # The checkout's target folder has the dependencies compiled already.
    environment = {"CARGO_TARGET_DIR": str(CHECKOUT / "target"), **os.environ}
    environment.pop("PYTHONPATH", None)
    subprocess.run(command, cwd=folder, env=environment, check=True)


def only(folder, pattern):
    [path] = folder.glob(pattern)
    return path


def build(scratch):
    """The wheel is built from the sdist, which proves that nothing is missing there."""
    maturin = sys.executable, "-m", "maturin"
    shutil.rmtree(DIST, ignore_errors=True)
    run(*maturin, "sdist", "--out", DIST, folder=CHECKOUT)
    # With -m the files are new, so Cargo cannot take an earlier build for theirs.
    run("tar", "-xmf", only(DIST, "*.tar.gz"), folder=scratch)
    run(*maturin, "build", "--release", "--out", DIST, folder=only(scratch, "siwr-*"))


def try_install(source, python, scratch):
    requirement = {
        "wheel": lambda: ["--only-binary", ":all:", only(DIST, "*.whl")],
        "sdist": lambda: ["--no-cache-dir", only(DIST, "*.tar.gz")],
        "git": lambda: ["--no-cache-dir", f"git+{CHECKOUT.as_uri()}"],
    }[source]()
    run(python, "-m", "venv", "clean", folder=scratch)
    installed = scratch / "clean" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    run(installed, "-m", "pip", "install", "--quiet", *requirement, folder=scratch)
    run(installed, Path(__file__).resolve().with_name("smoke.py"), folder=scratch)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="+", choices=["build", "wheel", "sdist", "git"])
    parser.add_argument("--python", default=sys.executable, help="install for this interpreter")
    arguments = parser.parse_args()
    for step in arguments.steps:
        with tempfile.TemporaryDirectory() as scratch:
            if step == "build":
                build(Path(scratch))
            else:
                try_install(step, arguments.python, Path(scratch))


if __name__ == "__main__":
    main()
