"""Frozen data classes that are quick to define.

Importing `dataclasses`, and the methods that it compiles for each class, would take a fifth of a
small command's time. Here the classes share plain functions instead. To the type checker and to
the functions of `dataclasses` they are ordinary data classes.
"""

from __future__ import annotations

from operator import attrgetter

from siwr._base.hints import TYPE_CHECKING

__all__ = ["dataclass", "field", "replace"]

if TYPE_CHECKING:
    from dataclasses import dataclass, field, replace
else:

    class field(dict):
        """The options of `dataclasses.field`: `default`, `default_factory` and `compare`."""

    def dataclass(*, frozen: bool, init: bool = True, repr: bool = True):
        assert frozen
        return lambda kind: _with_methods(kind, init, repr)

    def replace(record, /, **changes):
        kept = {name: getattr(record, name) for name in record.__match_args__}
        return type(record)(**kept | changes)

    def _with_methods(kind: type, has_init: bool, has_repr: bool) -> type:
        fields = {name: _options(kind, name) for name in kind.__annotations__}
        compared = attrgetter(*(n for n, each in fields.items() if each.get("compare", True)))

        def equals(self: object, other: object) -> bool:
            is_alike = other.__class__ is self.__class__
            return compared(self) == compared(other) if is_alike else NotImplemented

        members = {
            "__match_args__": tuple(fields),
            "__eq__": equals,
            "__hash__": lambda self: hash(compared(self)),
            "__setattr__": _refuse,
            "__delattr__": _refuse,
            "__replace__": replace,
            **({"__init__": _initializer(kind, fields)} if has_init else {}),
            **({"__repr__": _shown} if has_repr else {}),
            **{name: _FromTwin(name, kind, fields) for name in _READ_BY_DATACLASSES},
        }
        for name, member in members.items():
            if name not in vars(kind):
                setattr(kind, name, member)
        return kind

    def _options(kind: type, name: str) -> field:
        """It leaves the class with a plain default, or with none."""
        value = vars(kind).get(name, field())
        options = value if isinstance(value, field) else field(default=value)
        if "default" in options:
            setattr(kind, name, options["default"])
        elif name in vars(kind):
            delattr(kind, name)
        return options

    def _initializer(kind: type, fields: dict[str, field]):
        names = tuple(fields)

        def initialize(self: object, /, *values: object, **named: object) -> None:
            state = self.__dict__
            state.update(zip(names, values, strict=False))
            for name in names[len(values) :]:
                if name in named:
                    state[name] = named.pop(name)
                elif "default" in fields[name]:
                    state[name] = fields[name]["default"]
                elif "default_factory" in fields[name]:
                    state[name] = fields[name]["default_factory"]()
                else:
                    raise TypeError(f"{kind.__name__}() is missing the argument '{name}'")
            if named or len(values) > len(names):
                raise TypeError(f"{kind.__name__}() takes {', '.join(names)}, once each")

        return initialize

    def _shown(record: object) -> str:
        values = (f"{name}={getattr(record, name)!r}" for name in record.__match_args__)
        return f"{type(record).__qualname__}({', '.join(values)})"

    def _refuse(record: object, name: str, *_: object) -> None:
        from dataclasses import FrozenInstanceError

        raise FrozenInstanceError(f"cannot change the field {name!r}")

    _READ_BY_DATACLASSES = ("__dataclass_fields__", "__dataclass_params__")

    class _FromTwin:
        """An attribute that is taken from a real data class with the same fields, on first use."""

        def __init__(self, name: str, kind: type, fields: dict[str, field]) -> None:
            self._name, self._kind, self._fields = name, kind, fields

        def __get__(self, *_: object) -> object:
            import dataclasses

            kind, types = self._kind, self._kind.__annotations__
            specs = [(n, types[n], dataclasses.field(**each)) for n, each in self._fields.items()]
            twin = dataclasses.make_dataclass(kind.__name__, specs, frozen=True, init=False)
            value = getattr(twin, self._name)
            setattr(kind, self._name, value)
            return value
