"""Hypothesis strategies for small, solvable problems of the domains in examples/.

Each module's `tasks()` draws the text of a problem for examples/<module>/domain.pddl.
"""

from importlib import import_module
from pathlib import Path

EXAMPLES = Path(__file__).parents[3] / "examples"
NAMES = sorted(file.stem for file in Path(__file__).parent.glob("[a-z]*.py"))
#: The domains for which siwr picks a finer sketch than the one of their name.
PREFERRED = {"floortile": "floortile-stepwise", "grid": "grid-reach"}


def domain_file(name):
    return EXAMPLES / name / "domain.pddl"


def tasks(name, **options):
    return import_module(f"{__name__}.{name}").tasks(**options)
