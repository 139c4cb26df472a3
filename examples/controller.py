"""A controller for a robot that carries trays through a hospital, where things go wrong.

It takes one step at a time and then looks at the world. When that is not as it expected, it plans
again from what it sees. Run it with `python examples/controller.py [SEED]`.
"""

import random
import sys

import siwr

DOMAIN = siwr.load_domain("""
(define (domain hospital)
  (:requirements :strips :typing)
  (:types room tray)
  (:predicates (door ?from ?to - room) (robot-in ?r - room) (in ?t - tray ?r - room)
               (carrying ?t - tray) (free))
  (:action drive :parameters (?from ?to - room)
    :precondition (and (robot-in ?from) (door ?from ?to))
    :effect (and (robot-in ?to) (not (robot-in ?from))))
  (:action load :parameters (?t - tray ?r - room)
    :precondition (and (robot-in ?r) (in ?t ?r) (free))
    :effect (and (carrying ?t) (not (in ?t ?r)) (not (free))))
  (:action unload :parameters (?t - tray ?r - room)
    :precondition (and (robot-in ?r) (carrying ?t))
    :effect (and (in ?t ?r) (free) (not (carrying ?t)))))
""")

SKETCH = siwr.parse_sketch(r"""
let misplaced = (goal(in[0,1]) \ in[0,1])[0]
feature trays_left = count(misplaced)
feature loaded = not empty(carrying[0] & misplaced)
rule fetch: not loaded -> loaded
rule deliver: loaded -> not loaded, dec trays_left
""")

ROOMS = ["Kitchen", "Lobby", "WardA", "WardB", "WardC", "Lift"]


class Hospital:
    """Stands in for the real world. The rooms lie in a ring, so one shut door cuts off none."""

    def __init__(self, seed: int) -> None:
        self._chance = random.Random(seed)
        self.orders = {"Soup": "WardA", "Tea": "WardB", "Toast": "WardC"}
        self._places = dict.fromkeys(self.orders, "Kitchen")
        self._robot, self._carried = "Lobby", None
        self._shut: set[str] = set()

    def sense(self) -> set[tuple[str, ...]]:
        doors = [{a, b} for a, b in zip(ROOMS, ROOMS[1:] + ROOMS[:1], strict=True)]
        atoms = {
            ("robot-in", self._robot),
            ("carrying", self._carried) if self._carried else ("free",),
        }
        atoms |= {("in", tray, room) for tray, room in self._places.items()}
        atoms |= {("door", a, b) for d in doors if d != self._shut for a in d for b in d - {a}}
        return atoms

    def carry_out(self, step: siwr.Step) -> None:
        luck = self._chance.random()
        match step:
            case ("drive", (here, there)) if luck < 0.15:
                print(f"  ! the door from {here} to {there} is shut")
                self._shut = {here, there}
            case ("drive", (_, there)):
                self._robot = there
            case ("load", (tray, _)) if luck < 0.3:
                print(f"  ! {tray} slips from the gripper")
            case ("load", (tray, _)):
                self._carried = tray
                del self._places[tray]
            case ("unload", (tray, room)):
                self._places[tray], self._carried = room, None
                if luck < 0.3 and "Juice" not in self.orders:
                    print(f"  ! {room} orders juice")
                    self.orders["Juice"], self._places["Juice"] = room, "Kitchen"


def task_for(world: Hospital) -> siwr.Task:
    return siwr.make_task(
        DOMAIN,
        objects=dict.fromkeys(ROOMS, "room") | dict.fromkeys(world.orders, "tray"),
        init=world.sense(),
        goal=[("in", tray, room) for tray, room in world.orders.items()],
    )


def control(world: Hospital) -> int:
    """Serves every order, and gives the number of plans that this took."""
    plans = 0
    while not (task := task_for(world)).initial_state.is_goal:
        plans += 1
        expected = task.initial_state
        for step in siwr.follow(task, SKETCH):
            print(step)
            world.carry_out(step)
            expected = expected.after(step)
            if world.sense() != expected.atoms:
                break
    return plans


if __name__ == "__main__":
    hospital = Hospital(seed=int(sys.argv[1]) if sys.argv[1:] else 1)
    plans = control(hospital)
    print(f"Served {len(hospital.orders)} orders with {plans} plans.")
