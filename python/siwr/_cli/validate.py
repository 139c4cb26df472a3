"""`siwr validate`."""

from __future__ import annotations

from argparse import Namespace

from siwr._base.text import counted
from siwr._cli.inputs import File, one_file
from siwr._cli.output import print_json
from siwr._pddl import load_task
from siwr._validate.validation import validate


def run(arguments: Namespace) -> int:
    task = load_task(File(one_file(arguments.domain)), File(one_file(arguments.problem)))
    validation = validate(task, File(one_file(arguments.plan)))
    if arguments.json:
        print_json({key: value for key, value in vars(validation).items() if value is not None})
    elif validation:
        print(f"The plan is valid: {counted(validation.length, 'step')}, cost {validation.cost}.")
    else:
        print(f"The plan is invalid: {validation.reason}")
    return 0 if validation else 1
