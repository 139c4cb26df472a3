"""Generators for more of the project's own domains."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from benches.learning.problems import Fact, Problem, both_ways, each, names, scattered, tree


def kitchen(size: int, random: Random) -> Problem:
    stations, dishes, pans = names("station", 4 + size // 10), names("dish", size), names("pan", 2)
    init = [
        ("hands-free",),
        *zip(("board", "stove", "sink", "cook-at"), random.sample(stations, 4), strict=True),
        *both_ways("next-to", tree(stations, random)),
        *scattered("lies-at", [*dishes, *pans, "knife0"], stations, random),
        *scattered("ordered-at", dishes, stations, random),
        *each("whole", dishes),
        *each("clean", pans),
    ]
    objects = {"station": stations, "dish": dishes, "pan": pans, "knife": ["knife0"]}
    return Problem(objects, init, each("served", dishes))


def laboratory(size: int, random: Random) -> Problem:
    rooms, samples = names("room", 3 + size // 8), names("sample", size)
    methods = names("method", 2 + size // 30)
    instruments, assays = names("instrument", len(methods) + size // 40), []
    init: list[Fact] = [
        ("tray-free",),
        *((predicate, random.choice(rooms)) for predicate in ("in", "tap")),
        *both_ways("door", tree(rooms, random)),
        *scattered("kept-in", samples, rooms, random),
        *scattered("stands-in", instruments, rooms, random),
        *(("offers", one, methods[place % len(methods)]) for place, one in enumerate(instruments)),
    ]
    for sample in samples:
        own = names(f"{sample}-assay", random.randint(1, 3))
        init += (("assay-of", assay, sample) for assay in own)
        init += (("after", later, earlier) for earlier, later in pairwise(own))
        assays += own
    init += scattered("uses", assays, methods, random)
    objects = {
        "room": rooms,
        "sample": samples,
        "assay": assays,
        "method": methods,
        "instrument": instruments,
    }
    return Problem(objects, init, each("reported", samples))


def gritting(size: int, random: Random) -> Problem:
    streets, loads, cars = names("street", 3 + size), names("load", 4), names("car", 1 + size // 4)
    shortcuts = (random.sample(streets, 2) for _ in range(size // 2))
    init = [
        ("hook-free",),
        ("carries", loads[0]),
        *((predicate, random.choice(streets)) for predicate in ("lorry-on", "depot", "pound")),
        *(("leads-to", a, b) for a, b in [*pairwise([*streets, streets[0]]), *shortcuts]),
        *(("one-more", a, b) for a, b in pairwise(loads)),
        *scattered("parked", cars, streets, random),
        *each("icy", streets),
    ]
    goal = [("not", f"(icy {street})") for street in streets]
    return Problem({"street": streets, "load": loads, "car": cars}, init, goal)


def patching(size: int, random: Random) -> Problem:
    hosts, guests = names("host", 1 + size), names("guest", 2 * size)
    slots = {f"{host}-slot{place}": host for host in hosts for place in range(3)}
    taken = random.sample(list(slots), len(guests))
    init = [
        ("window-open",),
        *(("slot-of", slot, host) for slot, host in slots.items()),
        *(("placed", guest, slot) for guest, slot in zip(guests, taken, strict=True)),
        *each("vacant", (slot for slot in slots if slot not in taken)),
        *each("running", guests),
    ]
    goal = [*each("patched", hosts), *each("running", guests), ("window-open",)]
    return Problem({"host": hosts, "slot": list(slots), "guest": guests}, init, goal)


GENERATORS = [kitchen, laboratory, gritting, patching]
