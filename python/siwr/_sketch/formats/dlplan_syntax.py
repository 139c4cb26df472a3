"""How dlplan's words correspond to ours, for its reader and its writer."""

from __future__ import annotations

from siwr._sketch.expressions import (
    ALL_PAIRS,
    BOTTOM,
    TOP,
    Boolean,
    Concept,
    Expression,
    Kind,
    Numerical,
    Role,
    build,
)
from siwr._sketch.rules import Change

CONSTANTS: dict[str, Expression] = {"c_top": TOP, "c_bot": BOTTOM, "r_top": ALL_PAIRS}

OPERATORS: dict[str, tuple[Kind, str]] = {
    **{
        f"c_{op}": (Concept, op)
        for op in ("not", "and", "or", "diff", "some", "all", "equal", "subset", "projection")
    },
    **{
        f"r_{op}": (Role, op)
        for op in ("not", "and", "or", "diff", "inverse", "compose", "restrict", "identity")
    },
    "c_primitive": (Concept, "primitive"),
    "c_one_of": (Concept, "nominal"),
    "r_primitive": (Role, "primitive"),
    "r_transitive_closure": (Role, "plus"),
    "r_transitive_reflexive_closure": (Role, "star"),
    "r_til_c": (Role, "toward"),
    "b_empty": (Boolean, "empty"),
    "b_inclusion": (Boolean, "inclusion"),
    "b_nullary": (Boolean, "nullary"),
    "n_count": (Numerical, "count"),
    "n_concept_distance": (Numerical, "concept_distance"),
    "n_role_distance": (Numerical, "role_distance"),
    "n_sum_concept_distance": (Numerical, "sum_concept_distance"),
    "n_sum_role_distance": (Numerical, "sum_role_distance"),
}

CONDITIONS: dict[str, tuple[Kind, bool]] = {
    "c_b_pos": (Boolean, True),
    "c_b_neg": (Boolean, False),
    "c_n_gt": (Numerical, True),
    "c_n_eq": (Numerical, False),
}

EFFECTS: dict[str, tuple[Kind, Change]] = {
    "e_b_pos": (Boolean, Change.TRUE),
    "e_b_neg": (Boolean, Change.FALSE),
    "e_b_bot": (Boolean, Change.SAME),
    "e_n_gt": (Numerical, Change.TRUE),
    "e_n_eq": (Numerical, Change.FALSE),
    "e_n_inc": (Numerical, Change.INC),
    "e_n_dec": (Numerical, Change.DEC),
    "e_n_bot": (Numerical, Change.SAME),
    "e_n_inc_bot": (Numerical, Change.NOT_DEC),
    "e_n_dec_bot": (Numerical, Change.NOT_INC),
}

#: The operand that each sum ranges over. Where it is empty, ours is 0 and dlplan's is infinite.
SUMMED = {"sum_role_distance": 0, "sum_concept_distance": 2}


def top_if_empty(members: Expression) -> Expression:
    """The concept of all objects if `members` is empty, and of none otherwise."""
    if isinstance(members, Role):
        members = build("projection", members, positions=(0,))
    return build("all", ALL_PAIRS, build("not", members))


def padded(op: str, operands: tuple[Expression, ...]) -> tuple[Expression, ...]:
    """Operands on which dlplan's sum equals ours: an empty sum gains terms that are all 0."""
    sources, steps, targets = operands
    padding = top_if_empty(operands[SUMMED[op]])
    if isinstance(sources, Role):
        padding = build("identity", padding)
    return build("or", sources, padding), steps, build("or", targets, padding)
