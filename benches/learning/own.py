"""Generators for the project's own domains. Each task has a plan, and grows with `size`."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from benches.learning.problems import Fact, Problem, both_ways, each, names, scattered, tree


def workshop(size: int, random: Random) -> Problem:
    rooms, jobs = names("room", 2 + size // 2), names("job", size + 1)
    kinds = names("kind", 1 + size // 3)
    tools = names("tool", len(kinds) + 1 + size // 4)
    init = [
        ("fitter-in", random.choice(rooms)),
        ("hand-free",),
        ("done", jobs[0]),
        *both_ways("door", tree(rooms, random)),
        *scattered("lies-in", tools, rooms, random),
        *(("is-a", tool, kinds[place % len(kinds)]) for place, tool in enumerate(tools)),
        *scattered("takes", jobs[1:], kinds, random),
        *scattered("site", jobs[1:], rooms, random),
        *(("follows", later, earlier) for earlier, later in tree(jobs, random)),
    ]
    return Problem(
        {"room": rooms, "tool": tools, "kind": kinds, "job": jobs}, init, each("done", jobs[1:])
    )


def courier(size: int, random: Random) -> Problem:
    hubs, parcels = names("hub", 2 + size // 2), names("parcel", size)
    places, route, init = list(hubs), hubs[:1], [("van-at", hubs[0])]
    for start, end in pairwise(hubs):
        lanes = [names(f"{start}-{side}", random.randint(1, 2)) for side in "ab"]
        for lane in lanes:
            places += lane
            init += (("road", a, b) for a, b in pairwise([start, *lane, end]))
        route += [*random.choice(lanes), end]
    goal = []
    for parcel in parcels:
        source, target = sorted(random.sample(range(len(route)), 2))
        init.append(("parcel-at", parcel, route[source]))
        goal.append(("parcel-at", parcel, route[target]))
    return Problem({"place": places, "parcel": parcels}, init, goal)


def yard(size: int, random: Random) -> Problem:
    bays, containers = names("bay", 3 + size // 4), names("box", 1 + size + size // 2)
    stacks = [[bay] for bay in bays]
    for container in random.sample(containers[1:], len(containers) - 1):
        random.choice(stacks).append(container)
    init = [
        ("crane-idle",),
        ("shipped", containers[0]),
        *each("top", (stack[-1] for stack in stacks)),
        *(("on", upper, lower) for stack in stacks for lower, upper in pairwise(stack)),
        *(("due-after", later, earlier) for earlier, later in pairwise(containers[: size + 1])),
    ]
    return Problem(
        {"bay": bays, "container": containers}, init, each("shipped", containers[1 : size + 1])
    )


def assembly(size: int, random: Random) -> Problem:
    spots, parts = names("spot", 3 + size // 2), names("part", size + size // 4)
    init = [
        ("arm-free",),
        *((predicate, random.choice(spots)) for predicate in ("robot-at", "rig", "socket")),
        *both_ways("aisle", tree(spots, random)),
        *scattered("stored", parts, spots, random),
    ]
    for place, part in enumerate(parts[:size]):
        bases = random.sample(parts[:place], min(place, random.randint(0, 2)))
        init += (("rests-on", part, base) for base in bases)
    return Problem(
        {"spot": spots, "part": random.sample(parts, len(parts))},
        init,
        each("bolted", parts[:size]),
    )


def garden(size: int, random: Random) -> Problem:
    beds, crops = names("bed", 2 + size), names("crop", 1 + size // 3)
    items = ["the-spade", "the-can", *names("packet", len(crops))]
    init = [
        ("empty-handed",),
        ("spade", items[0]),
        ("can", items[1]),
        *((predicate, random.choice(beds)) for predicate in ("gardener-at", "well")),
        *(("seeds", packet, crop) for packet, crop in zip(items[2:], crops, strict=True)),
        *each("wild", beds),
        *both_ways("path", tree(beds, random)),
        *scattered("item-at", items, beds, random),
    ]
    goal = scattered("grows", random.sample(beds, size), crops, random)
    return Problem({"bed": beds, "crop": crops, "item": items}, init, goal)


def canal(size: int, random: Random) -> Problem:
    reaches, crates = names("reach", 3 + size), names("crate", size)
    gates = sorted(random.sample(range(1, len(reaches)), 1 + size // 3))
    tokens = names("token", len(gates))
    init: list[Fact] = [
        ("barge-at", reaches[0]),
        *(("flows", a, b) for a, b in pairwise(reaches)),
        *(("shut" if place in gates else "open", reach) for place, reach in enumerate(reaches)),
        *(
            ("token-at", token, random.choice(reaches[:gate]))
            for token, gate in zip(tokens, gates, strict=True)
        ),
    ]
    for crate in crates:
        source, target = sorted(random.sample(range(len(reaches)), 2))
        init += [("crate-at", crate, reaches[source]), ("wanted-at", crate, reaches[target])]
    return Problem(
        {"reach": reaches, "token": tokens, "crate": crates}, init, each("delivered", crates)
    )


def archive(size: int, random: Random) -> Problem:
    rooms, files = names("room", 2 + size // 3), names("file", 2 * size)
    piles: list[list[str]] = [[] for _ in rooms]
    for file in random.sample(files, len(files)):
        random.choice(piles).append(file)
    init = [
        ("idle",),
        *((predicate, random.choice(rooms)) for predicate in ("clerk-in", "desk")),
        *both_ways("corridor", tree(rooms, random)),
        *scattered("shelf-for", files, rooms, random),
        *each("on-floor", (pile[0] for pile in piles if pile)),
        *each("uncovered", (pile[-1] for pile in piles if pile)),
        *(("atop", upper, lower) for pile in piles for lower, upper in pairwise(pile)),
        *(
            ("kept-in", file, room)
            for room, pile in zip(rooms, piles, strict=True)
            for file in pile
        ),
    ]
    return Problem({"room": rooms, "file": files}, init, each("shelved", files[:size]))


def vault(size: int, random: Random) -> Problem:
    halls, gems = names("hall", 3 + size), names("gem", 1 + size // 2)
    locked = sorted(random.sample(range(1, len(halls)), 1 + size // 3))
    colours, keys = names("colour", len(locked)), names("key", len(locked))
    init = [
        ("has-nothing",),
        ("thief-in", halls[0]),
        ("exit", halls[0]),
        *both_ways("joins", tree(halls, random)),
        *each("unlocked", (hall for place, hall in enumerate(halls) if place not in locked)),
        *scattered("thing-in", gems, halls, random),
    ]
    for place, colour, key in zip(locked, colours, keys, strict=True):
        init += [
            ("lock", halls[place], colour),
            ("fits", key, colour),
            ("thing-in", key, random.choice(halls[:place])),
        ]
    return Problem(
        {"hall": halls, "colour": colours, "key": keys, "gem": gems}, init, each("safe", gems)
    )


def rollout(size: int, random: Random) -> Problem:
    services, hosts = names("service", size), names("host", 2 + size // 5)
    order, init, instances = random.sample(services, size), [], []
    for place, service in enumerate(order):
        earlier = random.sample(order[:place], min(place, random.randint(0, 3)))
        init += (("depends-on", service, other) for other in earlier)
        init += [("needs-migration", service)] * (random.random() < 0.3)
        own = names(f"{service}-", random.randint(2, 3))
        init += (("instance-of", instance, service) for instance in own)
        instances += own
    init += scattered("runs-on", instances, hosts, random)
    init += (fact for state in ("in-lb", "running", "healthy") for fact in each(state, instances))
    objects = {"service": services, "instance": sorted(instances), "host": hosts}
    return Problem(objects, init, each("signed-off", services))


GENERATORS = [workshop, courier, yard, assembly, garden, canal, archive, vault]
