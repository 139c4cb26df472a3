"""`siwr convert`."""

from __future__ import annotations

import os
from argparse import Namespace

from siwr._base.files import write_atomically
from siwr._base.text import read_text
from siwr._library.choice import is_bundled, load_sketch
from siwr._sketch.formats import parse_sketch, to_dlplan
from siwr._sketch.tokens import starts_with_parenthesis


def run(arguments: Namespace) -> int:
    if is_bundled(arguments.sketch) or not os.path.exists(arguments.sketch):
        sketch, is_dlplan = load_sketch(arguments.sketch), False
    else:
        given = read_text(arguments.sketch)
        sketch, is_dlplan = parse_sketch(given, arguments.sketch), starts_with_parenthesis(given)
    target = arguments.to or ("siwr" if is_dlplan else "dlplan")
    text = str(sketch) if target == "siwr" else to_dlplan(sketch)
    if arguments.output is None:
        print(text, end="")
    else:
        write_atomically(arguments.output, text)
    return 0
