import pytest

HEADER = (
    "planner,domain,task,status,wall_seconds,cpu_seconds,peak_mib,"
    "search_seconds,length,average_width,max_width\n"
)
ROWS = """\
new,grid,grid/1,solved,1,1,10,0.01,10,1,1
old,grid,grid/1,solved,4,4,40,2,8,,
new,grid,grid/2,solved,3,2,20,0.5,30,1.5,2
old,grid,grid/2,timeout,60,60,900,,,,
new,tpp,tpp/1,invalid,1,1,10,0.01,,1,1
old,tpp,tpp/1,solved,2,2,30,1,5,,
"""


def report(harness, *options):
    harness.csv.write_text(HEADER + ROWS)
    return harness.python("-m", "benches", "report", harness.csv, *options)


def lines(result):
    return [" ".join(line.replace("|", "").split()) for line in result.stdout.splitlines()]


def test_the_table_is_over_solved_tasks_and_ratios_over_common_ones(harness):
    found = lines(report(harness, "--baseline", "old"))
    assert "grid new 2/2 3.00 4.00 3.00 0.5100 1.25 - 2 40 20" in found
    assert "total old 2/3 4.00 6.00 6.00 3.0000 - - - 13 40 1 timeout" in found
    assert "tpp new 0/1 - - - - - - - - - 1 invalid" in found
    assert "total new 1 1/4.0 1/4.0 1/200.0 - 1.25 - 1/4.0" in found
    assert "tpp new 0 - - - - - - -" in found


def test_a_later_file_replaces_earlier_runs(harness):
    later = harness.folder / "later.csv"
    later.write_text(HEADER + "new,tpp,tpp/1,solved,1,1,10,0.25,7,1,1\n")
    result = report(harness, later)
    assert "tpp new 1/1 1.00 1.00 1.00 0.2500 1.00 - 1 7 10" in lines(result)
    assert result.returncode == 0


def test_a_damaged_file_is_named_with_its_line(harness):
    damaged = harness.folder / "damaged.csv"
    damaged.write_text(HEADER + "new,tpp,tpp/1,sol")
    assert "damaged.csv, line 2" in report(harness, damaged).stderr


def test_the_cactus_plot_counts_solved_tasks(harness):
    pytest.importorskip("matplotlib")
    report(harness, "--plot", harness.folder / "cactus.svg")
    picture = (harness.folder / "cactus.svg").read_text()
    assert all(label in picture for label in ("new (2)", "old (2)", "tasks solved, of 3"))
