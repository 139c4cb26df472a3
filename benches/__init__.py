"""Runs siwr and its peers side by side on a suite of tasks. See README.md."""


class BenchmarkError(Exception):
    """The benchmark cannot do what was asked; the message says why."""
