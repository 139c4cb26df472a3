"""What a fit has found."""

from __future__ import annotations

from siwr._base.records import dataclass


@dataclass(frozen=True)
class DomainWords:
    """The domain's words for those of a sketch."""

    predicates: dict[str, str]
    #: For each of the sketch's predicates, where its arguments stand in the domain's.
    places: dict[str, tuple[int, ...]]
    #: The domain's flags that say the opposite of the sketch's.
    turned: frozenset[str]
    constants: dict[str, str]
    #: The domain's actions as `action` lines.
    lines: tuple[str, ...]
