import re
from pathlib import Path

import siwr
from siwr._library.bundled import bundled_names

PAGE = Path(__file__).parents[2] / "docs" / "library.md"


def test_the_page_lists_every_bundled_sketch_with_its_width():
    rows = re.findall(r"^\| `([\w-]+)` \| (\d+) \|", PAGE.read_text("utf-8"), re.MULTILINE)
    widths = [(name, str(siwr.load_sketch(name).width)) for name in bundled_names()]
    assert sorted(rows) == sorted(widths)
