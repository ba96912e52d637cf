"""Between Micheline and PyTezos's values: as strict as a node on the way in, canonical on the way out."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from py_ecc import optimized_bls12_381 as curve
from pytezos.michelson import forge
from pytezos.michelson.micheline import MichelsonRuntimeError
from pytezos.michelson.types.base import Undefined

from errors import IllTyped, Unsupported
from micheline import Node, Type, prim, type_text
from runtime import Code, Value, runtime_type

CodeCheck = Callable[[Code, Type], None]

_PRINTABLE = re.compile(r"[\n -~]*")
_BASE58 = {"address", "contract", "key", "key_hash", "signature", "chain_id"}
_MALFORMED = (MichelsonRuntimeError, AssertionError, AttributeError, LookupError, TypeError, ValueError)


def read(ty: Type, node: Node, check_code: CodeCheck) -> Value:
    """The value of type `ty` that `node` spells, in any of Micheline's spellings."""
    try:
        value = _read(ty, node, check_code)
    except _MALFORMED:
        value = None
    if value is None:
        raise IllTyped(f"{str(node)[:200]} is not a value of type {type_text(ty)}")
    return value


def _read(ty: Type, node: Node, check: CodeCheck) -> Value:
    kind, cls = ty[0], runtime_type(ty)
    name, args = ("{}", node) if isinstance(node, list) else (node.get("prim"), node.get("args", []))
    if name == "constant" or kind.startswith("sapling_"):
        raise Unsupported("global constants and Sapling values need a chain")
    if name not in (None, "{}") and node.get("annots"):
        return None
    match kind, name, args:
        case "pair", "Pair" | "{}", [first, second, *rest]:
            return cls((read(ty[1], first, check), read(ty[2], prim("Pair", second, *rest) if rest else second, check)))
        case "option", "None", []:
            return cls(None)
        case "option", "Some", [item]:
            return cls(read(ty[1], item, check))
        case "or", "Left", [item]:
            return cls((read(ty[1], item, check), Undefined))
        case "or", "Right", [item]:
            return cls((Undefined, read(ty[2], item, check)))
        case "list" | "set", "{}", _:
            items = [read(ty[1], item, check) for item in args]
            if kind == "set":
                _require_ascending(items, ty)
            return cls(items)
        case "map" | "big_map", "{}", _ if all(item["prim"] == "Elt" for item in args):
            pairs = [(read(ty[1], key, check), read(ty[2], item, check)) for key, item in (elt["args"] for elt in args)]
            _require_ascending([key for key, _ in pairs], ty)
            return cls(pairs)
        case ("lambda", "{}", body) | ("lambda", "Lambda_rec", [body]):
            code = Code(body, recursive=name == "Lambda_rec")
            check(code, ty)
            return cls(code)
        case "ticket", _, _:
            fields = [args[0], *args[2:]] if name == "Ticket" else node
            ticketer, (item, amount) = read(("pair", ("address",), ("pair", ty[1], ("nat",))), fields, check)
            return cls(ticketer.value, item, amount.value) if amount.value else None
    return None if ty[1:] and kind != "contract" else _read_leaf(ty, node)


def _require_ascending(keys: list[Value], ty: Type) -> None:
    if not all(left < right for left, right in pairwise(keys)):
        raise IllTyped(f"the keys of a {type_text(ty)} are not in strictly ascending order")


def _read_leaf(ty: Type, node: Node) -> Value:
    kind, cls = ty[0], runtime_type(ty)
    if kind in _BASE58:
        (spelling,) = node.keys() & {"string", "bytes"}
        return _read_base58(ty, spelling, node[spelling])
    value = cls.from_micheline_value(node)
    if kind == "string" and not _PRINTABLE.fullmatch(value.value):
        return None
    if kind == "bls12_381_fr" and int.from_bytes(bytes.fromhex(node.get("bytes", "")), "little") >= cls.modulus:
        return None
    if kind in ("bls12_381_g1", "bls12_381_g2") and not _in_group(kind, value.value):
        return None
    return value


@lru_cache(maxsize=4096)
def _read_base58(ty: Type, spelling: str, text: str) -> Value:
    cls = runtime_type(ty)
    if ty[0] == "key_hash" and spelling == "bytes":
        # PyTezos guesses whether bytes are a key hash or an address, and the hash's first byte can mislead it.
        return cls.from_value(forge.unforge_address(b"\0" + bytes.fromhex(text)))
    if ty[0] in ("address", "contract") and spelling == "bytes" and len(text) < 44:
        return None
    return cls.from_micheline_value({spelling: text})


@lru_cache(maxsize=256)
def _in_group(kind: str, raw: bytes) -> bool:
    cls = runtime_type((kind,))
    point = cls(raw).to_point()
    on_curve = cls.from_point(point).value == raw and curve.is_on_curve(point, curve.b if len(raw) == 96 else curve.b2)
    return bool(on_curve and curve.is_inf(curve.multiply(point, curve.curve_order)))


def show(value: Value, packed: bool = False) -> Node:
    """The protocol's canonical form of a value, or the form that PACK writes."""
    kind = value.prim
    match kind:
        case "pair":
            return prim("Pair", show(value.items[0], packed), show(value.items[1], packed))
        case "option":
            return prim("None") if value.item is None else prim("Some", show(value.item, packed))
        case "or":
            return prim("Left" if value.is_left() else "Right", show(value.resolve(), packed))
        case "list" | "set":
            return [show(item, packed) for item in value.items]
        case "map":
            return [prim("Elt", show(key, packed), show(item, packed)) for key, item in value.items]
        case "ticket":
            return show(value.to_comb())
        case "lambda" if packed:
            body = _packed_code(value.value.body)
            return prim("Lambda_rec", body) if value.value.recursive else body
        case "lambda":
            return prim("Lambda")
    return value.to_micheline_value(mode="readable" if kind in _BASE58 and not packed else "optimized")


def _packed_code(node: Node) -> Node:
    if isinstance(node, list):
        return [_packed_code(item) for item in node]
    if node.get("prim") == "PUSH":
        return {**node, "args": [node["args"][0], show(node["value"], packed=True)]}
    return {**node, "args": _packed_code(node["args"])} if "args" in node else node


def pack(value: Value) -> bytes:
    return b"\x05" + bytes(forge.forge_micheline(show(value, packed=True)))


def unpack(ty: Type, raw: bytes, check_code: CodeCheck) -> Value | None:
    if raw[:1] != b"\x05":
        return None
    try:
        return read(ty, forge.unforge_micheline(raw[1:]), check_code)
    except (IllTyped, *_MALFORMED):
        return None


def _unforge_int(data: bytes, lenient: Callable[[bytes], tuple[int, int]] = forge.unforge_int) -> tuple[int, int]:
    number, length = lenient(data)
    if length > 1 and data[length - 1] == 0:
        raise ValueError("a number ends with a zero byte, which a node refuses")
    return number, length


forge.unforge_int = _unforge_int
