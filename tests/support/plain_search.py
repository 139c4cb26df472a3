"""A slow and obvious successor function, IW and SIW_R, to hold the real ones against.

A state is a frozenset of atoms `(predicate, *arguments)`, static and derived ones included.
"""

import math
from collections import deque
from dataclasses import dataclass, replace
from itertools import combinations, product

from siwr._model.task import EQUALS, And, Atom, Exists, Forall, Not, Or, atoms_in, conditions_of
from siwr._sketch.sketch import subexpressions
from support.plain_features import evaluate, satisfies


def in_order(task, ground_actions):
    """Schemas that change more predicates first, then arguments in the order of the objects.

    Schemas with the same effects change places so that the cheaper comes first.
    """

    def cost(schema):
        return sum(float("inf") if isinstance(each, Atom) else each for each in schema.costs)

    actions = list(task.domain.actions)
    for schema in task.domain.actions:
        places = [place for place, other in enumerate(actions) if other.effects == schema.effects]
        for place, twin in zip(places, sorted((actions[p] for p in places), key=cost), strict=True):
            actions[place] = twin

    def changed(schema):
        return {atom.predicate for e in schema.effects for atom in e.adds + e.deletes}

    schemas = [each.name for each in sorted(actions, key=lambda a: -len(changed(a)))]
    return sorted(
        ground_actions,
        key=lambda action: (schemas.index(action[0][0]), [*map(task.objects.index, action[0][1:])]),
    )


class PlainTask:
    """A task, grounded in full."""

    def __init__(self, task):
        self.task = task
        domain = task.domain
        effects = [effect for action in domain.actions for effect in action.effects]
        self._derived = {axiom.predicate for stratum in domain.strata for axiom in stratum}
        self._fluent = self._derived | {a.predicate for e in effects for a in e.adds + e.deletes}
        self._facts = {(name, *row) for name, rows in task.facts.items() for row in rows}
        self._strata = [
            [
                ((axiom.predicate, *binding.values()), self._test(axiom.body, binding))
                for axiom in stratum
                for binding in self._bindings(axiom.parameters, {})
            ]
            for stratum in domain.strata
        ]
        self._actions = in_order(task, [g for a in domain.actions for g in self._instances(a)])
        self._successors = {}
        self.initial_state = self._derive(self._facts)
        self.is_goal = self._test(task.goal, {})
        self.types = frozenset((kind, o) for kind, objects in task.members.items() for o in objects)

    def set_goal(self, goal):
        self.task, self.is_goal = replace(self.task, goal=goal), self._test(goal, {})

    def successors(self, state):
        """Pairs of an action, like "(move a b)", and the state after it."""
        if state not in self._successors:
            self._successors[state] = [
                (f"({' '.join(step)})", self._apply(effects, state))
                for step, precondition, effects in self._actions
                if precondition(state)
            ]
        return self._successors[state]

    def distances(self, start=None, most=None):
        """Each state that `start` reaches with its distance, nearest first, up to `most` states."""
        start = self.initial_state if start is None else start
        found, queue = {start: 0}, deque([start])
        while queue and (most is None or len(found) <= most):
            state = queue.popleft()
            for _, successor in self.successors(state):
                if successor not in found:
                    found[successor] = found[state] + 1
                    queue.append(successor)
        return found

    def is_solvable(self, start=None):
        return any(map(self.is_goal, self.distances(start)))

    def after(self, actions):
        state = self.initial_state
        for action in actions:
            state = dict(self.successors(state))[action]
        return state

    def _apply(self, effects, state):
        fired = [(adds, deletes) for condition, adds, deletes in effects if condition(state)]
        deleted = {atom for _, deletes in fired for atom in deletes}
        return self._derive((state - deleted).union(*(adds for adds, _ in fired)))

    def _derive(self, atoms):
        atoms = {atom for atom in atoms if atom[0] not in self._derived}
        for stratum in self._strata:
            while new := {head for head, body in stratum if head not in atoms and body(atoms)}:
                atoms |= new
        return frozenset(atoms)

    def _instances(self, action):
        for binding in self._bindings(action.parameters, {}):
            effects = [
                (
                    self._test(effect.condition, inner),
                    [_ground(atom, inner) for atom in effect.adds],
                    [_ground(atom, inner) for atom in effect.deletes],
                )
                for effect in action.effects
                for inner in self._bindings(effect.variables, binding)
            ]
            step = (action.name, *binding.values())
            yield step, self._test(action.precondition, binding), effects

    def _bindings(self, variables, outer):
        members = self.task.members
        ranges = [dict.fromkeys(o for kind in v.types for o in members[kind]) for v in variables]
        names = [variable.name for variable in variables]
        return [outer | dict(zip(names, objects, strict=True)) for objects in product(*ranges)]

    def _cases(self, formula, binding):
        if isinstance(formula, And | Or):
            return [(operand, binding) for operand in formula.operands]
        return [(formula.body, inner) for inner in self._bindings(formula.variables, binding)]

    def _test(self, formula, binding):
        """A function that tells whether the formula holds in a state."""
        if isinstance(formula, Atom):
            atom = _ground(formula, binding)
            if formula.predicate == EQUALS:
                return lambda state: atom[1] == atom[2]
            return lambda state: atom in state
        if isinstance(formula, Not):
            operand = self._test(formula.operand, binding)
            return lambda state: not operand(state)
        cases = [self._test(*case) for case in self._cases(formula, binding)]
        combine = all if isinstance(formula, And | Forall) else any
        return lambda state: combine(case(state) for case in cases)

    def top_level_goals(self):
        """The literals `(atom, value)` and the tests of other formulas, which must all hold."""
        literals, formulas = set(), []

        def split(goal, binding, positive):
            if isinstance(goal, Not):
                return split(goal.operand, binding, not positive)
            if isinstance(goal, Atom) and goal.predicate != EQUALS:
                return literals.add((_ground(goal, binding), positive))
            if isinstance(goal, (And | Forall) if positive else (Or | Exists)):
                return [split(*case, positive) for case in self._cases(goal, binding)]
            if isinstance(goal, And | Or):
                decided = [case for case in goal.operands if self._is_static_literal(case)]
                if any(self._test(case, binding)(self._facts) == positive for case in decided):
                    return None
                if len(rest := [case for case in goal.operands if case not in decided]) == 1:
                    return split(rest[0], binding, positive)
            return formulas.append((goal if positive else Not(goal), binding))

        split(self.task.goal, {}, True)
        return literals, [(formula, self._test(formula, binding)) for formula, binding in formulas]

    def _is_static_literal(self, formula):
        if isinstance(formula, Not):
            return self._is_static_literal(formula.operand)
        return isinstance(formula, Atom) and formula.predicate not in self._fluent

    def unread_predicates(self, sketch):
        """The derived ones that no action, goal or feature depends on."""
        nodes = list(subexpressions(sketch))
        if any(node.op == "python" for node in nodes):
            return set()
        domain = self.task.domain
        literals, formulas = self.top_level_goals()
        read = {node.name for node in nodes} | {atom[0] for atom, _ in literals}
        conditions = [*map(conditions_of, domain.actions), *(formula for formula, _ in formulas)]
        axioms = [axiom for stratum in domain.strata for axiom in stratum]
        for _ in range(len(axioms) + 1):
            bodies = [axiom.body for axiom in axioms if axiom.predicate in read]
            read |= {atom.predicate for atom in atoms_in(And((*conditions, *bodies)))}
        return self._derived - read

    def predicates_needed_false(self):
        """Those that some condition or the goal needs false, directly or through axioms."""
        needed = set()

        def visit(formula, positive):
            if isinstance(formula, Not):
                visit(formula.operand, not positive)
            elif isinstance(formula, And | Or):
                for operand in formula.operands:
                    visit(operand, positive)
            elif not isinstance(formula, Atom):
                visit(formula.body, positive)
            elif (formula.predicate, positive) not in needed:
                needed.add((formula.predicate, positive))
                for stratum in self.task.domain.strata:
                    for axiom in stratum:
                        if axiom.predicate == formula.predicate:
                            visit(axiom.body, positive)

        for action in self.task.domain.actions:
            visit(action.precondition, True)
            for effect in action.effects:
                visit(effect.condition, True)
                visit(effect.condition, False)
        literals, formulas = self.top_level_goals()
        for atom, positive in literals:
            visit(Atom(atom[0]), positive)
        for formula, _ in formulas:
            visit(formula, True)
        return {name for name, positive in needed if not positive and name in self._fluent}


def _ground(atom, binding):
    return (atom.predicate, *(binding.get(term, term) for term in atom.terms))


#: If a root has so many novel children, IW(1) first tests only novel states.
CROWD = 64


@dataclass
class Run:
    #: "solved", "stuck" or "cycle".
    status: str
    #: For each subproblem: the rule, the width, the actions and the values at its end.
    subproblems: list
    #: The state in which each subproblem began, and the last state.
    states: list


class PlainSearch:
    """IW and SIW_R as the paper gives them, but for testing a successor before pruning it."""

    def __init__(self, plain, sketch):
        self.plain, self.sketch = plain, sketch
        self._goal_literals, self._goal_formulas = plain.top_level_goals()
        self._goal_atoms = {atom for atom, positive in self._goal_literals if positive}
        self._negated = [
            (name, *arguments)
            for name in plain.predicates_needed_false()
            for arguments in product(
                plain.task.objects, repeat=len(plain.task.domain.predicates[name])
            )
        ]
        self._values = {}
        self._unread = plain.unread_predicates(sketch)

    def evaluate(self, expression, state):
        if expression.op == "goal_count":
            unmet = [(atom in state) != positive for atom, positive in self._goal_literals]
            return sum(unmet) + sum(not holds(state) for _, holds in self._goal_formulas)
        objects, types = self.plain.task.objects, self.plain.types
        return evaluate(expression, objects, state, self._goal_atoms, types)

    def values(self, state):
        if state not in self._values:
            features = self.sketch.features.items()
            self._values[state] = {name: self.evaluate(each, state) for name, each in features}
        return self._values[state]

    def rule(self, before, after):
        """The name of the first rule that the pair of states satisfies."""
        values = self.values(before), self.values(after)
        return next((rule.name for rule in self.sketch.rules if satisfies(rule, *values)), None)

    def literals(self, state):
        read = {atom for atom in state if atom[0] not in self._unread}
        return read | {("not", *atom) for atom in self._negated if atom not in state}

    def tuples(self, state, width):
        literals = sorted(self.literals(state))
        return {each for size in range(1, width + 1) for each in combinations(literals, size)}

    def iw(self, root, width):
        """The actions to the first subgoal that IW(`width`) finds, with that state, or None."""
        return (width == 1 and self._iw(root, 1, CROWD)) or self._iw(root, width, math.inf)

    def _iw(self, root, width, crowd):
        seen, queue = self.tuples(root, width), deque([(root, [], None)])
        met = {root}
        while queue:
            state, path, old = queue.popleft()
            children = []
            for action, successor in self.plain.successors(state):
                is_tested = old is None or self.tuples(successor, width) - old
                if is_tested and (self.plain.is_goal(successor) or self.rule(root, successor)):
                    return [*path, action], successor
                if successor not in met and (new := self.tuples(successor, width) - seen):
                    seen |= new
                    children.append((successor, [*path, action]))
                met.add(successor)
            is_crowded = old is not None or (not path and len(children) >= crowd)
            queue += ((*child, set(seen) if is_crowded else None) for child in children)
        return None

    def serialize(self, max_width):
        states, subproblems = [self.plain.initial_state], []
        while not self.plain.is_goal(root := states[-1]):
            if root in states[:-1]:
                return Run("cycle", subproblems, states)
            for width in range(max_width + 1):
                if found := self.iw(root, width):
                    actions, end = found
                    subproblems.append((self.rule(root, end), width, actions, self.values(end)))
                    states.append(end)
                    break
            else:
                return Run("stuck", subproblems, states)
        return Run("solved", subproblems, states)
