"""The names that a problem's items have in its task, which are the user's wherever they can be."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

from siwr._base.text import fold


class Names:
    """A different word for each item of one kind. Like PDDL and sketches, words ignore case."""

    def __init__(self, items: Iterable[Any], reserved: Collection[str] = ()) -> None:
        #: The item that each word stands for.
        self.items: dict[str, Any] = {}
        self._words: dict[str, str] = {}
        #: The items that a sketch may mean by a name.
        self._meanings: dict[str, list[Any]] = {}
        wanted = [(item, _spelled(item.name)) for item in items]
        uses = Counter([*reserved, *(word for _, word in wanted)])
        for item, base in wanted:
            word, number = base, 0
            while word in self.items or uses[word] > (word == base):
                number += 1
                word = f"{base}_{number}"
            self.items[word] = item
            self._words[item.name] = word
            self._meanings.setdefault(fold(item.name), []).append(item)

    def __getitem__(self, item: Any) -> str:
        return self._words[item.name]

    def changed(self) -> dict[str, str]:
        """The word for each name that means one item and is not its word."""
        words = {name: self[each[0]] for name, each in self._meanings.items() if len(each) == 1}
        return {name: word for name, word in words.items() if name != word}

    def doubt(self, name: str) -> str | None:
        """What to tell the author of a sketch if `name` may mean several items."""
        items = self._meanings.get(name, [])
        if len(items) < 2:
            return None
        choices = " or ".join(f"{self[item]} for '{item.name}'" for item in items)
        return f"a sketch ignores case, so '{name}' is ambiguous; write {choices}"


def _spelled(name: str) -> str:
    """Nothing in it can be taken for a variable, or for the end of a word in a plan."""
    letters = (c if c.isprintable() and c not in " ()?*" else "_" for c in fold(name))
    return "".join(letters) or "_"
