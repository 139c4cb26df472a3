"""Childsnack: nothing is made yet, and there is enough for everyone, with or without spares."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw):
    children = draw(names("child", 1, 3))
    allergic = draw(subsets(children))
    tables = draw(names("table", 1, 2))
    trays = draw(names("tray", 1, 2))
    sandwiches, breads, contents = (
        draw(names(prefix, len(children), len(children) + 1))
        for prefix in ("sandwich", "bread", "content")
    )
    init = [
        *facts("allergic_gluten", allergic),
        *facts("not_allergic_gluten", [child for child in children if child not in allergic]),
        *facts("waiting", draw(assignments(children, [*tables, "kitchen"]))),
        *facts("at", draw(assignments(trays, ["kitchen", *tables]))),
        *facts("notexist", sandwiches),
    ]
    for kind, portions in (("bread", breads), ("content", contents)):
        gluten_free = draw(st.integers(len(allergic), len(portions)))
        init += facts(f"at_kitchen_{kind}", portions)
        init += facts(f"no_gluten_{kind}", portions[:gluten_free])
    objects = {
        "child": children,
        "place": tables,
        "tray": trays,
        "sandwich": sandwiches,
        "bread-portion": breads,
        "content-portion": contents,
    }
    return problem_text("child-snack", objects, init, facts("served", children))
