"""The names of `typing` that a plain `solve` uses, without the tenth of its time that importing
that module would take. Type checkers see the real ones."""

from collections import namedtuple

__all__ = ["TYPE_CHECKING", "Any", "NamedTuple", "NoReturn", "Protocol", "TypeVar", "cast"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NamedTuple, NoReturn, Protocol, TypeVar, cast
else:
    Any = NoReturn = Protocol = object

    def TypeVar(name, **bounds):
        return object

    def cast(kind, value):
        return value

    class _MakesTuples(type):
        def __new__(cls, name, bases, members):
            if not bases:
                return super().__new__(cls, name, bases, members)
            fields = members["__annotations__"]
            defaults = [members.pop(each) for each in fields if each in members]
            kind = namedtuple(name, fields, defaults=defaults)
            for key, member in members.items():
                setattr(kind, key, member)
            return kind

    class NamedTuple(metaclass=_MakesTuples):
        pass
