"""PyTezos's value classes, with their order mended and their costliest habits removed. Importing this patches them."""

import sys
from functools import lru_cache
from typing import Any

from py_ecc import optimized_bls12_381 as curve
from pytezos.michelson import forge, types
from pytezos.michelson.micheline import Micheline
from pytezos.michelson.types.base import MichelsonType

from micheline import Node, Type

Value = Any
"""An instance of one of PyTezos's type classes."""

_CLASSES = {name: cls for (name, _), cls in Micheline.classes.items() if issubclass(cls, MichelsonType)}
# PyTezos's big_map is a diff against a node's; a map has the same instructions, and contents that can be read.
_CLASSES["big_map"] = _CLASSES["map"]


class Code:
    """The body of a lambda. PyTezos's own form can be neither packed nor metered."""

    def __init__(self, body: Node, recursive: bool = False) -> None:
        self.body = body
        self.recursive = recursive
        self.steps: Any = None


@lru_cache(maxsize=20_000)
def _class_of(name: str, args: tuple[Any, ...]) -> Any:
    base = _CLASSES[name]
    return type(base.__name__, (base,), {"args": list(args)}) if args else base


@lru_cache(maxsize=20_000)
def runtime_type(ty: Type) -> Any:
    """PyTezos's class for a type. It has no annotations, which would change how PyTezos sees nested pairs."""
    if ty[0].startswith("sapling_"):
        return _CLASSES[ty[0]]
    return _class_of("map" if ty[0] == "big_map" else ty[0], tuple(map(runtime_type, ty[1:])))


@lru_cache(maxsize=4096)
def _domain_order(kind: str, text: str) -> Any:
    if kind == "address":
        address, _, entry = text.partition("%")
        return forge.forge_address(address), entry or "default"
    if kind == "key":
        raw = forge.forge_public_key(text)
        # P-256 keys are ordered by their x coordinate, before the byte that gives the parity of y.
        return (raw[0], raw[2:], raw[1]) if text.startswith("p2pk") else (raw[0], raw[1:], 0)
    return forge.forge_base58(text)


def _order(value: Value) -> Any:
    """A Python value that sorts as COMPARE sorts `value`."""
    kind = value.prim
    if kind == "pair":
        return _order(value.items[0]), _order(value.items[1])
    if kind == "option":
        return () if value.item is None else (_order(value.item),)
    if kind == "or":
        return value.is_right(), _order(value.resolve())
    if kind in ("address", "key", "signature"):
        return _domain_order(kind, value.value)
    return () if kind == "unit" else value.value


def _mend_order() -> None:
    for name in ("pair", "option", "or", "address", "key", "signature", "unit"):
        cls = _CLASSES[name]
        cls.__lt__ = lambda left, right: _order(left) < _order(right)
        cls.__eq__ = lambda left, right: _order(left) == _order(right)
        cls.__hash__ = lambda value: hash(_order(value))


def _mend_infinity(cls: Any, zero: Any) -> None:
    """PyTezos writes the point at infinity correctly, but reads it back as a point off the curve."""
    to_point = cls.to_point
    infinity = cls.from_point(zero).value
    cls.to_point = lambda point: zero if point.value == infinity else to_point(point)


def _speed_up() -> None:
    """PyTezos makes a class for each value that it builds, copies its tables, and logs every operand."""
    base: Any = MichelsonType
    assert_equal = base.assert_type_equal.__func__
    base.create_type = classmethod(lambda cls, args, **_: _class_of(cls.prim, tuple(args)))
    base.get_anon_type = classmethod(lambda cls: cls)
    base.assert_type_equal = classmethod(lambda cls, other, **where: cls is other or assert_equal(cls, other, **where))
    for name, module in list(sys.modules.items()):
        if name.startswith("pytezos.michelson.instructions."):
            vars(module)["format_stdout"] = lambda *_: None
            vars(module)["dispatch_types"] = lambda *operands, mapping: mapping[operands]


_mend_order()
_mend_infinity(types.BLS12_381_G1Type, curve.Z1)
_mend_infinity(types.BLS12_381_G2Type, curve.Z2)
_speed_up()
