import contextlib
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siwr import features as f
from siwr._base.errors import InputError, SiwrError
from siwr._sketch import Change, Rule, Sketch, rename
from siwr._sketch.expressions import MAX_DEPTH
from siwr._sketch.formats import parse_sketch, to_dlplan
from siwr._sketch.rules import rule_notation, rule_text
from support.budget import examples
from support.expressions import SMALL, sketches

ROOT = Path(__file__).parents[2]

TEXT = r"""
    # Carry the keys home.
    sketch keys
    summary Open the "locks",
        then deliver.  # not part of it
    width 1
    prefer-over grid
    action move(from, to): at(from),   link(from, to)
        -> at(to), not at(from)
    let misplaced = goal(at[0,1]) \ at[0,1]
    feature locks = count(locked[0])
    feature keys_left = count(misplaced)
    feature loaded = not empty(holding[0] & misplaced[0])
    rule deliver: locks = 0, keys_left > 0 -> dec keys_left,
        any loaded
"""


def test_text_and_python_build_the_same_sketch():
    misplaced = f.goal(f.role("at")) - f.role("at")
    assert parse_sketch(TEXT) == Sketch(
        {
            "locks": f.count(f.concept("locked")),
            "keys_left": f.count(misplaced),
            "loaded": ~f.empty(f.concept("holding") & misplaced[0]),
        },
        {"deliver": "locks = 0, keys_left > 0 -> dec keys_left, any loaded"},
        name="keys",
        summary='Open the "locks", then deliver.',
        width=1,
        prefer_over=["grid"],
        actions=["move(from, to): at(from), link(from, to) -> at(to), not at(from)"],
    )
    assert parse_sketch(TEXT).definitions == {"misplaced": misplaced}


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("    ", "\t"),
        TEXT.replace(" ", "\u00a0"),
        TEXT.replace("0 ->", "0 ↦").replace("&", "⊓").replace("= 0", "== 0"),
        TEXT.replace("feature l", "FEATURE L").replace("count(locked", "Count(LOCKED"),
        TEXT.replace("\n        any", "\nany").replace("\n        ->", "\n->"),
        TEXT.replace("# Carry", "; Carry"),
    ],
    ids=range(8),
)
def test_other_ways_to_type_it(text):
    assert parse_sketch(text) == parse_sketch(TEXT)


def test_a_sketch_is_named_after_its_file():
    assert parse_sketch("width 1", "some/Folder/Keys.sketch").name == "keys"


def test_each_effect():
    text = "not b, n > 0 -> b, n = 0, inc n, dec n, any n, same n, not inc n, not dec n"
    sketch = Sketch({"b": f.holds("b"), "n": f.goal_count()}, [text])
    (rule,) = sketch.rules
    assert [change for _, change in rule.effects] == list(Change)
    assert rule == Rule("r1", *text.split("->"))
    assert rule_text(rule, sketch.features) == text
    assert rule_notation(rule, sketch.features) == "{¬b, n>0} ↦ {b, n=0, n↑, n↓, n?, n=, n↓=, n↑=}"


def test_a_role_hides_a_predicate_unless_it_is_quoted():
    sketch = parse_sketch('let at = goal(at[0,1])\nfeature n = count(at[0] | "at"[0] | at[1,0][0])')
    union = f.goal(f.role("at"))[0] | f.concept("at") | f.role("at", 1, 0)[0]
    assert sketch.features["n"] is f.count(union)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("feature locks", "featur locks", 11, "unknown statement 'featur'; did you mean 'feature'"),
        ("count(misplaced)", "count(misplace)", 12, "did you mean 'misplaced'"),
        ("count(locked[0])", "count(locked)", 11, "a predicate is written locked[0]"),
        ("count(locked[0])", "cuont(locked[0])", 11, "did you mean 'count'"),
        ("count(locked[0])", "count(locked[0]", 11, "expected ',' or ')', found the end"),
        ("count(locked[0])", "locked[0]", 11, "feature 'locks' is a concept"),
        ("locked[0]", "locked[0,1,2]", 11, "one position for a concept or two for a role"),
        ("locked[0]", "a[0] | b[0] & c[0]", 11, "'|' and '&' need parentheses"),
        ("locked[0]", "a[0] - b[0]", 11, "the difference is written '\\'"),
        ("& misplaced[0]", "& misplaced", 13, "not (concept, role)"),
        ("misplaced[0]", "misplaced[2]", 13, "only the positions [0] and [1]"),
        ("feature keys_left", "feature locks", 12, "already a feature called 'locks'"),
        ("any loaded", "any loded", 15, "unknown feature 'loded'; did you mean 'loaded'"),
        ("any loaded", "dec loaded", 15, "'dec' needs a number"),
        ("any loaded", "loaded = 0", 15, "'loaded' is Boolean"),
        ("any loaded", "locks", 15, "'locks' is a number"),
        ("dec keys_left,", "dec keys_left", 14, "a comma is missing"),
        ("locks = 0", "locks = 1", 14, "only with 0"),
        ("locks = 0", "dec locks", 14, "goes after '->'"),
        ("width 1", "width -1", 6, "a whole number"),
        ("width 1", "width 1\nwidth 2", 7, "only one 'width'"),
        (TEXT, "# nothing", None, "empty"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mistakes_have_a_place_and_a_cause(old, new, line, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        parse_sketch(TEXT.replace(old, new), "keys.sketch")
    assert (caught.value.source, caught.value.line) == ("keys.sketch", line)


WORDS = ["not", "top", "count", "rule", "let", "any", "dec", "x1", "0", "1st", "a-", "é-b", "holds"]
NAMES = st.sampled_from(WORDS) | st.text('ab "\\#->,É', min_size=1, max_size=5).map(str.lower)


@examples(100)
@given(sketches(), st.data())
def test_text_reads_back_under_any_names(sketch, data):
    old = [*SMALL.predicates, *SMALL.types, *SMALL.objects, *sketch.features]
    new = st.lists(NAMES, min_size=len(old), max_size=len(old), unique=True)
    names = dict(zip(old, data.draw(new), strict=True))
    sketch = rename(sketch, names, names)
    parts = [part for e in sketch.features.values() for part in e.operands]
    parts = [part for part in parts if isinstance(part, f.Concept | f.Role)] or [f.all_pairs]
    sketch = Sketch(
        {names[name]: feature for name, feature in sketch.features.items()},
        [
            Rule(name, *([(names[n], v) for n, v in side] for side in (r.conditions, r.effects)))
            for name, r in zip(names.values(), sketch.rules, strict=False)
        ],
        name=data.draw(NAMES),
        summary=data.draw(NAMES),
        actions=data.draw(st.lists(NAMES, max_size=2)),
        definitions=data.draw(st.dictionaries(st.sampled_from(WORDS), st.sampled_from(parts))),
    )
    again = parse_sketch(str(sketch))
    assert again == sketch
    assert sketch.definitions.items() <= again.definitions.items()


@st.composite
def damaged(draw):
    original = draw(st.sampled_from([TEXT, to_dlplan(parse_sketch(TEXT))]))
    pieces = re.findall(r"\w+|\s+|.", original)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(pieces)))
        insert = draw(st.lists(st.sampled_from(pieces) | st.text(max_size=2), max_size=2))
        pieces[start : start + draw(st.integers(0, 3))] = insert
    return "".join(pieces)


@examples(400)
@given(damaged() | st.text())
def test_any_text_gives_a_sketch_or_our_error(text):
    sketch = None
    with contextlib.suppress(SiwrError):
        sketch = parse_sketch(text)
    assert sketch is None or parse_sketch(str(sketch)) == sketch


@pytest.mark.parametrize("shape", ["({})", "goal({})", "~{}", "{}+", "{} | r[0,1]"])
def test_nesting_has_a_limit(shape):
    def nested(depth):
        before, after = shape.split("{}")
        return f"feature n = count({before * depth}r[0,1]{after * depth})"

    deepest = parse_sketch(nested(MAX_DEPTH - 2))
    assert parse_sketch(str(deepest)) == deepest
    for depth in (MAX_DEPTH, 5000):
        with pytest.raises(InputError, match="more than 200 levels"):
            parse_sketch(nested(depth))


def test_size_has_a_limit():
    with pytest.raises(InputError, match="expected an expression"):
        parse_sketch("feature n = " + '"\\' * 400_000)
    with pytest.raises(InputError, match="at most 1,000,000 characters"):
        parse_sketch("#" * 1_000_001)


def test_the_manuals_python_example_runs():
    manual = (ROOT / "docs" / "sketch-language.md").read_text("utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names)
    assert [rule.name for rule in names["sketch"].rules] == ["fetch", "deliver"]


def test_the_bundled_sketches_and_the_manuals_read_back():
    texts = [path.read_text("utf-8") for path in (ROOT / "sketches").glob("*.sketch")]
    manual = (ROOT / "docs" / "sketch-language.md").read_text("utf-8")
    blocks = re.findall(r"```(\w+)\n(.*?)```", manual, re.DOTALL)
    assert "sketch" in dict(blocks)
    for text in texts + [text for language, text in blocks if language == "sketch"]:
        assert parse_sketch(str(parse_sketch(text))) == parse_sketch(text)
