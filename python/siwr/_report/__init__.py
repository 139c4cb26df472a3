"""The page that `siwr solve --report` writes. It holds its own style, script and data."""

from __future__ import annotations

import base64
import hashlib
import json
from html import escape
from importlib import resources

from siwr._model.task import Task
from siwr._report import sections
from siwr._report.costs import cost_section
from siwr._report.data import page_data
from siwr._solve.result import Result

_SCRIPTS = ("common.js", "table.js", "plot.js")


def format_report(result: Result, task: Task | None, problem_file: str) -> str:
    """The page about a search. `task` is None if a limit came while it was being read."""
    title = task.name if task else problem_file
    script = "\n".join(map(_asset, _SCRIPTS))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # The browser itself then refuses every request, and every script but this one.
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    # Without a `<`, no name can end the element or open a comment in it.
    data = json.dumps(page_data(result), separators=(",", ":")).replace("<", "\\u003c")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)} · siwr</title>
<style>{_asset("style.css")}</style>
</head>
<body>
<main>
{sections.header(result, title, task.domain.name if task else None)}
{sections.failure(result)}
{cost_section(result)}
{sections.sketch(result)}
{sections.plan(result)}
{_asset("subproblems.html") if result.subproblems else ""}
</main>
<script type="application/json" id="data">{data}</script>
<script>{script}</script>
</body>
</html>
"""


def _asset(name: str) -> str:
    return resources.files(__name__).joinpath(name).read_text(encoding="utf-8")
