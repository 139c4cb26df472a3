"""Miconic with one action for a stop. Its problems are Miconic's."""

from . import miconic


def tasks():
    return miconic.tasks("miconic-adl")
