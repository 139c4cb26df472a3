"""A small store in the user's cache folder, for what is slow to rebuild in every process.

An entry holds its whole key and a checksum, so a stale, colliding or damaged one is a miss.
Nothing here fails: without a usable folder, every value is simply built.
"""

# mypy: disable-error-code="import-untyped"
from __future__ import annotations

import contextlib
import functools
import os
import pickle
import sys
import zlib
from collections.abc import Callable

from siwr._base.hints import TypeVar, cast

MAX_ENTRIES = 256
MAX_BYTES = 64 * 2**20
_SUFFIX = ".siwr-cache"

Value = TypeVar("Value")


def cached(key: str, build: Callable[[], Value]) -> Value:
    """What `build` gave for `key` under this very reader, or else what it gives now."""
    folder = _folder()
    if folder is None:
        return build()
    full_key = f"{_reader_version()}\n{key}".encode(errors="surrogatepass")
    path = os.path.join(folder, f"{zlib.crc32(full_key):08x}{_SUFFIX}")
    with contextlib.suppress(Exception), open(path, "rb") as file:  # unpickling raises anything
        checksum, payload = file.read(4), file.read()
        if checksum == _checksum(payload):
            stored_key, stored = pickle.loads(payload)
            if stored_key == full_key:
                return cast(Value, stored)
    value = build()
    with contextlib.suppress(OSError, RecursionError):
        _store(path, pickle.dumps((full_key, value)))
    return value


def grammar_path() -> str:
    """Where the `pddl` package keeps its grammar, found without the cost of importing it."""
    # A script's own `pddl.py`, or a folder of that name, may hide the package from an import.
    for folder in sys.path:
        path = os.path.join(folder, "pddl", "parser", "grammar.lark")
        if os.path.isfile(path):
            return path
    from pddl.parser import GRAMMAR_FILE  # installed through an import hook

    return str(GRAMMAR_FILE)


def _folder() -> str | None:
    folder = os.environ.get("SIWR_CACHE")
    if folder in ("", "0", "off"):
        return None
    try:
        folder = folder or os.path.join(_user_cache_folder(), "siwr")
        if folder.startswith("~"):  # there is no home folder
            return None
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return None
    # Loading a pickle runs code, so nobody else may be able to put one there.
    if sys.platform != "win32" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return folder


def _user_cache_folder() -> str:
    chosen = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
    if os.path.isabs(chosen):
        return chosen
    return os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")


@functools.cache
def _reader_version() -> str:
    """Changes with any edit to the reader, the fitting, the task model or the grammar."""
    package = os.path.dirname(os.path.dirname(__file__))
    folders = [os.path.join(package, name) for name in ("_pddl", "_library/fit")]
    paths = [
        os.path.join(f, name)
        for f in folders
        for name in sorted(os.listdir(f))
        if name.endswith(".py")
    ]
    paths += [os.path.join(package, name) for name in ("_model/task.py", "_base/text.py")]
    checksum = 0
    for path in filter(os.path.isfile, [*paths, grammar_path()]):
        with open(path, "rb", buffering=0) as file:
            checksum = zlib.crc32(file.read(), checksum)
    return f"{sys.hexversion:x} {checksum:x}"


def _checksum(payload: bytes) -> bytes:
    return zlib.crc32(payload).to_bytes(4, "big")


def _store(path: str, payload: bytes) -> None:
    if len(payload) > MAX_BYTES // 4:
        return
    # No rename is needed: a reader that meets a half-written entry sees a wrong checksum.
    with open(path, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        os.chmod(path, 0o600)  # it may be an older file
        file.write(_checksum(payload) + payload)
    with os.scandir(os.path.dirname(path)) as listing:
        entries = [entry for entry in listing if entry.name.endswith(_SUFFIX)]
    entries.sort(key=lambda entry: entry.stat().st_mtime_ns, reverse=True)
    size = 0
    for count, entry in enumerate(entries, 1):
        size += entry.stat().st_size
        if count > MAX_ENTRIES or size > MAX_BYTES:
            os.unlink(entry.path)
