"""The benchmark as a Downward Lab experiment, on this machine or on Slurm.

Lab spreads the runs and writes the report. Each run is a `Job`, as in `python -m benches run`.
"""

import argparse
import json
import math
import os
import pickle
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from downward.reports.absolute import AbsoluteReport
from lab.environments import LocalEnvironment, SlurmEnvironment
from lab.experiment import Experiment
from lab.parser import Parser
from lab.reports import Attribute, arithmetic_mean

from benches import BenchmarkError, definition
from benches.job import Job
from benches.lab_run import JOB_FILE
from benches.rows import Row, record

ROOT = Path(__file__).resolve().parent.parent
STEPS = ["build", "start", "parse", "fetch", "report", "csv"]
# Slurm starts this file again for each step, with only the step's name as its argument.
OPTIONS_VARIABLE = "SIWR_EXPERIMENT_OPTIONS"
HARNESS_MIB = 1024
#: For starting a run and validating its plan.
HARNESS_SECONDS = 300

ATTRIBUTES = [
    Attribute("coverage", absolute=True, min_wins=False),
    "error",
    Attribute("wall_seconds", function=max),
    Attribute("cpu_seconds", function=sum),
    Attribute("search_seconds", function=sum, digits=4),
    Attribute("peak_mib", function=max),
    Attribute("length", function=sum),
    Attribute("expanded", function=sum),
    Attribute("generated", function=sum),
    Attribute("average_width", function=arithmetic_mean),
    Attribute("max_width", function=max),
]


class Cluster(SlurmEnvironment):  # type: ignore[misc]
    MAX_TASKS = 1000  # The largest job array that Slurm allows by default.

    def _submit_job(self, job_file: Path, dependency: str | None = None) -> str:
        try:
            return str(super()._submit_job(job_file, dependency))
        except subprocess.CalledProcessError:
            if dependency is None:  # Lab would take this folder for a submitted experiment.
                shutil.rmtree(self.job_dir)
            raise BenchmarkError(
                f"sbatch refused {job_file.name}, which asks for {self.memory_per_cpu} in the "
                f"partition '{self.partition}' with the QOS '{self.qos}'"
            ) from None


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = definition.Parser(prog="python -m benches.experiment", fromfile_prefix_chars="@")
    definition.add_options(parser)
    add = parser.add_argument
    add("--slurm", metavar="PARTITION", help="submit to this partition instead of running here")
    add("--qos", default="normal", help="Slurm's quality of service (default: normal)")
    add("--sbatch", action="append", default=[], metavar="OPTION", help="--sbatch=--account=me")
    add("--processes", type=int, default=1, metavar="N", help="local runs at a time (default: 1)")
    add("--folder", type=Path, default=ROOT / "benches/data/siwr", help="for Lab's runs")
    add("--steps", nargs="+", choices=STEPS, default=STEPS, help="default: all")
    return parser.parse_args(arguments)


def slurm_time(runs: int, time_limit: float) -> str:
    """What to ask for each task of the job array, which does its runs one after another."""
    in_a_row = math.ceil(runs / Cluster.MAX_TASKS)
    # The limit counts CPU time, and a busy node takes longer on the clock.
    minutes = math.ceil(in_a_row * (2 * time_limit + HARNESS_SECONDS) / 60)
    return f"{minutes // 60}:{minutes % 60:02}:00"


def environment(options: argparse.Namespace, arguments: list[str], runs: int) -> Any:
    if not options.slurm:
        try:
            return LocalEnvironment(processes=options.processes, randomize_task_order=False)
        except ValueError as error:
            raise BenchmarkError(str(error)) from None
    if "start" in options.steps and not shutil.which("sbatch"):
        raise BenchmarkError("--slurm needs sbatch, which is not on the PATH")
    exports = {"PYTHONPATH": os.environ["PYTHONPATH"], OPTIONS_VARIABLE: shlex.join(arguments)}
    return Cluster(
        partition=options.slurm,
        qos=options.qos,
        time_limit_per_task=slurm_time(runs, options.time_limit),
        memory_per_cpu=f"{options.memory_limit + HARNESS_MIB}M",
        extra_options="\n".join(f"#SBATCH {option}" for option in options.sbatch),
        setup="\n".join(f"export {name}={shlex.quote(text)}" for name, text in exports.items()),
    )


def add_run(experiment: Experiment, job: Job) -> None:
    run = experiment.add_run()
    run.add_new_file("job", JOB_FILE, pickle.dumps(job).hex())
    run.add_command("solve", [sys.executable, "-m", "benches.lab_run"])
    run.set_property("id", [job.planner.name, job.task.domain, job.task.name])
    run.set_property("algorithm", job.planner.name)
    run.set_property("domain", job.task.domain)
    run.set_property("problem", job.task.name)


def parse_row(log: str, properties: dict[str, Any]) -> None:
    if not log:
        properties.update(coverage=0, error="lost", unexplained_errors=["the run left no row"])
        return
    values = json.loads(log)
    row = Row(**values)
    properties.update(row=values, coverage=int(row.solved), error=row.status)
    if row.solved:
        properties.update({column: value for column, value in values.items() if value is not None})
    elif row.note:
        properties["unexplained_errors"] = [f"{row.status}: {row.note}"]


def write_csv(folder: Path) -> None:
    runs = json.loads((folder / "properties").read_text()).values()
    path = folder / "rows.csv"
    path.unlink(missing_ok=True)
    written = list(record((Row(**run["row"]) for run in runs if "row" in run), path))
    print(f"Wrote {len(written)} rows to {path}")


def main() -> int:
    arguments = sys.argv[1:]
    if OPTIONS_VARIABLE in os.environ:
        arguments = [*shlex.split(os.environ[OPTIONS_VARIABLE]), "--steps", *arguments]
    options = parse_options(arguments)
    paths = [str(ROOT), os.environ.get("PYTHONPATH", "")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))

    jobs = list(definition.jobs(options))
    experiment = Experiment(str(options.folder), environment(options, arguments, len(jobs)))
    for job in jobs:
        add_run(experiment, job)
    parser = Parser()
    parser.add_pattern("node", r"node: (.+)", type=str, file="driver.log")
    parser.add_function(parse_row)
    experiment.add_parser(parser)
    experiment.add_step("build", experiment.build)
    experiment.add_step("start", experiment.start_runs)
    experiment.add_step("parse", experiment.parse)
    experiment.add_fetcher(name="fetch", merge=False)
    experiment.add_report(AbsoluteReport(attributes=ATTRIBUTES), name="report")
    experiment.add_step("csv", write_csv, Path(experiment.eval_dir))

    sys.argv[1:] = options.steps  # Lab reads the steps from the command line.
    try:
        experiment.run_steps()
    except EOFError:  # Lab has asked whether to overwrite, and there is no terminal.
        raise BenchmarkError(
            f"{options.folder} has been used before; give another --folder"
        ) from None
    return 0


if __name__ == "__main__":
    definition.exit_with(main)
