"""Lays a sketch out as the flat lists that the core reads."""

from __future__ import annotations

from siwr._engine.lowering import Model
from siwr._sketch import Expression, Role, Sketch
from siwr._sketch.expressions import WHOLE_FEATURES, atom_parts, build, without_negations

#: The core has only "less": whether each comparison swaps its operands, and negates it.
_BY_LESS = {"greater": (True, False), "at_most": (True, True), "at_least": (False, True)}


class LoweredSketch:
    """A bound sketch in a model's numbers."""

    def __init__(self, sketch: Sketch, model: Model) -> None:
        self._model = model
        self._places: dict[tuple[Expression, bool], int] = {}
        #: Each with the places of its operands, and then its other numbers.
        self.expressions: list[tuple[str, list[int]]] = []
        self.features = [self._feature(feature) for feature in sketch.features.values()]
        number = {name: place for place, name in enumerate(sketch.features)}
        self.rules = [
            (
                [(number[name], value) for name, value in rule.conditions],
                [(number[name], change.value) for name, change in rule.effects],
            )
            for rule in sketch.rules
        ]

    def _feature(self, feature: Expression) -> int | str:
        core = without_negations(feature)[0]
        return core.op if core.op in WHOLE_FEATURES else self.place(feature)

    def place(self, node: Expression, in_goal: bool = False) -> int:
        """Where the expression stands in `expressions`, to which it is added if need be."""
        if node.op == "goal":
            return self.place(node.operands[0], in_goal=True)
        if (node, in_goal) not in self._places:
            self.expressions.append(self._row(node, in_goal))
            self._places[node, in_goal] = len(self.expressions) - 1
        return self._places[node, in_goal]

    def _row(self, node: Expression, in_goal: bool) -> tuple[str, list[int]]:
        if node.op == "atom":
            predicate, objects, reads_goal = atom_parts(node)
            kind, [number, _] = self._row(predicate, in_goal or reads_goal)
            return kind.removesuffix("s"), [number, *map(self._model.object_number, objects)]
        if node.op in _BY_LESS:
            is_swapped, is_negated = _BY_LESS[node.op]
            less = build("less", *node.operands[:: -1 if is_swapped else 1])
            return self._row(build("not", less) if is_negated else less, in_goal)
        if node.name is None:
            operands = [self.place(operand, in_goal) for operand in node.operands]
            is_all_pairs = node.op == "top" and isinstance(node, Role)
            return "all_pairs" if is_all_pairs else node.op, [*operands, *node.positions]
        if node.op == "nominal":
            return "nominal", [self._model.object_number(node.name)]
        atoms = "goal_atoms" if in_goal and not self._model.is_type(node.name) else "state_atoms"
        return atoms, [self._model.predicate_number(node.name), *node.positions]
