"""Tasks made for one purpose each, as the texts of a domain and a problem."""


def texts(predicates, actions, objects="", init="", goal="", types=""):
    return (
        f"(define (domain made) (:types {types}) (:predicates {predicates})\n{actions})",
        f"(define (problem one) (:domain made) (:objects {objects})\n"
        f"(:init {init}) (:goal (and {goal})))",
    )


def each(pattern, count):
    """The pattern for each number `{0}` below `count`. `{1}` is the next number."""
    return " ".join(pattern.format(number, number + 1) for number in range(count))


def corridor(length=3, goal=None):
    """A walk between rooms r0 to r`length`, beside a room that has no door."""
    return texts(
        "(at ?r) (door ?a ?b)",
        """(:action go :parameters (?a ?b) :precondition (and (at ?a) (door ?a ?b))
            :effect (and (not (at ?a)) (at ?b)))""",
        each("r{0}", length + 1) + " cellar",
        "(at r0) " + each("(door r{0} r{1}) (door r{1} r{0})", length),
        goal or f"(at r{length})",
    )


def switches(count):
    """All switches must be on, which has width `count` - 1 when testing comes before pruning."""
    return texts(
        "(on ?s)",
        "(:action press :parameters (?s) :effect (on ?s))",
        each("s{0}", count),
        goal=each("(on s{0})", count),
    )


def trap():
    """The quick way to the first goal uses up what the second one needs."""
    return texts(
        "(fuel) (ready) (first) (second)",
        """(:action burn :precondition (fuel) :effect (and (first) (not (fuel))))
        (:action prepare :precondition (fuel) :effect (ready))
        (:action finish :precondition (and (fuel) (ready)) :effect (and (first) (second)))""",
        init="(fuel)",
        goal="(first) (second)",
    )


def pigeons(count):
    """One pigeon too many for the holes, which no heuristic sees."""
    return texts(
        "(pigeon ?p) (free ?h) (in ?p ?h) (housed ?p)",
        """(:action put :parameters (?p ?h) :precondition (and (pigeon ?p) (free ?h))
            :effect (and (in ?p ?h) (housed ?p) (not (free ?h))))""",
        each("p{0}", count + 1) + " " + each("h{0}", count),
        each("(pigeon p{0})", count + 1) + each("(free h{0})", count),
        each("(housed p{0})", count + 1),
    )


def maze_of_flags(count):
    """Each flag can be had from every other, but none is true at the start."""
    moves = (
        f"(:action m{a}-{b} :precondition (at{a}) :effect (and (not (at{a})) (at{b})))"
        for a in range(count)
        for b in range(count)
        if a != b
    )
    return texts(each("(at{0})", count), " ".join(moves), goal="(at0)")


def _never_done(predicates, actions, objects, init="", goal="(done)"):
    """There is no plan, but ignoring deletes does not show that."""
    finish = """(:action leave :precondition (here) :effect (and (there) (not (here))))
        (:action finish :precondition (and (here) (there)) :effect (done))"""
    predicates, init = f"(done) (here) (there) {predicates}", f"(here) {init}"
    return texts(predicates, f"{actions} {finish}", each("o{0}", objects), init, goal)


_SIX = "?a ?b ?c ?d ?e ?f"
_HALVES = " ".join(f"(e o{a} o{b})" for a in range(120) for b in range(120) if (a + b) % 2)
_ODD_CYCLE = "(e ?a ?b) (e ?b ?c) (e ?c ?d) (e ?d ?e) (e ?e ?f) (e ?f ?g) (e ?g ?a)"
_MARK = "(:action mark :parameters (?x) :effect (p ?x))"
_CHAIN = _never_done("(p ?x) (e ?a ?b)", _MARK, 20_001, each("(e o{0} o{1})", 20_000))

#: Tasks with a sketch, each of which needs far more memory than a machine has, in another place.
HUNGRY = {
    "bindings": (
        _never_done(f"(p {_SIX})", f"(:action a :parameters ({_SIX}) :effect (p {_SIX}))", 100),
        "none",
    ),
    "universal effect": (
        _never_done(f"(p {_SIX})", f"(:action a :effect (forall ({_SIX}) (p {_SIX})))", 100),
        "none",
    ),
    "axiom": (
        _never_done(
            f"(d {_SIX})",
            f"(:derived (d {_SIX}) (not (done)))",
            100,
            goal=f"(done) (exists ({_SIX}) (d {_SIX}))",
        ),
        "none",
    ),
    "wide search": (switches(300), "none"),
    "pairs of atoms": (
        _never_done("(p ?x ?y)", "(:action a :parameters (?x ?y) :effect (p ?x ?y))", 400),
        "goal-count",
    ),
    "closure": (_CHAIN, "feature n = count(e[0,1]+)\nrule: -> dec n\n"),
    "complement": (_CHAIN, "feature n = count(compose(~e[0,1], e[0,1]))\nrule: -> dec n\n"),
}

#: The same for time.
ENDLESS = {
    **HUNGRY,
    "join without an answer": (
        _never_done(
            "(e ?a ?b) (p ?a)",
            f"(:action a :parameters ({_SIX} ?g) :precondition (and {_ODD_CYCLE}) :effect (p ?a))",
            120,
            _HALVES,
        ),
        "none",
    ),
    "goal formula": (
        _never_done("(e ?a ?b)", "", 120, _HALVES, f"(exists ({_SIX} ?g) (and {_ODD_CYCLE}))"),
        "none",
    ),
}
