"""Small sets of tasks to learn from."""

from support.docs import ROOT

ARCHIVE = ROOT / "examples" / "learning"
ARCHIVE_DOMAIN = ARCHIVE / "domain.pddl"
ARCHIVE_PROBLEMS = sorted((ARCHIVE / "small").glob("*.pddl"))

#: One hand, so SIW needs width 2 to put down the wrong brush and fetch the right one.
PAINT = """(define (domain paint) (:requirements :strips :typing)
  (:types wall brush)
  (:predicates (near ?w - wall) (hangs ?b - brush ?w - wall) (holds ?b - brush) (free)
    (suits ?b - brush ?w - wall) (painted ?w - wall))
  (:action walk :parameters (?v ?w - wall) :precondition (near ?v)
    :effect (and (not (near ?v)) (near ?w)))
  (:action take :parameters (?b - brush ?w - wall)
    :precondition (and (near ?w) (hangs ?b ?w) (free))
    :effect (and (holds ?b) (not (hangs ?b ?w)) (not (free))))
  (:action hang :parameters (?b - brush ?w - wall) :precondition (and (near ?w) (holds ?b))
    :effect (and (hangs ?b ?w) (free) (not (holds ?b))))
  (:action paint :parameters (?b - brush ?w - wall)
    :precondition (and (near ?w) (holds ?b) (suits ?b ?w)) :effect (painted ?w)))"""


def paint_problem(walls, brushes=2, name=None):
    """It has no plan if there is no brush."""
    facts = [f"(hangs b{b} w{(2 * b + 1) % walls})" for b in range(brushes)]
    facts += [f"(suits b{w * w // 3 % brushes} w{w})" for w in range(walls) if brushes]
    objects = [f"w{w} - wall" for w in range(walls)] + [f"b{b} - brush" for b in range(brushes)]
    goal = " ".join(f"(painted w{w})" for w in range(walls))
    return (
        f"(define (problem {name or f'paint-{walls}'}) (:domain paint)"
        f" (:objects {' '.join(objects)})"
        f" (:init (near w0) (free) {' '.join(facts)}) (:goal (and {goal})))"
    )


PAINT_PROBLEMS = [paint_problem(walls, 2 + walls // 5) for walls in range(1, 7)]


def paint_files(folder, problems=PAINT_PROBLEMS):
    """The domain file, and then the problems'."""
    texts = {"domain": PAINT} | {f"p{number}": text for number, text in enumerate(problems)}
    for name, text in texts.items():
        (folder / f"{name}.pddl").write_text(text)
    return [folder / f"{name}.pddl" for name in texts]
