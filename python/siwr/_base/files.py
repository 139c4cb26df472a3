"""Writing a file so that a reader sees the old text or the new, and never a part."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
import sys
from collections.abc import Iterator

from siwr._base.errors import UsageError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise `UsageError` now if `write_atomically` would, and change nothing."""
    name = os.fspath(path)
    with _explained(name):
        if not _is_stream(name, _status(name)):
            with _temporary_beside(os.path.realpath(name)):
                pass


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Replace a file, or what a link points to, with `text`. A pipe or a device just gets it."""
    name = os.fspath(path)
    with _explained(name):
        data = text.encode(errors="backslashreplace")
        status = _status(name)
        if _is_stream(name, status):
            descriptor = _standard_descriptor(status)
            if descriptor is not None:
                sys.stdout.flush()
            with open(descriptor or name, "ab", closefd=descriptor is None) as stream:
                stream.write(data)
            return
        target = os.path.realpath(name)
        with _temporary_beside(target) as temporary:
            with open(temporary, "wb") as file:
                if status:
                    os.chmod(temporary, stat.S_IMODE(status.st_mode))
                file.write(data)
            os.replace(temporary, target)


@contextlib.contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = "its folder does not exist" if error.errno == errno.ENOENT else error.strerror
        raise UsageError(f"cannot write this file: {reason}", name) from None
    except ValueError as error:
        raise UsageError(f"cannot write this file: {error}", repr(name)) from None


def _status(name: str) -> os.stat_result | None:
    """The status of a file that may be written, or None if there is none yet."""
    if not name:
        raise ValueError("its name is empty")
    if name.endswith(("/", os.sep)) or os.path.isdir(name):
        raise OSError(errno.EISDIR, "it names a folder")
    try:
        status = os.stat(name)
    except FileNotFoundError:
        return None
    if _standard_descriptor(status) is None and not os.access(name, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return status


def _is_stream(name: str, status: os.stat_result | None) -> bool:
    """Whether replacing the file would cut off whoever has it open."""
    return status is not None and (
        not stat.S_ISREG(status.st_mode)
        or _standard_descriptor(status) is not None
        or name.startswith(("/dev/fd/", "/proc/"))
    )


def _standard_descriptor(status: os.stat_result | None) -> int | None:
    for descriptor in (1, 2):
        with contextlib.suppress(OSError):
            if status and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


@contextlib.contextmanager
def _temporary_beside(target: str) -> Iterator[str]:
    # Unlike `tempfile`, this leaves the permissions to the umask.
    temporary = os.path.join(os.path.dirname(target), f".siwr-{os.urandom(6).hex()}.tmp")
    with open(temporary, "x"):
        pass
    try:
        yield temporary
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(temporary)
