from pathlib import Path

from siwr._base.shipped import shipped_folder
from siwr._cli import main


def test_the_example_shows_its_command_and_solves_its_task(capsys):
    assert main(["example", "Barman"]) == 0
    command, *lines = capsys.readouterr().out.splitlines()
    assert command.startswith("$ siwr solve ")
    assert "Sketch: barman-stepwise (picked, since it fits the domain)" in lines


def test_an_unknown_example_is_answered_with_the_known_ones(capsys):
    assert main(["example", "simulators"]) == 36
    assert "there are barman, blocksworld" in capsys.readouterr().err


def test_a_checkout_reads_its_own_sketches():
    assert Path(shipped_folder("sketches")) == Path(__file__).resolve().parents[2] / "sketches"
