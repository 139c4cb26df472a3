"""A planning task as plain data: checked, in lower case, and in an order that never varies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from siwr._base.hints import TYPE_CHECKING, Any, NamedTuple
from siwr._base.records import dataclass, field, replace
from siwr._base.services import service
from siwr._base.text import counted

if TYPE_CHECKING:
    from siwr._model.state import State

EQUALS = "="
TOTAL_COST = "total-cost"
#: What a domain's `object` is called if the domain gives it a parent. It is then a type like any
#: other, as in Fast Downward, and `object` stays the type of everything.
OWN_OBJECT = "object'"

#: The parts of a task as a caller gives them: see `make_task`.
Objects = Mapping[str, str | Sequence[str]] | Iterable[str]
Goal = str | Iterable[str | Sequence[Any]]
Costs = Mapping[Any, float]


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
    #: Its text, unless that is all in lower case. Tasks from data take their spellings from it.
    mixed_case_text: str = field(default="", compare=False)

    def __repr__(self) -> str:
        predicates = counted(len(self.predicates), "predicate")
        return f"<Domain {self.name}: {predicates}, {counted(len(self.actions), 'action')}>"


class Spelling(NamedTuple):
    """How the caller spells the words of a task. A word that is not here is its own spelling."""

    predicates: Mapping[str, str]
    objects: Mapping[str, str]
    actions: Mapping[str, str]

    def atom(self, predicate: str, row: Sequence[str]) -> tuple[str, ...]:
        return (self.predicates.get(predicate, predicate), *map(self.objects.get, row, row))


LOWER_CASE = Spelling({}, {}, {})


@dataclass(frozen=True, repr=False)
class Task:
    """A domain with objects, an initial state and a goal. `load_task` or `make_task` makes one.

    Of its fields, only `name` and `domain` are public.
    """

    domain: Domain
    name: str
    #: The domain's constants, then the problem's objects.
    universe: Sequence[str]
    #: The objects of every type, those of its subtypes included.
    members: Mapping[str, Sequence[str]]
    #: The arguments of each predicate's initial facts, each once. A predicate may be absent.
    facts: Mapping[str, Sequence[tuple[str, ...]]]
    goal: Formula
    function_values: Mapping[str, Mapping[tuple[str, ...], float]]
    #: Whether plans are priced by the function `metric`. Otherwise every action costs 1.
    has_costs: bool
    metric: str = TOTAL_COST
    spelling: Spelling = LOWER_CASE

    @property
    def objects(self) -> Sequence[str]:
        """The domain's constants, then the other objects."""
        return tuple(map(self.spelling.objects.get, self.universe, self.universe))

    @property
    def object_types(self) -> dict[str, str | tuple[str, ...]]:
        """Each object with its type, or with a tuple if it has several. `replace` takes this."""
        written = (tuple(map(type_as_written, own)) for own in declared_types(self).values())
        pairs = zip(self.objects, written, strict=True)
        return {name: types[0] if len(types) == 1 else types for name, types in pairs}

    @cached_property
    def initial_state(self) -> State:
        state: State = service("initial state")(self)
        return state

    def replace(
        self,
        *,
        objects: Objects | None = None,
        init: Iterable[Sequence[str]] | None = None,
        goal: Goal | None = None,
        costs: Costs | None = None,
    ) -> Task:
        """A task like this one, with other parts. They are given as for `make_task`.

        Derived atoms in `init` are worked out again, so it can be the atoms of a state.
        """
        task: Task = service("changed task")(self, objects, init, goal, costs)
        return task

    def to_pddl(self) -> str:
        """The text of its problem file."""
        return str(service("problem file")(self))

    def __getstate__(self) -> dict[str, Any]:
        """Without the initial state, which holds the core's model."""
        return {name: getattr(self, name) for name in self.__match_args__}

    def __repr__(self) -> str:
        objects = counted(len(self.universe), "object")
        facts = counted(sum(map(len, self.facts.values())), "fact")
        return f"<Task {self.name} of {self.domain.name}: {objects}, {facts}>"


def type_as_written(kind: str) -> str:
    return "object" if kind == OWN_OBJECT else kind


def members_by_type(
    domain: Domain, objects: Mapping[str, tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    """`Task.members`, given the types that each object is declared with."""
    members: dict[str, list[str]] = {name: [] for name in domain.supertypes}
    homes = {
        types: {ancestor for name in types for ancestor in domain.supertypes[name]}
        for types in set(objects.values())
    }
    for name, types in objects.items():
        for home in homes[types]:
            members[home].append(name)
    return {name: tuple(names) for name, names in members.items()}


def declared_types(task: Task) -> dict[str, tuple[str, ...]]:
    """The other way round: of each object's types, those that no other one implies."""
    found: dict[str, tuple[str, ...]] = dict.fromkeys(task.universe, ())
    above = task.domain.supertypes
    for kind in sorted(task.members, key=lambda kind: -len(above[kind])):
        for name in task.members[kind]:
            if not any(kind in above[narrower] for narrower in found[name]):
                found[name] += (kind,)
    return found


def cost_functions(domain: Domain) -> set[str]:
    costs = (cost for action in domain.actions for cost in action.costs)
    return {cost.predicate for cost in costs if isinstance(cost, Atom)}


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
    objects = rng.sample(task.universe, len(task.universe))
    return replace(task, domain=replace(task.domain, actions=actions), universe=objects)
