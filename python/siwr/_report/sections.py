"""The parts of the page that need no script. Every name passes through `escape`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape

from siwr._base.errors import InputError
from siwr._base.text import counted
from siwr._engine.status import SIW_R, Status, format_status
from siwr._engine.values import format_value
from siwr._report.data import rule_names
from siwr._sketch import Rule, Sketch
from siwr._sketch.formats.writer import abbreviate
from siwr._sketch.rules import rule_notation, unmet_conditions
from siwr._solve.result import GOAL_LABEL, Result, Subproblem, unfinished_effort

#: As many as style.css defines.
_COLOURS = 8
_LAST_ACTIONS = 8

_FAILURE_HEADINGS = {
    Status.UNSOLVABLE: "Why there is no plan",
    Status.STUCK: "Where it stuck",
    Status.CYCLE: "Where it cycled",
    Status.OUT_OF_TIME: "Where the time ran out",
    Status.OUT_OF_MEMORY: "Where the memory ran out",
    Status.INTERRUPTED: "Where it was interrupted",
}


def header(result: Result, title: str, domain: str | None) -> str:
    statistics = result.statistics
    steps = len(result.actions if result.plan is None else result.plan)
    figures = {
        "search": result.search,
        "plan length" if result else "steps taken": f"{steps:,}",
        "cost": None if result.cost in (None, steps) else f"{result.cost:,}",
        "cheapest": "proved" if result.optimal else None,
        "subproblems": f"{len(result.subproblems):,}" if result.search == SIW_R else None,
        "average width": f"{statistics.average_width:.2f}" if result.subproblems else None,
        "maximum width": statistics.max_width,
        "expanded": f"{statistics.expanded:,}",
        "generated": f"{statistics.generated:,}",
        "search time": _duration(statistics.search_seconds),
        "total time": _duration(statistics.total_seconds),
    }
    tiles = "".join(
        f"<div><dt>{label}</dt><dd>{figure}</dd></div>"
        for label, figure in figures.items()
        if figure is not None
    )
    of_domain = f' <span class="muted">in {escape(domain)}</span>' if domain else ""
    notes = "".join(f'<p class="note">{_prose(note)}</p>' for note in result.notes)
    return f"""<header>
<h1><bdi>{escape(title)}</bdi>{of_domain}</h1>
<span class="status {"good" if result else "bad"}">{format_status(result.status)}</span>
</header>
<dl class="figures">{tiles}</dl>{notes}"""


def failure(result: Result) -> str:
    if result:
        return ""
    parts = [f'<p class="reason">{_prose(result.reason or "")}</p>']
    if effort := unfinished_effort(result):
        expanded, generated = effort
        parts.append(
            f"<p>That search expanded {counted(expanded, 'node')} and generated {generated:,}.</p>"
        )
    if result.sketch and result.sketch.rules and result.final_values:
        rows = [
            [_rule_label(rule.name, number), _verdict(rule, result)]
            for number, rule in enumerate(result.sketch.rules)
        ]
        parts.append(_table(["rule", "in that state"], rows))
    if actions := [str(action) for action in result.actions]:
        shown = ["…"] * (len(actions) > _LAST_ACTIONS) + actions[-_LAST_ACTIONS:]
        parts.append(
            f"<p>The way there: {' '.join(map(_code, shown))}</p>"
            f'<p><button id="save">Save the {counted(len(actions), "action")}</button> '
            '<span class="muted">and give the file to <code>siwr features --plan</code> '
            "to look at that state.</span></p>"
        )
    heading = _FAILURE_HEADINGS[result.status]
    return f'<section id="failure"><h2>{heading}</h2>{"".join(parts)}</section>'


def _verdict(rule: Rule, result: Result) -> str:
    values = result.final_values
    unmet = [
        _code(f"{name} = {'∞' if values[name] == math.inf else format_value(values[name])}")
        for name in unmet_conditions(rule, values)
    ]
    if not unmet:
        return "<strong>applies</strong>"
    return f'<span class="muted">does not apply, since</span> {", ".join(unmet)}'


def sketch(result: Result) -> str:
    followed = result.sketch
    if followed is None or result.search != SIW_R:
        return ""
    notations = {rule.name: rule_notation(rule, followed.features) for rule in followed.rules}
    uses: dict[str | None, list[Subproblem]] = {name: [] for name in rule_names(result)}
    for subproblem in result.subproblems:
        uses[subproblem.rule].append(subproblem)
    rows = [
        [
            _rule_label(name, number),
            _notation(notations[name]) if name else '<span class="muted">by no rule</span>',
            f"{len(used):,}",
            f"{sum(len(each.actions) for each in used):,}",
            str(max((each.width for each in used), default="")),
            f"{sum(each.expanded for each in used):,}",
        ]
        for number, (name, used) in enumerate(uses.items())
    ]
    headings = ["rule", "conditions ↦ effects", "used", "steps", "width", "expanded"]
    return f"""<section id="sketch">
<h2>Sketch <bdi>{escape(followed.name)}</bdi> <small>{escape(followed.summary)}</small></h2>
{_table(headings, rows, numeric_from=2) if rows else ""}
{_definitions(followed)}
</section>"""


def plan(result: Result) -> str:
    """The plan, where it is not just the subproblems' actions."""
    if not result.plan or result.plan == result.actions:
        return ""
    steps = "".join(f"<li>{_code(str(action))}</li>" for action in result.plan)
    return f'<section id="plan"><h2>Plan</h2><ol>{steps}</ol></section>'


def _definitions(followed: Sketch) -> str:
    try:
        text = str(followed)
    except InputError:  # a Python feature has no text
        text = "\n".join(
            f"feature {name} = {abbreviate(f)}" for name, f in followed.features.items()
        )
    statements = (line.partition(" ") for line in text.split("\n"))
    lines = [
        f'<div><span class="muted">{keyword}</span> {escape(rest)}</div>'
        for keyword, _, rest in statements
        if keyword in ("let", "feature")
    ]
    return f'<div class="definitions">{"".join(lines)}</div>' if lines else ""


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], numeric_from: int = 9) -> str:
    """The cells are HTML already."""

    def row(tag: str, cells: Sequence[str]) -> str:
        opening = (f"<{tag}>", f'<{tag} class="number">')
        tagged = (f"{opening[i >= numeric_from]}{cell}</{tag}>" for i, cell in enumerate(cells))
        return f"<tr>{''.join(tagged)}</tr>"

    body = "\n".join(row("td", cells) for cells in rows)
    return (
        f'<div class="scroll"><table><thead>{row("th", headings)}</thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _rule_label(name: str | None, number: int) -> str:
    return f'<span class="rule colour-{number % _COLOURS}">{escape(name or GOAL_LABEL)}</span>'


def _notation(text: str) -> str:
    """A long rule breaks at its arrow first."""
    conditions, arrow, effects = map(escape, text.partition("↦"))
    return f'<span class="notation"><span>{conditions}</span> <span>{arrow}{effects}</span></span>'


def _code(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def _prose(text: str) -> str:
    return "<br>".join(map(escape, text.split("\n")))


def _duration(seconds: float) -> str:
    return f"{seconds:,.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.1f} ms"
