"""The plot of the plan's cost against time. It is plain SVG, and needs no script."""

from __future__ import annotations

from siwr._solve.result import Result

_WIDTH, _HEIGHT = 1000, 220
#: The edges of the plot within that. The labels stand outside them.
_LEFT, _RIGHT, _TOP, _BOTTOM = 80, 985, 12, 195


def cost_section(result: Result) -> str:
    history = result.cost_history
    if len(history) < 2:
        return ""
    end = max(result.statistics.total_seconds, history[-1][0])
    first, last = history[0][1], history[-1][1]
    # The scale starts at 0, so that a small gain looks small.
    points = [
        (_LEFT + (_RIGHT - _LEFT) * seconds / end, _BOTTOM - (_BOTTOM - _TOP) * cost / first)
        for seconds, cost in history
    ]
    steps = "".join(f"H{x:.1f}V{y:.1f}" for x, y in points[1:])
    marks = "".join(
        f'<circle class="last" cx="{x:.1f}" cy="{y:.1f}" r="3">'
        f"<title>cost {cost:,} after {seconds:.2f} s</title></circle>"
        for (x, y), (seconds, cost) in zip(points, history, strict=True)
    )
    labels = [("scale", _LEFT - 8, y + 4, f"{cost:,}") for y, cost in [(_TOP, first), (_BOTTOM, 0)]]
    labels += [("step", _LEFT, _HEIGHT - 8, "0 s"), ("scale", _RIGHT, _HEIGHT - 8, f"{end:.2f} s")]
    texts = "".join(
        f'<text class="{kind}" x="{x}" y="{y}">{text}</text>' for kind, x, y, text in labels
    )
    proof = ", which is proved to be the least" if result.optimal else ""
    return f"""<section id="costs">
<h2>Cost <small>from {first:,} to {last:,}{proof}</small></h2>
<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="The cost against time">
<rect class="lane" x="{_LEFT}" y="{_TOP}" width="{_RIGHT - _LEFT}" height="{_BOTTOM - _TOP}"/>
<path class="line" d="M{points[0][0]:.1f} {_TOP}{steps}H{_RIGHT}"/>{marks}{texts}
</svg>
</section>"""
