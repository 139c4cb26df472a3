"""Imports run one way: down the layers, and round no cycle. Those inside functions count too."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import siwr

PACKAGE = Path(siwr.__file__).parent
#: From the top. A package may use those in later rows, and none in its own.
LAYERS = [
    ["__init__", "__main__"],
    ["_cli", "unified_planning"],
    ["_report"],
    ["_solve"],
    ["_learn"],
    ["_check"],
    ["_engine"],
    ["_core", "_library", "_validate", "features"],
    ["_sketch", "_pddl"],
    ["_model"],
    ["_base"],
]
DEPTH = {name: depth for depth, row in enumerate(LAYERS) for name in row}
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for pattern in ("*.py", "*.pyi")
    for path in PACKAGE.rglob(pattern)
}


def imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            for alias in node.names:
                names = (f"{node.module}.{alias.name}", node.module)
                yield from [name for name in names if name in MODULES][:1]


GRAPH = {module: set(imports(module)) for module in MODULES}


def package(module):
    return [*module.split("."), "__init__"][1]


def test_every_module_is_in_a_layer():
    assert set(map(package, MODULES)) <= set(DEPTH)


def test_a_package_uses_only_those_below_it():
    upward = [
        (module, used)
        for module, all_used in GRAPH.items()
        for used in all_used
        if package(used) != package(module) and DEPTH[package(used)] <= DEPTH[package(module)]
    ]
    assert upward == []


def test_the_architecture_page_has_the_same_layers():
    page = (Path(__file__).parents[1] / "docs/architecture.md").read_text("utf-8")
    table = page.partition("| package | job |\n|---|---|\n")[2].partition("\n\n")[0]
    assert [row.split("|")[1].strip(" `").split("`, `") for row in table.splitlines()] == LAYERS


def test_there_is_no_cycle():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(MODULES)


def test_only_the_engine_imports_the_core():
    assert {package(module) for module, used in GRAPH.items() if "siwr._core" in used} == {
        "_engine"
    }


def test_the_text_formats_stand_above_the_sketch_language():
    readers = [m for m, used in GRAPH.items() if any("._sketch.formats" in each for each in used)]
    assert readers
    assert [m for m in readers if package(m) == "_sketch" and ".formats" not in m] == []
