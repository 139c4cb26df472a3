"""Output files are replaced whole, and streams are written to."""

import os
import stat
import subprocess
import sys

import pytest

from siwr._base.errors import UsageError
from siwr._base.files import check_writable, write_atomically


def test_writing_keeps_links_and_permissions(tmp_path):
    (tmp_path / "usual").touch()
    plan, link = tmp_path / "plan", tmp_path / "link"
    link.symlink_to(plan)
    check_writable(link)
    assert not plan.exists()
    write_atomically(link, "old")
    assert plan.stat().st_mode == (tmp_path / "usual").stat().st_mode
    plan.chmod(0o640)
    with open(plan) as earlier_reader:
        write_atomically(link, "é")
        assert earlier_reader.read() == "old"
    assert plan.read_text(encoding="utf-8") == "é"
    assert stat.S_IMODE(plan.stat().st_mode) == 0o640
    assert sorted(os.listdir(tmp_path)) == ["link", "plan", "usual"]


@pytest.mark.parametrize("name", ["", ".", "new/", "absent/plan", "file/plan", "\0", "x" * 999])
def test_unwritable_paths(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(UsageError, match="cannot write"):
        check_writable(name)
    with pytest.raises(UsageError, match="cannot write"):
        write_atomically(name, "text")
    assert os.listdir() == ["file"]


def test_standard_output_is_written_in_order_even_when_it_is_a_file(tmp_path):
    program = (
        "from siwr._base.files import *; print('a'); check_writable('/dev/stdout');"
        "write_atomically('/dev/stdout', 'b\\n'); print('c')"
    )
    with open(tmp_path / "log", "w") as log:
        subprocess.run([sys.executable, "-c", program], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "a\nb\nc\n"
