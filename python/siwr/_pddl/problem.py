"""A problem's text, checked against its domain and turned into a `Task`."""

from __future__ import annotations

from collections.abc import Collection

from siwr._base.errors import InputError
from siwr._base.records import replace
from siwr._base.text import clean_text
from siwr._model.task import TOTAL_COST, Domain, Formula, Task, members_by_type
from siwr._pddl.facts import InitialState, read_flat_condition
from siwr._pddl.names import declare_objects
from siwr._pddl.source import TOKEN, Definition, Source

_SECTIONS = (":domain", ":requirements", ":objects", ":init", ":goal", ":metric")


def read_problem(source: Source, domain: Domain) -> Task:
    definition = Definition(source, "problem", _SECTIONS)
    definition.check_requirements()
    domain_name = _read_domain_name(definition) or domain.name
    try:
        return _read_task(definition, domain)
    except InputError as error:
        # Competition files often get the name wrong, so it only explains other mistakes.
        if domain_name == domain.name:
            raise
        note = f"(the problem is for the domain '{domain_name}', not '{domain.name}')"
        raise InputError(f"{error.message} {note}", error.source, error.line) from None


def _read_task(definition: Definition, domain: Domain) -> Task:
    source = definition.source
    objects = dict(domain.constants)
    for section in definition.sections(":objects"):
        tokens = TOKEN.finditer(source.text, section.body_start, section.end - 1)
        words = ((token[0], token.start()) for token in tokens)
        declare_objects(source, words, domain.supertypes, objects)
    require_presumed(domain, objects)
    metric = _read_metric(definition, domain)
    domain = with_metric(domain, metric)
    initial = InitialState(definition.sections(":init"), domain, objects, metric)
    return Task(
        domain=domain,
        name=definition.name,
        universe=tuple(objects),
        members=members_by_type(domain, objects),
        facts=initial.facts,
        goal=_read_goal(definition, domain, objects),
        function_values=initial.function_values,
        has_costs=metric is not None,
        metric=metric or TOTAL_COST,
    )


def _read_domain_name(definition: Definition) -> str | None:
    section = definition.section(":domain")
    if section is None:
        return None
    words = section.body.split()
    if len(words) != 1 or "(" in words[0]:
        found = definition.source.quote(section.start)
        raise definition.source.mistake(f"expected (:domain NAME), found {found}", section.start)
    return words[0]


def require_presumed(domain: Domain, objects: Collection[str]) -> None:
    """A task must declare the objects that its domain uses and leaves to it."""
    for name, (message, line) in domain.presumed.items():
        if name not in objects:
            raise InputError(message, domain.source, line)


def with_metric(domain: Domain, metric: str | None) -> Domain:
    """If the metric is one of the domain's counters, what actions add to that is their cost."""
    if metric not in domain.counters:
        return domain
    costs = domain.counters[str(metric)]
    actions = tuple(replace(each, costs=costs.get(each.name, ())) for each in domain.actions)
    return replace(domain, actions=actions)


def read_goal_text(text: str, domain: Domain, objects: Collection[str]) -> Formula:
    """A goal that stands alone."""
    source = Source("<goal>", f"(define (problem goal) (:goal {clean_text(text)}\n))")
    return _read_goal(Definition(source, "problem", [":goal"]), domain, objects)


def _read_goal(definition: Definition, domain: Domain, objects: Collection[str]) -> Formula:
    section = definition.section(":goal")
    if section is None:
        raise definition.source.mistake("the problem has no ':goal'", definition.start)
    flat = read_flat_condition(section.body, domain.predicates, objects)
    if flat is not None:
        return flat
    from siwr._pddl.formulas import FormulaReader  # most problems never pay for Lark
    from siwr._pddl.grammar import parse, subtrees

    tree = parse(section, {*domain.predicates, *domain.functions})
    reader = FormulaReader(
        section.source, domain.supertypes, objects, domain.predicates, domain.functions
    )
    return reader.condition(subtrees(tree)[0], {})


def _read_metric(definition: Definition, domain: Domain) -> str | None:
    """The function that is the cost, if there is one."""
    section = definition.section(":metric")
    if section is None:
        return None
    source = definition.source
    direction, *expression = TOKEN.findall(section.body) or [""]
    if direction not in ("minimize", "maximize"):
        raise source.unknown("direction", direction, ["minimize"], section.start, section.start)
    if direction == "minimize" and expression in (["total-time"], ["(", "total-time", ")"]):
        return None  # without durative actions, it is the plan's length
    for name in (TOTAL_COST, *domain.counters):
        if direction == "minimize" and expression in ([name], ["(", name, ")"]):
            return name
    raise source.unsupported("a metric other than minimize (total-cost)", section.start)
