"""Between Micheline and PyTezos's values: as strict as a node on the way in, canonical on the way out."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import Any

from fastecdsa.curve import P256, secp256k1
from py_ecc import optimized_bls12_381 as curve
from py_ecc.bls.point_compression import decompress_G1, decompress_G2
from pytezos.crypto.encoding import base58_decode, base58_encode, is_address
from pytezos.michelson import forge
from pytezos.michelson.micheline import MichelsonRuntimeError
from pytezos.michelson.types.base import Undefined

from errors import IllTyped, Unsupported
from micheline import Node, Type, prim, type_text
from runtime import Code, Value, runtime_type

Directory = Callable[[str, str, Type], bool]
"""Whether an address has an entrypoint of some name and type."""

_PRINTABLE = re.compile(r"[\n -~]*")
_BASE58 = {"address", "contract", "key", "key_hash", "signature", "chain_id"}
_RFC3339 = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)[Tt ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?"
    r"(?:[Zz]|([+-])([01]\d|2[0-3]):([0-5]\d))",
    re.ASCII,
)
_SPELLINGS = {"int": re.compile(r"-?[0-9]+"), "bytes": re.compile(r"([0-9a-fA-F]{2})*")}
_WEIERSTRASS = {"sppk": secp256k1, "p2pk": P256}
_SECONDS = re.compile(r"(-?)\+?(?:0([xob]))?((?:[0-9a-f][0-9a-f_]*)?)", re.IGNORECASE)
_YEARS_0_TO_9999 = range(-62_167_219_200, 253_402_300_800)
_MALFORMED = (MichelsonRuntimeError, AssertionError, AttributeError, LookupError, TypeError, ValueError)


@dataclass(frozen=True)
class Reading:
    check_code: Callable[[Code, Type], None]
    from_request: bool = False
    """A request may leave out the time or the zone of a date, and end an address in `%default`."""
    takes: Directory | None = None
    """Without one, a `contract` is taken on trust."""


def read(ty: Type, node: Node, reading: Reading) -> Value:
    """The value of type `ty` that `node` spells, in any of Micheline's spellings."""
    try:
        value = _read(ty, node, reading)
    except _MALFORMED:
        value = None
    if value is None:
        raise IllTyped(f"{str(node)[:200]} is not a value of type {type_text(ty)}")
    return value


def _read(ty: Type, node: Node, reading: Reading) -> Value:
    kind, cls = ty[0], runtime_type(ty)
    name, args = ("{}", node) if isinstance(node, list) else (node.get("prim"), node.get("args", []))
    if name == "constant" or kind.startswith("sapling_"):
        raise Unsupported("global constants and Sapling values need a chain")
    if name not in (None, "{}") and node.get("annots"):
        return None
    match kind, name, args:
        case "pair", "Pair" | "{}", [first, second, *rest]:
            others = prim("Pair", second, *rest) if rest else second
            return cls((read(ty[1], first, reading), read(ty[2], others, reading)))
        case "option", "None", []:
            return cls(None)
        case "option", "Some", [item]:
            return cls(read(ty[1], item, reading))
        case "or", "Left", [item]:
            return cls((read(ty[1], item, reading), Undefined))
        case "or", "Right", [item]:
            return cls((Undefined, read(ty[2], item, reading)))
        case "list" | "set", "{}", _:
            items = [read(ty[1], item, reading) for item in args]
            if kind == "set":
                _require_ascending(items, ty)
            return cls(items)
        case "map" | "big_map", "{}", _ if all(item["prim"] == "Elt" for item in args):
            entries = (elt["args"] for elt in args)
            pairs = [(read(ty[1], key, reading), read(ty[2], item, reading)) for key, item in entries]
            _require_ascending([key for key, _ in pairs], ty)
            return cls(pairs)
        case ("lambda", "{}", body) | ("lambda", "Lambda_rec", [body]):
            code = Code(body, recursive=name == "Lambda_rec")
            reading.check_code(code, ty)
            return cls(code)
        case "ticket", _, _:
            fields = [args[0], *args[2:]] if name == "Ticket" else node
            ticketer, (item, amount) = read(("pair", ("address",), ("pair", ty[1], ("nat",))), fields, reading)
            return cls(ticketer.value, item, amount.value) if amount.value else None
        case "contract", None, _:
            handle = _read_leaf(ty, node, reading.from_request)
            address, _, entry = handle.value.partition("%")
            return handle if not reading.takes or reading.takes(address, entry or "default", ty[1]) else None
    return None if ty[1:] else _read_leaf(ty, node, reading.from_request)


def _require_ascending(keys: list[Value], ty: Type) -> None:
    if not all(left < right for left, right in pairwise(keys)):
        raise IllTyped(f"the keys of a {type_text(ty)} are not in strictly ascending order")


def _read_leaf(ty: Type, node: Node, from_request: bool) -> Value:
    kind, cls = ty[0], runtime_type(ty)
    if not all(pattern.fullmatch(node[key]) for key, pattern in _SPELLINGS.items() if key in node):
        return None
    if from_request and "string" in node:
        node = {"string": _as_on_chain(kind, node["string"])}
    if kind in _BASE58:
        (spelling,) = node.keys() & {"string", "bytes"}
        return _read_base58(ty, spelling, node[spelling])
    if kind == "timestamp" and "string" in node:
        return cls.from_value(_seconds(node["string"]))
    value = cls.from_micheline_value(node)
    if kind == "string" and not _PRINTABLE.fullmatch(value.value):
        return None
    if kind == "bls12_381_fr" and int.from_bytes(bytes.fromhex(node.get("bytes", "")), "little") >= cls.modulus:
        return None
    if kind in ("bls12_381_g1", "bls12_381_g2"):
        raw = value.value
        if raw[0] & 0x80 and len(raw) == (96 if kind == "bls12_381_g1" else 192):
            raw = _decompressed(raw[: len(raw) // 2])
        return cls(raw) if _in_group(kind, raw) else None
    return value


def _as_on_chain(kind: str, text: str) -> str:
    if kind == "timestamp":
        return next((text + end for end in ("Z", "T00:00:00Z") if _RFC3339.fullmatch(text + end)), text)
    return re.sub(r"^(\w+)%default\Z", r"\1", text) if kind in ("address", "contract") else text


def _seconds(text: str) -> int:
    """A timestamp's string: RFC 3339, or else an integer as OCaml's Zarith reads one."""
    if time := _RFC3339.fullmatch(text):
        year, month, day, hour, minute, second = map(int, time.groups()[:6])
        # Python has no year 0, but the calendar repeats every 400 years, which are 146,097 days.
        days = (date(2000 + year % 400, month, day) - date(1970, 1, 1)).days + (year // 400 - 5) * 146_097
        zone = int(time[7] + "1") * (int(time[8]) * 60 + int(time[9])) if time[7] else 0
        seconds = ((days * 24 + hour) * 60 + minute - zone) * 60 + second
        if seconds in _YEARS_0_TO_9999:
            return seconds
    if number := _SECONDS.fullmatch(text):
        base = {"x": 16, "o": 8, "b": 2, "": 10}[(number[2] or "").lower()]
        return int(number[1] + "00" + number[3].replace("_", ""), base)
    raise ValueError("not a timestamp")


def _decompressed(raw: bytes) -> bytes:
    """The whole of a compressed point, which is of the first group if it has 48 bytes."""
    halves: Any = int.from_bytes(raw[:48], "big"), int.from_bytes(raw[48:], "big")
    if len(raw) == 48:
        return bytes(runtime_type(("bls12_381_g1",)).from_point(decompress_G1(halves[0])).value)
    return bytes(runtime_type(("bls12_381_g2",)).from_point(decompress_G2(halves)).value)


@lru_cache(maxsize=4096)
def _read_base58(ty: Type, spelling: str, text: str) -> Value:
    cls = runtime_type(ty)
    if ty[0] == "key_hash" and spelling == "bytes":
        # PyTezos guesses whether bytes are a key hash or an address, and the hash's first byte can mislead it.
        return cls.from_value(_address(spelling, "00" + text)) if len(text) == 42 else None
    if ty[0] in ("address", "contract"):
        return cls(_address(spelling, text))
    if ty[0] == "signature":
        raw = bytes.fromhex(text) if spelling == "bytes" else base58_decode(text.encode())
        if text.startswith("spsig") and int.from_bytes(max(raw[:32], raw[32:]), "big") >= secp256k1.q:
            return None
        if len(raw) == 96 and (spelling == "bytes" or text.startswith("BLsig")):
            return cls(base58_encode(raw, b"BLsig").decode()) if _in_group("bls12_381_g2", _decompressed(raw)) else None
    value = cls.from_micheline_value({spelling: text})
    return value if ty[0] != "key" or _is_on_its_curve(value.value) else None


def _is_on_its_curve(key: str) -> bool:
    """A node takes any 32 bytes as an Ed25519 key, and checks the others."""
    raw = base58_decode(key.encode())
    if key.startswith("BLpk"):
        return _in_group("bls12_381_g1", _decompressed(raw))
    if not (on := _WEIERSTRASS.get(key[:4])):
        return True
    x = int.from_bytes(raw[1:], "big")
    has_a_root = pow(x**3 + on.a * x + on.b, (on.p - 1) // 2, on.p) == 1
    return raw[0] in (2, 3) and x < on.p and has_a_root


def _address(spelling: str, text: str) -> str:
    """The text of an address. Its entrypoint may have any bytes, and has a character for each."""
    if spelling == "bytes":
        raw, entry = bytes.fromhex(text[:44]), bytes.fromhex(text[44:]).decode("latin-1")
        if len(raw) < 22:
            raise ValueError("too short for an address")
        # A node skips the byte that pads the hash of a contract or a rollup.
        destination = forge.unforge_address(raw[:21] + b"\0" if raw[0] else raw)
    else:
        destination, _, entry = text.partition("%")
    known = destination[:3] in ("tz1", "tz2", "tz3", "tz4", "KT1", "sr1") and is_address(destination)
    if not known or entry == "default" or len(entry.encode("latin-1")) > 31:
        raise ValueError("not an address")
    return f"{destination}%{entry}" if entry else str(destination)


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
        case "address" | "contract" if packed:
            destination, _, entry = value.value.partition("%")
            return {"bytes": (forge.forge_address(destination) + entry.encode("latin-1")).hex()}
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


def unpack(ty: Type, raw: bytes, reading: Reading) -> Value | None:
    if raw[:1] != b"\x05":
        return None
    try:
        return read(ty, forge.unforge_micheline(raw[1:]), reading)
    except (IllTyped, *_MALFORMED):
        return None


def _unforge_int(data: bytes, lenient: Callable[[bytes], tuple[int, int]] = forge.unforge_int) -> tuple[int, int]:
    number, length = lenient(data)
    if length > 1 and data[length - 1] == 0:
        raise ValueError("a number ends with a zero byte, which a node refuses")
    return number, length


class _Octets(bytes):
    """Packed text need not be UTF-8: its type says which bytes it may have."""

    def decode(self, encoding: str = "latin-1", errors: str = "strict") -> str:
        return super().decode(encoding, errors)


def _unforge_array(data: bytes, len_bytes: int = 4, plain: Any = forge.unforge_array) -> tuple[bytes, int]:
    content, length = plain(data, len_bytes)
    return _Octets(content), length


forge.unforge_int = _unforge_int
forge.unforge_array = _unforge_array
