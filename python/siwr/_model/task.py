"""A planning task as plain data: checked, in lower case, and in an order that never varies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from siwr._base.text import counted

EQUALS = "="


@dataclass(frozen=True)
class Variable:
    """A variable, `?` included, that ranges over the objects of any of `types`."""

    name: str
    types: tuple[str, ...] = ("object",)


@dataclass(frozen=True)
class Atom:
    """A predicate, `EQUALS` or a function, applied to variables and objects."""

    predicate: str
    terms: tuple[str, ...] = ()


@dataclass(frozen=True)
class Not:
    """True where its operand is false."""

    operand: Formula


@dataclass(frozen=True)
class And:
    """A conjunction. Without operands it is true."""

    operands: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Or:
    """A disjunction. Without operands it is false."""

    operands: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Exists:
    """True if some objects for `variables` make `body` true."""

    variables: tuple[Variable, ...]
    body: Formula


@dataclass(frozen=True)
class Forall:
    """True if all objects for `variables` make `body` true."""

    variables: tuple[Variable, ...]
    body: Formula


Formula = Atom | Not | And | Or | Exists | Forall


@dataclass(frozen=True)
class Effect:
    """For all `variables` that meet `condition` before the action: delete, then add."""

    variables: tuple[Variable, ...]
    condition: Formula
    adds: tuple[Atom, ...]
    deletes: tuple[Atom, ...]


@dataclass(frozen=True)
class Action:
    """An action schema. It costs the sum of `costs`: numbers and static function terms.

    Where a function term has no value, the action is not applicable.
    """

    name: str
    parameters: tuple[Variable, ...]
    precondition: Formula
    effects: tuple[Effect, ...]
    costs: tuple[float | Atom, ...] = ()


@dataclass(frozen=True)
class Axiom:
    """Derives `predicate` of `parameters`, which are distinct, wherever `body` holds."""

    predicate: str
    parameters: tuple[Variable, ...]
    body: Formula


@dataclass(frozen=True, repr=False)
class Domain:
    """What the tasks of one domain share. Everything is in the order of its declaration.

    Only `name` is public.
    """

    name: str
    #: Each type, `object` included, with itself and all of its ancestors.
    supertypes: Mapping[str, tuple[str, ...]]
    #: Each constant with its declared types.
    constants: Mapping[str, tuple[str, ...]]
    #: Each predicate, derived ones included, with its parameters.
    predicates: Mapping[str, tuple[Variable, ...]]
    #: The arity of each static function.
    functions: Mapping[str, int]
    actions: tuple[Action, ...]
    #: Axioms in order of evaluation. A stratum negates only what earlier ones derive.
    strata: tuple[tuple[Axiom, ...], ...] = ()
    #: The functions other than total-cost that actions only increase, with what each action adds.
    #: A problem's metric may make one of them the cost.
    counters: Mapping[str, Mapping[str, tuple[float | Atom, ...]]] = field(default_factory=dict)
    #: The objects that it uses and leaves to the problem, each with a message and a line to blame.
    presumed: Mapping[str, tuple[str, int | None]] = field(default_factory=dict, compare=False)
    #: What was read but looks wrong, each with its line.
    warnings: tuple[tuple[int, str], ...] = field(default=(), compare=False)
    source: str | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        predicates = counted(len(self.predicates), "predicate")
        return f"<Domain {self.name}: {predicates}, {counted(len(self.actions), 'action')}>"


@dataclass(frozen=True, repr=False)
class Task:
    """A domain with objects, an initial state and a goal. `load_task` makes one.

    Only `name`, `objects` and `domain` are public.
    """

    domain: Domain
    name: str
    #: The domain's constants, then the problem's objects.
    objects: Sequence[str]
    #: The objects of every type, those of its subtypes included.
    members: Mapping[str, Sequence[str]]
    #: The arguments of each predicate's initial facts, each once. A predicate may be absent.
    facts: Mapping[str, Sequence[tuple[str, ...]]]
    goal: Formula
    function_values: Mapping[str, Mapping[tuple[str, ...], float]]
    #: Whether the metric minimizes `total-cost`. Otherwise every action costs 1.
    has_costs: bool

    def __repr__(self) -> str:
        objects = counted(len(self.objects), "object")
        facts = counted(sum(map(len, self.facts.values())), "fact")
        return f"<Task {self.name} of {self.domain.name}: {objects}, {facts}>"


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.operands if isinstance(formula, And) else (formula,)


def atoms_in(formula: Formula) -> Iterator[Atom]:
    if isinstance(formula, Atom):
        yield formula
    elif isinstance(formula, And | Or):
        for operand in formula.operands:
            yield from atoms_in(operand)
    else:
        yield from atoms_in(formula.operand if isinstance(formula, Not) else formula.body)


def conditions_of(action: Action) -> And:
    """All that it reads."""
    return And((action.precondition, *(effect.condition for effect in action.effects)))


def predicates_behind(start: Iterable[str], sources: Mapping[str, list[Formula]]) -> set[str]:
    """These predicates, those in the formulas that `sources` has for them, and so on."""
    found: set[str] = set()
    pending = list(start)
    while pending:
        if (name := pending.pop()) not in found:
            found.add(name)
            pending += (atom.predicate for atom in atoms_in(And(tuple(sources.get(name, ())))))
    return found


def axiom_bodies(domain: Domain) -> dict[str, list[Formula]]:
    bodies: dict[str, list[Formula]] = {}
    for stratum in domain.strata:
        for axiom in stratum:
            bodies.setdefault(axiom.predicate, []).append(axiom.body)
    return bodies


def changed_predicates(action: Action) -> set[str]:
    return {atom.predicate for effect in action.effects for atom in effect.adds + effect.deletes}


def derived_predicates(domain: Domain) -> set[str]:
    return {axiom.predicate for stratum in domain.strata for axiom in stratum}


def fluent_predicates(domain: Domain) -> set[str]:
    return derived_predicates(domain).union(*map(changed_predicates, domain.actions))


def shuffled(task: Task, seed: int) -> Task:
    """The same task with its objects and actions in another order, so that ties fall otherwise."""
    import random  # a plain run does not pay for it

    rng = random.Random(seed)
    actions = tuple(rng.sample(task.domain.actions, len(task.domain.actions)))
    objects = rng.sample(task.objects, len(task.objects))
    return replace(task, domain=replace(task.domain, actions=actions), objects=objects)
