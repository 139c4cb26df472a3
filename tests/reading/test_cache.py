import gc
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import siwr
from siwr._pddl import cache, load_task


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SIWR_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def imports_parser(samples, **environment):
    """Whether a fresh process needs Lark to load the sample domain."""
    program = (
        "import sys; from siwr._pddl import load_domain;"
        "assert len(load_domain(sys.argv[1]).actions) == 3; print('lark' in sys.modules)"
    )
    command = [sys.executable, "-c", program, samples / "domain.pddl"]
    return subprocess.check_output(command, env=os.environ | environment).strip() == b"True"


def test_a_known_domain_needs_no_parser_until_the_reader_changes(folder, samples, tmp_path):
    assert imports_parser(samples)
    assert not imports_parser(samples)
    copy = tmp_path / "copy"
    shutil.copytree(Path(siwr.__file__).parent, copy / "siwr")
    assert not imports_parser(samples, PYTHONPATH=str(copy))
    with open(copy / "siwr/_pddl/formulas.py", "a") as file:
        file.write("# edited\n")
    assert imports_parser(samples, PYTHONPATH=str(copy))


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"old", b"odd")]
)
def test_a_damaged_entry_is_rebuilt(folder, damage):
    assert cache.cached("key", lambda: "old") == cache.cached("key", lambda: "new") == "old"
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.cached("key", lambda: "new") == cache.cached("key", lambda: "newer") == "new"


@pytest.mark.parametrize("state", ["off", "a file", "open to others"])
def test_without_a_usable_folder_nothing_is_kept(folder, monkeypatch, state):
    if state == "off":
        monkeypatch.setenv("SIWR_CACHE", "off")
    elif state == "a file":
        folder.touch()
    else:
        folder.mkdir()
        folder.chmod(0o777)
    assert [cache.cached("key", lambda value=value: value) for value in (1, 2)] == [1, 2]


def test_the_cache_is_bounded_and_leaves_other_files_alone(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_ENTRIES", 5)
    folder.mkdir(mode=0o700)
    (folder / "notes").touch()
    for key in range(20):
        cache.cached(str(key), list)
    assert len(list(folder.iterdir())) == 6
    assert (folder / "notes").exists()


def test_threads_load_at_the_same_time(folder, texts, task):
    def load(index):
        return load_task(texts["domain"] + " " * (index % 16), texts["problem"])

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(load, range(64))) == [task] * 64


def test_loading_keeps_no_memory(texts, monkeypatch):
    monkeypatch.setenv("SIWR_CACHE", "off")

    def blocks_after(indices):
        for index in indices:
            renamed = [texts[part].replace("depot", f"d{index}") for part in ("domain", "problem")]
            load_task(*renamed)
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(range(200))  # the interpreter's own bounded caches fill up first
    assert blocks_after(range(200, 400)) - before < 200
