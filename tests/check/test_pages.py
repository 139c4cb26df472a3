import pytest

from support.docs import run_page


@pytest.mark.parametrize(("page", "blocks"), [("writing-a-sketch.md", 10), ("checking.md", 1)])
def test_the_examples_of_the_page_run_as_shown(page, blocks, tmp_path):
    assert run_page(f"docs/{page}", tmp_path) == blocks


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ echo one\ntwo",
        "console\n$ false",
        "console\n$ false\n$ echo $?\n2",
        "pycon\n>>> 1 + 1\n3",
        "python\nassert not 1 + 1",
    ],
)
def test_a_wrong_example_is_caught(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    with pytest.raises(AssertionError):
        run_page(page, tmp_path)
