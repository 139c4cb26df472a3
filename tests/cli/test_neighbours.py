"""Downward Lab, containers, notebooks, and the files around a user's script."""

import os
import subprocess
import sys

import pytest

import siwr
from engine.hand_tasks import corridor, switches, trap
from siwr._base.memory import MIB, _limited_cgroups, _room_in_cgroup
from support.docs import ROOT
from support.processes import PATIENCE, SIWR, only_linux


@pytest.mark.parametrize(
    ("task", "flags", "error"),
    [
        (corridor(), [], "success"),
        (corridor(goal="(at cellar)"), [], "search-unsolvable"),
        (trap(), ["--search", "siw-r"], "search-unsolved-incomplete"),
        (corridor(), ["--memory-limit", 1], "search-out-of-memory"),
        (corridor(), ["--time-limit", 0], "search-out-of-time"),
    ],
)
def test_labs_own_parsers_read_every_ending(siwr_command, files, tmp_path, task, flags, error):
    pytest.importorskip("lab")
    from downward.parsers.exitcode_parser import ExitcodeParser
    from downward.parsers.single_search_parser import SingleSearchParser
    from lab.tools import Properties

    run = siwr_command("solve", *files(task), *flags)
    (tmp_path / "run.log").write_text(run.out)
    (tmp_path / "driver.log").write_text(f"planner exit code: {run.code}\n")
    properties = Properties()
    properties.update(limit_search_time=1800, limit_search_memory=4096)
    for parser in (ExitcodeParser(), SingleSearchParser()):
        parser.parse(tmp_path, properties)
    assert (properties["error"], properties.get("unexplained_errors", [])) == (error, [])
    assert properties.get("plan_length") == (3 if error == "success" else None)


@only_linux
def test_the_end_of_the_cpu_time_is_out_of_time(files):
    import resource

    done = subprocess.run(
        [*SIWR, "solve", *files(switches(300)), "--sketch", "none"],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, 20)),
    )
    assert (done.returncode, "search exit code: 23" in done.stdout) == (23, True)


@pytest.mark.parametrize(
    ("line", "folder", "limit", "held"),
    [
        ("0::/jobs/one", "jobs", "memory.max", "anon"),
        ("4:memory:/docker/abc", "memory", "memory.limit_in_bytes", "total_rss"),
    ],
)
def test_the_memory_limit_of_a_cgroup_is_seen(tmp_path, line, folder, limit, held):
    (tmp_path / "groups").write_text(f"1:cpu:/other\n{line}\n")
    assert _room_in_cgroup(tmp_path / "groups", tmp_path) == sys.maxsize
    (tmp_path / folder).mkdir()
    (tmp_path / folder / limit).write_text(f"{500 * MIB}\n")
    (tmp_path / folder / "memory.stat").write_text(f"file {300 * MIB}\n{held} {100 * MIB}\n")
    _limited_cgroups.cache_clear()
    assert _room_in_cgroup(tmp_path / "groups", tmp_path) == 400 * MIB
    (tmp_path / folder / "memory.stat").write_text(f"{held} {450 * MIB}\n")
    assert _room_in_cgroup(tmp_path / "groups", tmp_path) == 50 * MIB


def test_a_pddl_py_beside_the_script_does_no_harm_and_the_cache_is_private(files, tmp_path):
    files(corridor())
    (tmp_path / "pddl.py").write_text("raise SystemExit('the wrong pddl')")
    script = (
        "import siwr; print(len(siwr.solve(siwr.load_task('domain.pddl', 'problem.pddl')).plan))"
    )
    (tmp_path / "script.py").write_text(script)
    environment = os.environ | {"SIWR_CACHE": str(tmp_path / "cache")}
    output = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, env=environment)
    assert output.strip() == b"3"
    if sys.platform != "win32":
        assert {path.stat().st_mode & 0o077 for path in (tmp_path / "cache").iterdir()} == {0}


def test_a_notebook_shows_a_results_report_and_a_sketchs_rules():
    result = siwr.solve(siwr.load_task(*corridor()))
    assert result._repr_html_().startswith("<iframe")
    assert "(go r0 r1)" in result._repr_html_()
    assert "goals_left &gt; 0" in result.sketch._repr_html_()


def test_a_plain_run_imports_none_of_the_slow_modules(tmp_path):
    ferry = [str(ROOT / "examples/ferry" / name) for name in ("domain.pddl", "problem.pddl")]
    script = (
        "import sys; before = set(sys.modules); from siwr._cli import main; "
        f"main(['solve', *{ferry!r}]); print(*set(sys.modules) - before)"
    )
    environment = os.environ | {"SIWR_CACHE": str(tmp_path / "cache")}
    first, second = (
        set(
            subprocess.check_output(
                [sys.executable, "-c", script], env=environment, text=True
            ).split()
        )
        for _ in range(2)
    )
    assert {"lark", "siwr._library.fit.find"} <= first
    assert not second & {"lark", "siwr._library.fit.find", "dataclasses", "typing", "pathlib"}
