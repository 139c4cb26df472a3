"""What users can reach is a promise, so it changes only on purpose."""

import dataclasses
import enum

import siwr
from siwr import features

FUNCTIONS = (
    "check evaluate follow learn load_domain load_sketch load_task make_task parse_sketch solve"
    " to_dlplan validate"
)
MEMBERS = {
    "Change": "TRUE FALSE INC DEC ANY SAME NOT_INC NOT_DEC",
    "CheckReport": "sketch terminating proof separates_goals tasks failures limit bound notes"
    " holds width to_dict samples stated_width",
    "Evaluation": "values concepts roles applicable_rules",
    "FailedTask": "name cause subproblems steps values",
    "Failure": "kind reason witnesses step",
    "InputError": "",
    "InputWarning": "",
    "Learned": "status sketch text solved failed left_out untried seconds to_dict",
    "LearningProgress": "rounds examples features rules solved seconds",
    "Leg": "rule actions values",
    "NearMiss": "rule actions before after failed edit replaces solves to_dict",
    "NoPlanError": "exit_code",
    "Progress": "subproblems expanded generated values seconds search estimate learning cost",
    "Result": "status sketch plan cost subproblems statistics reason final_values"
    " applicable_rules notes to_dict search actions near_miss learned sketch_text"
    " optimal cost_history steps",
    "Rule": "name conditions effects",
    "Simulator": "initial_state successors atoms is_goal",
    "SiwrError": "exit_code",
    "Sketch": "features rules name definitions width summary actions prefer_over source",
    "State": "atoms is_goal applicable after",
    "Statistics": "expanded generated average_width max_width search_seconds total_seconds"
    " grounding_seconds",
    "Status": "SOLVED UNSOLVABLE STUCK CYCLE OUT_OF_TIME OUT_OF_MEMORY INTERRUPTED",
    "Step": "name arguments",
    "Subproblem": "rule width actions before after expanded generated bridged",
    "TaskReport": "name subproblems width widest failures states limit notes samples near_miss",
    "UnsupportedError": "exit_code",
    "UsageError": "exit_code",
    "Validation": "valid cost length failing_step reason",
    "Witness": "task legs values rules width subgoal chain actions",
}
#: The manual promises only some of their fields.
PARTLY_PUBLIC = {
    "Domain": "name",
    "Task": "name objects domain object_types initial_state replace to_pddl",
}


def members(kind):
    if issubclass(kind, enum.Enum):
        return set(kind.__members__)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return {name for name in [*vars(kind), *(each.name for each in fields)] if name[0] != "_"}


def test_the_names_of_the_package():
    assert set(siwr.__all__) == {"features", *FUNCTIONS.split(), *MEMBERS, *PARTLY_PUBLIC}


def test_the_members_of_each_class():
    promised = {name: set(words.split()) for name, words in MEMBERS.items()}
    assert {name: members(getattr(siwr, name)) for name in MEMBERS} == promised
    for name, words in PARTLY_PUBLIC.items():
        assert members(getattr(siwr, name)) >= set(words.split())


def test_features_defines_nothing_that_it_does_not_list():
    own = (n for n, v in vars(features).items() if getattr(v, "__module__", "") == "siwr.features")
    assert {name for name in own if name[0] != "_"} <= set(features.__all__)
