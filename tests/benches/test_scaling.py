"""The scaling run works, and on its tasks the nodes grow in step with the plan."""

import subprocess
import sys

import pytest

from support.docs import ROOT


@pytest.mark.parametrize(
    "family",
    ["blocksworld-low", "ferry", "gripper", "bench", "rooms", "bench-learned", "rooms-learned"],
)
def test_the_nodes_for_each_step_hardly_grow_with_ten_times_the_objects(family):
    command = [sys.executable, "-m", "benches.scaling", "--families", family, "--size", "300"]
    table = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    rows = [line.replace(",", "").split(" | ")[1:4] for line in table.splitlines()[2:]]
    (small, few_steps, few_nodes), (large, steps, nodes) = (map(int, row) for row in rows)
    assert (small, large) == (300, 3000)
    assert nodes / steps < 3 * few_nodes / few_steps
