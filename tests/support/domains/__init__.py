"""Hypothesis strategies for small, solvable problems of the domains in examples/.

Each module's `tasks()` draws the text of a problem for examples/<module>/domain.pddl.
"""

from importlib import import_module
from pathlib import Path

EXAMPLES = Path(__file__).parents[3] / "examples"
NAMES = sorted(file.stem.replace("_", "-") for file in Path(__file__).parent.glob("[a-z]*.py"))
#: Those whose actions can all be written as `action` lines.
DESCRIBED = [name for name in NAMES if name != "openstacks"]
#: The domains for which siwr picks a variant of the sketch of their name.
PREFERRED = {
    "barman": "barman-stepwise",
    "childsnack": "childsnack-batch",
    "driverlog": "driverlog-stepwise",
    "floortile": "floortile-stepwise",
    "grid": "grid-tunnel",
    "schedule": "schedule-spray",
    "tpp": "tpp-fleet",
}


def domain_file(name):
    return EXAMPLES / name / "domain.pddl"


def tasks(name, **options):
    return import_module(f"{__name__}.{name.replace('-', '_')}").tasks(**options)
