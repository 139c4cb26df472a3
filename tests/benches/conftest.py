import csv
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DOMAIN = """(define (domain lamps) (:requirements :strips) (:predicates (off ?l) (on ?l))
  (:action switch :parameters (?l) :precondition (off ?l) :effect (and (on ?l) (not (off ?l)))))"""
PROBLEM = """(define (problem two) (:domain lamps) (:objects a b)
  (:init (off a) (off b)) (:goal (and (on a) (on b))))"""
PRELUDE = """import os, subprocess, sys, time
def plan(text="(switch a)\\n(SWITCH B)\\n; cost = 2 (unit cost)\\n"):
    with open(sys.argv[1], "w") as file:
        file.write(text)
"""


class Harness:
    """Drives the benchmark from its command line, on a small suite and with fake planners."""

    root = ROOT

    def __init__(self, folder):
        self.folder = folder
        self.suite = folder / "my suite"
        self.csv = folder / "rows.csv"
        self.add_tasks("lamps-one", "p1")

    def add_tasks(self, domain, *problems):
        (self.suite / domain).mkdir(parents=True, exist_ok=True)
        (self.suite / domain / "domain.pddl").write_text(DOMAIN)
        for problem in problems:
            (self.suite / domain / f"{problem}.pddl").write_text(PROBLEM)

    def template(self, name, source):
        script = self.folder / f"{name}.py"
        script.write_text(PRELUDE + source)
        return f"{{python}} -S {shlex.quote(str(script))} {{plan}} {{name}}"

    def planner(self, name, source):
        return ["--command", name, self.template(name, source)]

    def python(self, *arguments, **options):
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(
            command, cwd=ROOT, capture_output=True, text=True, timeout=120, **options
        )

    def run(self, *options):
        return self.python("-m", "benches", "run", self.suite, "--csv", self.csv, *options)

    def rows(self, path=None):
        with (path or self.csv).open(newline="") as file:
            return list(csv.DictReader(file))


@pytest.fixture
def harness(tmp_path):
    if sys.platform != "linux":
        pytest.skip("the benchmark relies on Linux's limits and accounting")
    return Harness(tmp_path)
