"""`siwr sketches`."""

from __future__ import annotations

from argparse import Namespace

from siwr._base.text import read_text
from siwr._cli.output import format_table, terminal_columns
from siwr._library.bundled import bundled_names, bundled_text
from siwr._library.choice import BUILT_IN, is_bundled, load_sketch
from siwr._library.own import own_file, own_sketches


def run(arguments: Namespace) -> int:
    if arguments.name is not None:
        name = arguments.name.lower()
        path = None if is_bundled(name) else own_file(name)
        print(read_text(path) if path else BUILT_IN.get(name) or bundled_text(name), end="")
        return 0
    sketches = [*own_sketches(), *map(load_sketch, [*bundled_names(), *BUILT_IN])]
    rows = [(s.name, "-" if s.width is None else s.width, s.summary) for s in sketches]
    print(format_table([("name", "width", "summary"), *rows], numeric=[1], room=terminal_columns()))
    return 0
