"""The pages that belong to no one part of siwr."""

import re

import pytest

import siwr
from support.docs import ROOT, run_page

PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "benches" / "README.md",
    *sorted((ROOT / "docs").glob("*.md")),
]


@pytest.mark.parametrize(
    ("page", "blocks"),
    [
        ("README.md", 3),
        ("docs/learning.md", 2),
        ("docs/library.md", 1),
        ("docs/pddl.md", 2),
        ("docs/programs.md", 7),
        ("docs/python-api.md", 3),
        ("docs/search.md", 2),
        ("docs/seeing.md", 4),
    ],
)
def test_the_examples_of_the_page_run_as_shown(page, blocks, tmp_path):
    assert run_page(page, tmp_path) == blocks


def test_every_public_name_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [name for name in siwr.__all__ if not re.search(rf"[`.]{name}[`(]", manual)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
