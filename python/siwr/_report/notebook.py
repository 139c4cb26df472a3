"""What a result and a sketch look like in a notebook."""

from __future__ import annotations

from html import escape

from siwr._report import format_report
from siwr._sketch import Sketch
from siwr._sketch.formats.writer import abbreviate
from siwr._sketch.rules import rule_text
from siwr._solve.result import Result


def result_html(result: Result) -> str:
    """The report in a frame of its own, which keeps its style and script out of the notebook."""
    page = escape(format_report(result, None, "Result"))
    style = "width: 100%; height: 36em; border: 0; resize: vertical"
    return (
        f'<iframe srcdoc="{page}" sandbox="allow-scripts allow-downloads" style="{style}"></iframe>'
    )


def sketch_html(sketch: Sketch) -> str:
    rules = {rule.name: rule_text(rule, sketch.features) for rule in sketch.rules}
    features = {name: abbreviate(feature) for name, feature in sketch.features.items()}
    heading = f"<p><strong>Sketch {escape(sketch.name)}</strong> {escape(sketch.summary)}</p>"
    return (
        heading
        + _table(("rule", "conditions -> effects"), rules)
        + _table(("feature", "definition"), features)
    )


def _table(headings: tuple[str, str], rows: dict[str, str]) -> str:
    left = 'style="text-align: left"'
    head = "".join(f"<th {left}>{escape(heading)}</th>" for heading in headings)
    body = "".join(
        f"<tr><td {left}>{escape(name)}</td><td {left}><code>{escape(text)}</code></td></tr>"
        for name, text in rows.items()
    )
    return f"<table><tr>{head}</tr>{body}</table>" if rows else ""
