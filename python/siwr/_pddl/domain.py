"""A domain's text, checked and turned into a `Domain`."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from siwr._base.records import replace
from siwr._model.task import (
    EQUALS,
    OWN_OBJECT,
    TOTAL_COST,
    Action,
    And,
    Atom,
    Axiom,
    Domain,
    Formula,
    Variable,
)
from siwr._pddl.facts import read_flat_action
from siwr._pddl.formulas import FormulaReader, Increases, join, words
from siwr._pddl.grammar import Node, parse, start, subtrees
from siwr._pddl.names import check_arity, check_name, declare_objects, typed_list
from siwr._pddl.source import Definition, Source
from siwr._pddl.strata import stratify

MAX_SUPERTYPES = 1000
#: A ground domain declares thousands of these, and they need no grammar.
_NULLARY_ONLY = r"(?:\s*\(\s*[a-z][a-z0-9_-]*\s*\))*\s*"

_SECTIONS = (
    ":requirements",
    ":types",
    ":constants",
    ":predicates",
    ":functions",
    ":action",
    ":derived",
)


def read_domain(source: Source) -> Domain:
    definition = Definition(source, "domain", _SECTIONS)
    definition.check_requirements()
    supertypes = _read_types(definition)
    constants: dict[str, tuple[str, ...]] = {}
    for tree in _parse_all(definition, ":constants"):
        declare_objects(source, words(tree)[2:-1], supertypes, constants)

    reader = FormulaReader(source, supertypes, constants, {}, {}, presumed={})
    reader.predicates = _read_declarations(reader, definition, ":predicates")
    functions = _read_declarations(reader, definition, ":functions")
    reader.functions = {name: len(terms) for name, terms in functions.items() if name != TOTAL_COST}
    declared = {*reader.predicates, *reader.functions}

    trees = _parse_all(definition, ":derived", declared)
    axioms = [(_read_axiom(reader, tree), start(tree)) for tree in trees]
    strata = stratify(source, axioms)
    reader.derived = {axiom.predicate for axiom, _ in axioms}
    actions: dict[str, Action] = {}
    counters: dict[str, dict[str, tuple[float | Atom, ...]]] = {}
    for section in definition.sections(":action"):
        flat = read_flat_action(section.body, reader.predicates, constants, reader.derived)
        action, increases = (flat, {}) if flat else _read_action(reader, parse(section, declared))
        for counter in increases.keys() - {TOTAL_COST}:
            counters.setdefault(counter, {})[action.name] = increases[counter]
        if actions.setdefault(action.name, action) != action:
            raise source.mistake(f"the action '{action.name}' is defined twice", section.start)
    for name, position in reader.functions_read.items():
        if name in counters:
            raise source.unsupported(f"numeric effects that read {name}, which changes", position)
    return Domain(
        name=definition.name,
        supertypes=supertypes | {kind: (kind, "object") for kind in sorted(reader.undeclared)},
        constants=constants,
        predicates=reader.predicates,
        functions=reader.functions,
        actions=tuple(actions.values()),
        strata=strata,
        counters=counters,
        presumed=reader.presumed or {},
        warnings=tuple(dict.fromkeys(source.warnings)),
    )


def _parse_all(
    definition: Definition, keyword: str, declared: Collection[str] = ()
) -> Iterator[Node]:
    for section in definition.sections(keyword):
        # The grammar asks for at least one declaration.
        if keyword not in (":predicates", ":functions") or section.body.strip():
            yield parse(section, declared)


def _read_types(definition: Definition) -> dict[str, tuple[str, ...]]:
    source = definition.source
    parents: dict[str, list[str]] = {"object": []}
    positions: dict[str, int] = {}
    for tree in _parse_all(definition, ":types"):
        for group, types in typed_list(source, words(tree)[2:-1], None):
            for name, position in group:
                check_name(source, name, position)
                positions[name] = position
                parents.setdefault(name, []).extend(parent for parent in types if parent != name)
            for parent in types:
                parents.setdefault(parent, [])
    if parents["object"]:
        parents = {
            OWN_OBJECT if name == "object" else name: [
                OWN_OBJECT if p == "object" else p for p in above
            ]
            for name, above in parents.items()
        }
        positions[OWN_OBJECT] = positions["object"]
        parents = {"object": [], **parents}

    supertypes = {}
    for name in parents:
        lineage, seen = [name], {name}
        for ancestor in lineage:
            # A type without a parent is a kind of `object`, which may so close a harmless circle.
            if name in parents[ancestor] and OWN_OBJECT not in lineage:
                problem = f"the types '{name}' and '{ancestor}' are each a kind of the other"
                raise source.mistake(problem, positions[ancestor])
            lineage += [parent for parent in dict.fromkeys(parents[ancestor]) if parent not in seen]
            seen.update(parents[ancestor])
            if len(lineage) > MAX_SUPERTYPES:
                problem = f"'{name}' has more supertypes than the limit of {MAX_SUPERTYPES}"
                raise source.mistake(problem, positions[name])
        supertypes[name] = (*(ancestor for ancestor in lineage if ancestor != "object"), "object")
    return supertypes


def _read_declarations(
    reader: FormulaReader, definition: Definition, keyword: str
) -> dict[str, tuple[Variable, ...]]:
    """The predicates or the functions, with their parameters."""
    source = reader.source
    declarations: dict[str, tuple[Variable, ...]] = {}
    sections = definition.sections(keyword)
    if all(re.fullmatch(_NULLARY_ONLY, section.body) for section in sections):
        return {name: () for section in sections for name in re.findall(r"[^\s()]+", section.body)}
    for tree in _parse_all(definition, keyword):
        nodes = subtrees(tree if keyword == ":predicates" else subtrees(tree)[0])
        for index, node in enumerate(nodes):
            if node.data == "f_type_def":
                if words(node)[0][0] not in ("number", "int", "integer", "float"):
                    raise source.unsupported("object fluents", start(nodes[index - 1]))
                continue
            name = str(node.children[1])
            parameters = _declared_parameters(reader, subtrees(node)[0])
            first = declarations.setdefault(name, parameters)
            if len(first) != len(parameters):
                counts = f"with {len(first)} and with {len(parameters)} parameters"
                raise source.mistake(f"'{name}' is declared twice, {counts}", start(node))
            declarations[name] = tuple(
                Variable(old.name, tuple(dict.fromkeys(old.types + new.types)))
                for old, new in zip(first, parameters, strict=True)
            )
    return declarations


def _declared_parameters(reader: FormulaReader, node: Node) -> tuple[Variable, ...]:
    """Facts are not held to these types, so one that is not declared does no harm."""
    variables = (own := replace(reader, undeclared=set())).variables(node)
    return tuple(Variable(v.name) if own.undeclared & set(v.types) else v for v in variables)


def _read_action(reader: FormulaReader, tree: Node) -> tuple[Action, Increases]:
    name = str(tree.children[2])
    parts: dict[str, Node] = {}
    for part in subtrees(tree):
        keyword = str(part.children[0])
        if keyword in parts:
            raise reader.source.mistake(f"the action '{name}' has '{keyword}' twice", start(part))
        parts[keyword] = subtrees(part)[0]
    parameters, scope = (
        reader.bind(subtrees(parts[":parameters"])[0], {}) if ":parameters" in parts else ((), {})
    )
    precondition = (
        reader.condition(parts[":precondition"], scope) if ":precondition" in parts else And()
    )
    effects, increases = reader.effects(parts[":effect"], scope) if ":effect" in parts else ((), {})
    return Action(name, parameters, precondition, effects, increases.get(TOTAL_COST, ())), increases


def _read_axiom(reader: FormulaReader, tree: Node) -> Axiom:
    head, body = subtrees(tree)
    name = str(head.children[1])
    if name not in reader.predicates:
        raise reader.source.unknown("predicate", name, reader.predicates, start(head), start(head))
    declared = reader.predicates[name]
    written = reader.variables(subtrees(head)[0])
    check_arity(reader.source, name, len(declared), len(written), start(head))

    scope = {variable.name: variable.name for variable in written}
    parameters: dict[str, Variable] = {}
    equalities: list[Formula] = []
    for index, (variable, declaration) in enumerate(zip(written, declared, strict=True)):
        distinct = variable.name
        if distinct in parameters:
            distinct += f"?{index}"  # no text can spell this name
            equalities.append(Atom(EQUALS, (variable.name, distinct)))
        types = (
            declaration.types if variable.types in (("object",), (OWN_OBJECT,)) else variable.types
        )
        parameters[distinct] = Variable(distinct, types)
    condition = join(And, [*equalities, reader.condition(body, scope)])
    return Axiom(name, tuple(parameters.values()), condition)
