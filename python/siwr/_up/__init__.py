"""Turns unified-planning's problems into tasks, without the detour through its PDDL writer.

That writer renames whatever PDDL cannot spell, and sketches are written in the user's names.
"""
