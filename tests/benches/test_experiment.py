import os
import re

import pytest

pytest.importorskip("lab")

# Runs a job array at once and in order, with no more of the environment than Slurm passes on.
SBATCH = """#!/bin/bash
job="${@: -1}"
for id in $(seq "$(sed -n 's/^#SBATCH --array=1-//p' "$job")"); do
    env -i PATH="$PATH" SLURM_ARRAY_TASK_ID="$id" bash "$job" >&2 || exit 1
done
echo "Submitted batch job 1"
"""


@pytest.mark.parametrize("switch", [[], ["--slurm", "short"]], ids=["local", "slurm"])
def test_the_experiment_runs_through_to_its_report(harness, switch):
    sbatch = harness.folder / "sbatch"
    sbatch.write_text(SBATCH)
    sbatch.chmod(0o755)
    planners = [*harness.planner("good", "plan()"), *harness.planner("idle", "sys.exit(12)")]
    result = harness.python(
        *("-m", "benches.experiment", harness.suite, "--folder", harness.folder / "lab"),
        *planners,
        *switch,
        env={**os.environ, "PATH": f"{harness.folder}{os.pathsep}{os.environ['PATH']}"},
    )
    assert result.returncode == 0, result.stderr
    rows = harness.rows(harness.folder / "lab-eval/rows.csv")
    assert {row["planner"]: row["status"] for row in rows} == {"good": "solved", "idle": "unsolved"}
    assert "coverage" in (harness.folder / "lab-eval/report.html").read_text()
    assert (harness.folder / "lab-grid-steps").exists() == bool(switch)
    for job in (harness.folder / "lab-grid-steps").glob("*start*"):
        assert re.search(r"--time=\d+:\d\d:00\n", job.read_text())


def test_the_time_of_a_slurm_job_follows_from_the_limit(harness):
    code = "from benches.experiment import slurm_time as t; print(t(10, 1800), t(2001, 30))"
    assert harness.python("-c", code).stdout.split() == ["1:05:00", "0:18:00"]


def test_a_refused_submission_is_explained_and_can_be_repeated(harness):
    sbatch = harness.folder / "sbatch"
    outcomes = []
    for script in ("#!/bin/sh\nexit 1", "#!/bin/sh\necho Submitted batch job 1", "#!/bin/sh\n"):
        sbatch.write_text(script)
        sbatch.chmod(0o755)
        result = harness.python(
            *("-m", "benches.experiment", harness.suite, "--folder", harness.folder / "lab"),
            *("--slurm", "short"),
            env={**os.environ, "PATH": f"{harness.folder}{os.pathsep}{os.environ['PATH']}"},
            input="",
        )
        outcomes.append((result.returncode, result.stderr))
    assert [code for code, _ in outcomes] == [2, 0, 2]
    assert "9216M in the partition 'short'" in outcomes[0][1]
    assert "give another --folder" in outcomes[2][1]
