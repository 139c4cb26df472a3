"""Other ways to write the same domain."""

from dataclasses import replace

from siwr._model.task import EQUALS, And, Atom, Effect, Not, Variable


def words_of(domain):
    actions = [action.name for action in domain.actions]
    names = {*domain.predicates, *domain.supertypes, *domain.constants, *actions}
    return sorted(names - {"object"})


def reworded(domain, words, random=None, reversed_predicates=()):
    """The domain in other `words`, with all lists shuffled by `random` if that is given."""

    def word(name):
        return words.get(name, name)

    def shuffled(items):
        items = list(items)
        return tuple(random.sample(items, len(items)) if random else items)

    def variables(given):
        return tuple(Variable(each.name, tuple(map(word, each.types))) for each in given)

    def ordered(predicate, arguments):
        return arguments[::-1] if predicate in reversed_predicates else arguments

    def formula(node):
        if isinstance(node, Atom):
            terms = ordered(node.predicate, tuple(map(word, node.terms)))
            return Atom(word(node.predicate), terms)
        if isinstance(node, Not):
            return Not(formula(node.operand))
        return And(shuffled(map(formula, node.operands)))

    def effect(old):
        adds, deletes = (shuffled(map(formula, atoms)) for atoms in (old.adds, old.deletes))
        return Effect(variables(old.variables), formula(old.condition), adds, deletes)

    def action(old):
        return replace(
            old,
            name=word(old.name),
            parameters=shuffled(variables(old.parameters)),
            precondition=formula(old.precondition),
            effects=shuffled(map(effect, old.effects)),
        )

    def types(table):
        return {word(name): tuple(map(word, kinds)) for name, kinds in table.items()}

    return replace(
        domain,
        supertypes=types(domain.supertypes),
        constants=types(domain.constants),
        predicates={word(p): ordered(p, variables(v)) for p, v in domain.predicates.items()},
        actions=shuffled(map(action, domain.actions)),
    )


def untyped(domain):
    """The domain with a static predicate in place of each parameter's type."""
    kinds = {name: (Variable("?x"),) for name in domain.supertypes if name != "object"}

    def action(old):
        marks = [Atom(each.types[0], (each.name,)) for each in old.parameters]
        return replace(
            old,
            parameters=tuple(Variable(each.name) for each in old.parameters),
            precondition=And((*(m for m in marks if m.predicate in kinds), old.precondition)),
        )

    predicates = {**kinds, **domain.predicates}
    return replace(domain, predicates=predicates, actions=tuple(map(action, domain.actions)))


def with_inequalities(domain):
    """The domain with each two parameters of one type required to differ."""

    def action(old):
        guards = [
            Not(Atom(EQUALS, (first.name, second.name)))
            for index, first in enumerate(old.parameters)
            for second in old.parameters[:index]
            if first.types == second.types
        ]
        return replace(old, precondition=And((old.precondition, *guards)))

    return replace(domain, actions=tuple(map(action, domain.actions)))
