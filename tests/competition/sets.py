"""Where the competition's tasks are, below the folder that SIWR_BENCHMARKS names."""

import siwr

#: The folders of the paper's tasks: the sketch, its width, and how many tasks there are.
PAPER_SETS = {
    "barman-sat11-strips": ("barman", 2, 20),
    "barman-sat14-strips": ("barman", 2, 20),
    "childsnack-sat14-strips": ("childsnack", 1, 20),
    "driverlog": ("driverlog", 1, 20),
    "floortile-sat11-strips": ("floortile", 2, 20),
    "floortile-sat14-strips": ("floortile", 2, 20),
    "grid": ("grid", 1, 5),
    "schedule": ("schedule", 2, 150),
    "tpp": ("tpp", 1, 30),
}


def tasks_in(folder, chosen=slice(None)):
    domain = siwr.load_domain(folder / "domain.pddl")
    problems = sorted(path for path in folder.glob("*.pddl") if path.name != "domain.pddl")
    return [siwr.load_task(domain, problem) for problem in problems[chosen]]
