"""The report as a file, and, where Chromium is installed, as the browser builds it."""

import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest

import siwr
from siwr._report import format_report
from siwr._sketch.tokens import quote
from siwr.features import goal_count

HOSTILE = "</script><!--<img/src=x/onerror=alert(1)>&amp;'\"{}"


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.texts, self._inside = [], set(), [], None
        self.feed(source)
        self.text = " ".join(" ".join(self.texts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)
        self._inside = "data" if ("id", "data") in attributes else tag

    def handle_endtag(self, tag):
        self._inside = None

    def handle_data(self, text):
        if self._inside == "data":
            self.data = json.loads(text)
        elif self._inside not in ("script", "style"):
            self.texts.append(text)


@pytest.fixture
def report(lamps, siwr_command):
    def write(*words, code=0):
        assert siwr_command("solve", *lamps, "--report", "r.html", *words)[::2] == (code, "")
        return Path("r.html").read_text(encoding="utf-8")

    return write


@pytest.fixture
def in_browser(tmp_path):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if browser is None:
        pytest.skip("Chromium is not installed")

    def build(source):
        file = tmp_path / "shown.html"
        file.write_text(source, encoding="utf-8")
        flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
        command = [browser, *flags, f"--user-data-dir={tmp_path / 'profile'}", file.as_uri()]
        return Page(subprocess.check_output(command, encoding="utf-8", timeout=120))

    return build


def test_a_solved_task(report):
    page = Page(report())
    assert "hall in lamps solved search siw-r plan length 4 subproblems 2" in page.text
    assert "first {¬started} ↦ {started, left↓, way?} 1 1 0" in page.text
    assert "feature left = count(dark)" in page.text
    assert [each["values"] for each in page.data["features"]] == [[2, 1, 0], [0, 1, 1], [0, 2, -1]]
    assert page.data["actions"] == [["(switch a)"], ["(move a b)", "(move b c)", "(switch c)"]]


def test_the_page_refers_to_nothing_outside(report):
    source = report()
    assert not Page(source).attributes & {"src", "href"}
    assert not re.search(r"https?:|url\(|@import", source)


def test_a_failure_shows_its_place(report):
    text = Page(report("--max-width", "0", code=12)).text
    assert "Where it stuck Stuck in subproblem 2, after 1 action" in text
    assert "first does not apply, since started = true more applies" in text
    assert "The way there: (switch a)" in text


def test_a_limit_while_reading(report):
    assert "hall.pddl out of time" in Page(report("--time-limit", "0", code=23)).text


def test_an_unsolvable_task_and_an_empty_plan(report):
    hall = Path("hall.pddl").read_text()
    Path("hall.pddl").write_text(hall.replace("(on c)", "(next c a)"))
    assert "the goal needs (next c a)" in Page(report(code=11)).text
    Path("hall.pddl").write_text(hall.replace("(on a) (on c)", "(at a)"))
    assert "solved search siw-r plan length 0" in Page(report()).text


def test_the_goal_without_a_rule(report):
    assert Page(report("--sketch", "none")).data["rules"] == ["(goal)"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--report", "absent/r.html"], "its folder does not exist"),
        (["--report", "./hall.pddl"], "the report would overwrite the problem"),
        (["--report", "light.sketch"], "the report would overwrite the sketch"),
        (["--plan-file", "domain.pddl"], "the plan file would overwrite the domain"),
        (["--report", "out", "--plan-file", "out"], "the report would overwrite the plan file"),
    ],
)
def test_a_bad_output_is_refused_before_the_search(lamps, siwr_command, words, message):
    before = {file: file.read_text() for file in Path().iterdir()}
    code, output, errors = siwr_command("solve", *lamps, *words)
    assert (code, output) == (36, "search exit code: 36\n")
    assert message in errors
    assert {file: file.read_text() for file in Path().iterdir()} == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is full")
def test_the_plan_outlives_a_report_that_cannot_be_written(lamps, siwr_command):
    code, output, errors = siwr_command("solve", *lamps, "--report", "/dev/full")
    assert code == 36
    assert "(switch c)" in output
    assert "/dev/full: cannot write" in errors


def hostile_page():
    name = quote(HOSTILE)
    sketch = siwr.parse_sketch(f"""
sketch {name}
summary {name}
feature {name} = count({name}[0])
rule {name}: {name} > 0 -> dec {name}
""")
    values = {HOSTILE: 0}
    subproblem = siwr.Subproblem(HOSTILE, 0, [HOSTILE], {HOSTILE: 1}, values, 1, 1)
    result = siwr.Result(
        siwr.Status.STUCK,
        sketch,
        subproblems=[subproblem],
        statistics=siwr.Statistics(2, 2, 0, 0),
        reason=HOSTILE,
        final_values=values,
        notes=[HOSTILE],
    )
    return format_report(result, None, HOSTILE)


def test_names_stay_text():
    page = Page(hostile_page())
    assert "img" not in page.tags
    assert page.tags.count("script") == 2
    assert f"{{{HOSTILE}>0}}" in page.text
    assert page.data["actions"] == [[HOSTILE]]


def test_names_stay_text_in_the_browser(in_browser):
    page = in_browser(hostile_page())
    assert "img" not in page.tags
    assert f"1 {HOSTILE} 0 1 1 1 {HOSTILE} 1 → 0 {HOSTILE}" in page.text


def test_a_long_plan_makes_a_small_document(in_browser):
    total = 30_000
    subproblems = [
        siwr.Subproblem("r1", 0, [f"(do {n})"], {"n": total - n}, {"n": total - n - 1}, 1, 1)
        for n in range(total)
    ]
    sketch = siwr.Sketch({"n": goal_count()}, ["-> dec n"])
    statistics = siwr.Statistics(total, total, 0, 0)
    result = siwr.Result(siwr.Status.SOLVED, sketch, [], total, subproblems, statistics)
    page = in_browser(format_report(result, None, "long"))
    assert "50 of 30,000" in page.text
    assert "(do 49)" in page.text
    assert "path" in page.tags
    assert len(page.tags) < 1000
