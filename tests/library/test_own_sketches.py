"""The folders that SIWR_SKETCHES names."""

import os

import pytest

import siwr
from siwr._library.bundled import bundled_text
from support.domains import EXAMPLES


@pytest.fixture
def folders(tmp_path, monkeypatch):
    first, second = tmp_path / "first", tmp_path / "second"
    first.mkdir()
    second.mkdir()
    monkeypatch.setenv("SIWR_SKETCHES", os.pathsep.join(map(str, (first, second))))
    return first, second


def save(folder, name, bundled="ferry"):
    text = bundled_text(bundled).replace(f"sketch {bundled}", f"sketch {name}")
    (folder / f"{name}.sketch").write_text(text)


def picked(name="ferry"):
    task = siwr.load_task(EXAMPLES / name / "domain.pddl", EXAMPLES / name / "problem.pddl")
    return siwr.solve(task).sketch.name


def test_the_first_that_fits_wins_over_the_bundled_ones(folders):
    assert picked() == "ferry"
    save(folders[1], "early")
    assert picked() == "early"
    save(folders[0], "late")
    save(folders[0], "for-another-domain", "spanner")
    assert (picked(), picked("miconic")) == ("late", "miconic")


def test_one_without_action_lines_is_picked_by_the_name_of_the_domain(folders):
    rules = "feature n = goal_count()\nrule n > 0 -> dec n\n"
    (folders[0] / "a.sketch").write_text(f"sketch elsewhere\n{rules}")
    assert picked() == "ferry"
    (folders[0] / "b.sketch").write_text(f"sketch ferry-learned\n{rules}")
    assert picked() == "ferry-learned"


def test_it_can_be_named_and_is_listed(folders, siwr_command):
    save(folders[1], "mine")
    assert siwr.load_sketch("mine").name == "mine"
    assert siwr_command("sketches").out.splitlines()[1].startswith("mine ")
    assert siwr_command("sketches", "mine").out == (folders[1] / "mine.sketch").read_text()


def test_a_broken_file_or_a_missing_folder_is_passed_over_with_a_warning(folders):
    (folders[0] / "broken.sketch").write_text("rule -> dec nothing\n")
    folders[1].rmdir()
    with pytest.warns(siwr.InputWarning) as caught:
        assert picked() == "ferry"
    messages = [str(warning.message) for warning in caught]
    assert "broken.sketch:1: unknown feature 'nothing'" in messages[0]
    assert "second: No such file or directory" in messages[1]
