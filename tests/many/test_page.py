import re

from siwr._cli.arguments import COMMANDS, Parser
from support.docs import ROOT, run_page


def test_the_examples_of_the_page_run_as_shown(tmp_path):
    assert run_page("docs/command-line.md", tmp_path) == 6


def test_every_command_and_flag_is_in_the_manual():
    pages = {"check": "checking", "features": "seeing", "learn": "learning"}
    for command, (_, add_arguments) in COMMANDS.items():
        parser = Parser(add_help=False)
        add_arguments(parser)
        page = (ROOT / "docs" / f"{pages.get(command, 'command-line')}.md").read_text("utf-8")
        for words in [f"siwr {command}", *re.findall(r"--[a-z-]+", parser.format_help())]:
            assert words in page
