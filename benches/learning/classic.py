"""Small tasks for five domains whose benchmark sets have none, in those sets' own words."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from benches.learning.problems import Problem, each, grid, names, scattered, untyped


def gripper(size: int, _: Random) -> Problem:
    rooms, grippers, balls = names("room", 2), names("hand", 2), names("ball", 2 * size)
    init = [("at-robby", rooms[0]), *each("free", grippers), *(("at", b, rooms[0]) for b in balls)]
    kinds = {"room": rooms, "gripper": grippers, "ball": balls}
    return untyped(kinds, init, [("at", ball, rooms[1]) for ball in balls])


def visitall(size: int, random: Random) -> Problem:
    cells, links = grid("connected", 2 + size // 2, 2 + size // 3)
    start = random.choice(cells)
    goal = each("visited", random.sample(cells, random.randint(len(cells) // 2, len(cells))))
    return Problem({"place": cells}, [("at-robot", start), ("visited", start), *links], goal)


def delivery(size: int, random: Random) -> Problem:
    cells, links = grid("adjacent", 2 + size // 3, 2 + size // 3)
    packages = names("package", size)
    init = [("empty", "lorry"), *links, *scattered("at", ["lorry", *packages], cells, random)]
    goal = scattered("at", packages, cells, random)
    return Problem({"cell": cells, "package": packages, "truck": ["lorry"]}, init, goal)


def logistics(size: int, random: Random) -> Problem:
    cities = {city: names(f"{city}-", 2 + size // 3) for city in names("c", 2 + size // 3)}
    places = [place for own in cities.values() for place in own]
    airports = [own[0] for own in cities.values()]
    trucks, planes, packages = names("t", len(cities)), names("a", 1 + size // 4), names("p", size)
    init = [
        *(("in-city", place, city) for city, own in cities.items() for place in own),
        *(
            ("at", truck, random.choice(own))
            for truck, own in zip(trucks, cities.values(), strict=True)
        ),
        *scattered("at", planes, airports, random),
        *scattered("at", packages, places, random),
    ]
    kinds = {
        "airplane": planes,
        "city": list(cities),
        "truck": trucks,
        "location": places,
        "airport": airports,
        "obj": packages,
    }
    return untyped(kinds, init, scattered("at", packages, places, random))


def zenotravel(size: int, random: Random) -> Problem:
    planes, people = names("plane", 1 + size // 3), names("person", size + 1)
    cities, levels = names("city", 3 + size // 2), names("fuel", 7)
    init = [
        *scattered("at", planes + people, cities, random),
        *scattered("fuel-level", planes, levels[: random.choice([1, 7])], random),
        *(("next", lower, higher) for lower, higher in pairwise(levels)),
    ]
    movers = [*people, *(plane for plane in planes if random.random() < 0.5)]
    objects = {"aircraft": planes, "person": people, "city": cities, "flevel": levels}
    return Problem(objects, init, scattered("at", movers, cities, random))
