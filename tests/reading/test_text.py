import gzip
import os
import threading
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siwr._base import text as text_module
from siwr._base.errors import InputError, SiwrError, UsageError
from siwr._base.text import clean_text, fold, read_text

TEXT = "; déjà vu\n(at café)\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [("", "cp1252"), *((mark, name) for mark in ("", "\ufeff") for name in ["utf-8", *WIDE])],
)
def test_every_way_to_save_gives_the_same_text(tmp_path, mark, encoding, ending):
    (tmp_path / "f").write_bytes((mark + TEXT.replace("\n", ending)).encode(encoding))
    assert read_text(tmp_path / "f") == TEXT


def test_one_legacy_line_leaves_the_others_alone(tmp_path):
    (tmp_path / "f").write_bytes("; déjà vu\n".encode("cp1252") + "(at café)\n".encode())
    assert read_text(tmp_path / "f") == TEXT


def test_a_comment_in_another_code_page_stays_on_its_line(tmp_path):
    (tmp_path / "f").write_bytes("; 倉庫の中 \u2026 (x\n(p)".encode("shift_jis"))
    assert read_text(tmp_path / "f").split("\n")[1:] == ["(p)"]


def test_accents_and_invisible_marks():
    typed = unicodedata.normalize("NFD", "(at\u00a0caf\u200bé)\x1a")
    assert clean_text(typed) == "(at café)"
    assert fold(unicodedata.normalize("NFD", "CAFÉ")) == "café"


def test_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[TEXT.encode() * 99_999])
    writer.start()
    assert read_text(tmp_path / "pipe") == TEXT * 99_999
    writer.join()


@pytest.mark.parametrize("name", ["missing", ".", "nul\0"])
def test_unreadable_paths(tmp_path, name):
    with pytest.raises(UsageError, match="cannot read"):
        read_text(tmp_path / name)


def test_binary_damaged_and_oversized_files(tmp_path, monkeypatch):
    path = tmp_path / "f"
    path.write_bytes(gzip.compress(TEXT.encode(), mtime=0))
    with pytest.raises(InputError, match="not a text file"):
        read_text(path)
    path.write_bytes(TEXT.encode("utf-16")[:-1])
    with pytest.raises(InputError, match="UTF-16"):
        read_text(path)
    monkeypatch.setattr(text_module, "MAX_FILE_BYTES", 2**20)
    path.write_bytes(b" " * (2**20 + 1))
    with pytest.raises(InputError, match="limit of 1 MiB"):
        read_text(path)


@given(data=st.binary())
def test_any_bytes_give_text_or_an_error(tmp_path, data):
    (tmp_path / "f").write_bytes(data)
    try:
        text = read_text(tmp_path / "f")
    except SiwrError:
        return
    assert "\r" not in text
    assert "\0" not in text
