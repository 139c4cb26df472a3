"""Turns a function that reports through a callback into an iterator."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")
_Produce = Callable[[Callable[[_Item], None], Callable[[], None]], _Item]


class _AbandonedError(Exception):
    pass


def streamed(produce: _Produce[_Item]) -> Iterator[_Item]:
    """What `produce(emit, check)` emits on a thread of its own, and last what it returns.

    It must call `check` now and then, which ends it once the iterator has been closed.
    """
    items: queue.SimpleQueue[tuple[_Item, bool] | BaseException] = queue.SimpleQueue()
    is_closed = threading.Event()

    def check() -> None:
        if is_closed.is_set():
            raise _AbandonedError

    def work() -> None:
        try:
            items.put((produce(lambda item: items.put((item, False)), check), True))
        except BaseException as error:  # it is raised again on the reader's thread
            items.put(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        is_last = False
        while not is_last:
            entry = items.get()
            if isinstance(entry, BaseException):
                raise entry
            item, is_last = entry
            yield item
    finally:
        is_closed.set()
        thread.join()
