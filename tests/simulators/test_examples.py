"""Each example's plan succeeds in an environment that the search never touched."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import siwr

gymnasium = pytest.importorskip("gymnasium")
pytest.importorskip("minigrid")

EXAMPLES = Path(__file__).parents[2] / "examples" / "simulators"


def final_reward(script, simulator, seed):
    example = runpy.run_path(str(EXAMPLES / script))
    result = siwr.solve(example[simulator](seed), example["SKETCH"], max_width=1)
    rules = [rule.name for rule in example["SKETCH"].rules]
    assert [each.rule for each in result.subproblems] == rules
    env = gymnasium.make(example["ENVIRONMENT"])
    env.reset(seed=seed)
    _, rewards, terminated, truncated, _ = zip(*map(env.step, result.plan), strict=True)
    assert terminated.index(True) == len(result.plan) - 1
    assert not any(truncated)
    return rewards[-1]


@pytest.mark.parametrize("seed", range(20))
def test_taxi_delivers(seed):
    assert final_reward("taxi.py", "Taxi", seed) == 20


@pytest.mark.parametrize("seed", range(1, 5))
def test_doorkey_reaches_the_exit(seed):
    assert final_reward("doorkey.py", "DoorKey", seed) > 0.9


@pytest.mark.parametrize("script", ["taxi.py", "doorkey.py"])
def test_the_documented_command_runs(script):
    output = subprocess.check_output([sys.executable, EXAMPLES / script], text=True)
    assert "<Result solved" in output
    assert float(output.rpartition("fresh environment:")[2]) > 0
