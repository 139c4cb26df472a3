"""Runs the examples of a Markdown page, in order, in a folder that has a copy of examples/.

The first line of a fenced block says what to do with it:

- `console`: each `$ ` line is run by bash, and continues after a final backslash. The lines below
  it are its output, stderr included, where `...` stands for any text; without any, the output is
  not compared. A command must succeed, unless `$ echo $?` follows and shows its exit code.
- `python` or `pycon`: run with one namespace for the page, as a doctest if it has `>>>`.
- `LANGUAGE file=NAME` is saved under that name, and `LANGUAGE append=NAME` is added to the file.
- Any other language, or one followed by `skip`, is left alone.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[2]

_FENCE = re.compile(r"^( *)(```+)([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
_FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
_SECONDS = 120


class Block(NamedTuple):
    language: str
    options: dict
    text: str
    #: The line of the opening fence.
    line: int


def blocks(markdown):
    for match in _FENCE.finditer(markdown):
        language, *words = match[3].split() or [""]
        options = dict(word.partition("=")[::2] for word in words)
        line = markdown.count("\n", 0, match.start()) + 1
        yield Block(language, options, textwrap.dedent(match[4]), line)


def run_page(page, folder):
    """`page` is a path from the project's root. Gives the number of blocks that were run."""
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    namespace, ran = {"__name__": "__main__"}, 0
    for block in blocks((ROOT / page).read_text(encoding="utf-8")):
        if "skip" in block.options:
            continue
        if name := block.options.get("file") or block.options.get("append"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            mode = "w" if "file" in block.options else "a"
            with (folder / name).open(mode, encoding="utf-8") as file:
                file.write(block.text)
        elif block.language == "console":
            _run_commands(block, page, folder)
            ran += 1
        elif block.language in ("python", "pycon"):
            with pytest.MonkeyPatch.context() as patch:
                patch.chdir(folder)
                patch.syspath_prepend(folder)
                _run_python(block, page, namespace)
            ran += 1
    return ran


def _run_commands(block, page, folder):
    if sys.platform == "win32":
        pytest.skip("the pages' commands are written for bash")
    commands = _COMMAND.findall(block.text)
    assert commands, f"{page}:{block.line}: a console block without a `$ ` line"
    folders = [sysconfig.get_path("scripts"), os.path.dirname(sys.executable), os.environ["PATH"]]
    code = 0
    for place, (command, expected) in enumerate(commands):
        process = subprocess.run(
            ["bash", "-c", f"(exit {code}); {command}"],
            cwd=folder,
            env=os.environ | {"PATH": os.pathsep.join(folders)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=_SECONDS,
        )
        code, output = process.returncode, process.stdout
        story = f"{page}:{block.line}: `{command}` exited with {code} and printed:\n{output}"
        shows_code = [each for each, _ in commands[place + 1 : place + 2]] == ["echo $?"]
        assert code == 0 or shows_code, story
        if expected.strip():
            assert doctest.OutputChecker().check_output(expected, output, _FLAGS), story


def _run_python(block, page, namespace):
    if not re.search(r"^>>> ", block.text, re.MULTILINE):
        exec(compile("\n" * block.line + block.text, str(ROOT / page), "exec"), namespace)
        return
    test = doctest.DocTestParser().get_doctest(block.text, {}, str(page), str(page), block.line)
    test.globs, story = namespace, []
    runner = doctest.DocTestRunner(verbose=False, optionflags=_FLAGS)
    assert not runner.run(test, out=story.append, clear_globs=False).failed, "".join(story)
