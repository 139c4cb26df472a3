import re
from pathlib import Path

import siwr
from siwr._library.bundled import bundled_names, pick
from support import domains

PAGE = Path(__file__).parents[2] / "docs" / "library.md"


def test_the_table_says_what_the_files_say():
    picked = {pick(siwr.load_domain(domains.domain_file(name))).name for name in domains.NAMES}
    expected = [
        (each.name, str(each.width), "yes" if each.name in picked else "no", each.summary)
        for each in map(siwr.load_sketch, bundled_names())
    ]
    rows = re.findall(
        r"^\| `(.*)` \| (.*) \| (.*) \| (.*) \|$", PAGE.read_text("utf-8"), re.MULTILINE
    )
    assert rows == expected
