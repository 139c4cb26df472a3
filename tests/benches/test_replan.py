def test_every_way_of_planning_again_gets_a_time(harness):
    result = harness.python("-m", "benches.replan", "--objects", "12", "90", "--tasks", "2")
    assert result.returncode == 0, result.stderr
    rows = [line.strip("|").split("|") for line in result.stdout.splitlines()[2:]]
    assert len(rows) >= 4
    assert all(float(small) > 0 for _, small, _ in rows)
    assert [name.strip() for name, _, large in rows if large.strip()] == [
        "`solve`",
        "`follow`, first step",
    ]
