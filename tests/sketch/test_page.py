"""Each constructor has an example in the manual, with the value that it really has."""

import re

import siwr
from support.docs import ROOT, blocks

_ROW = re.compile(r"^\| (`.*) \| .* \| `(.*)` \| (.*) \|$", re.MULTILINE)


def garden():
    tutorial = blocks((ROOT / "docs" / "writing-a-sketch.md").read_text("utf-8"))
    files = {block.options.get("file"): block.text for block in tutorial}
    return siwr.load_task(files["garden.pddl"], files["pots.pddl"])


def value_of(example, is_set, task):
    text = f"let x = {example}\nfeature n = count(x)" if is_set else f"feature n = {example}"
    there = siwr.evaluate(task, siwr.parse_sketch(text))
    if not is_set:
        return str(there.values["n"]).lower().replace("inf", "infinity")
    members = there.concepts.get("x") or [f"({a} {b})" for a, b in there.roles.get("x", ())]
    return " ".join(members) or "none"


def test_every_constructor_has_an_example_with_its_value():
    page = (ROOT / "docs" / "sketch-language.md").read_text("utf-8")
    section = page.partition("## Expressions")[2].partition("## In Python")[0]
    task, examples = garden(), []
    for table, is_set in zip(section.split("| feature |"), [True, False], strict=True):
        for _, example, value in _ROW.findall(table):
            examples.append(example.replace("\\|", "|"))
            assert value_of(examples[-1], is_set, task) == value, example
    assert len(examples) == section.count("\n| `")
    for name in re.findall(r"^\| `(\w+)\(", section, re.MULTILINE):
        assert any(f"{name}(" in example for example in examples), name
