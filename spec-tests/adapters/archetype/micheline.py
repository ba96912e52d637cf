"""Michelson text, which PyTezos's own parser is slow to read, and types."""

import re
from functools import lru_cache
from typing import Any

from pytezos.michelson.macros import expand_macro
from pytezos.michelson.tags import prim_tags

from errors import IllTyped, Unsupported

Node = Any
"""Micheline as JSON."""

Type = tuple[Any, ...]
"""A name and then the argument types, without annotations. A pair has two."""

_TOKEN = re.compile(r'\#[^\n]*|/\*[\s\S]*?\*/|("(?:[^"\\\n]|\\.)*"|[%@:][\w.%@]*|-?\w+|\S)')
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", '"': '"', "\\": "\\"}
_ENDS = frozenset([";", "}", ")", ""])

_ORDERED = {"unit", "never", "bool", "int", "nat", "string", "bytes", "mutez", "timestamp", "address", "key"}
_ORDERED |= {"key_hash", "signature", "chain_id", "tx_rollup_l2_address"}
_ARITY = {
    **dict.fromkeys([*_ORDERED, "operation", "chest", "chest_key", "bls12_381_fr", "bls12_381_g1", "bls12_381_g2"], 0),
    **dict.fromkeys(["option", "list", "set", "contract", "ticket"], 1),
    **dict.fromkeys(["pair", "or", "map", "big_map", "lambda"], 2),
}
_LAZY = {"big_map", "sapling_state"}
_FORBIDDEN = {
    "comparable": {*_ARITY, "sapling_state", "sapling_transaction"} - _ORDERED - {"pair", "or", "option"},
    "duplicable": {"ticket"},
    "passable": {"operation"},
    "storable": {"operation", "contract"},
    "packable": {*_LAZY, "operation", "ticket"},
    "pushable": {*_LAZY, "operation", "ticket", "contract"},
    "allowed in a big_map": {*_LAZY, "operation", "contract"},
}


def prim(name: str, *args: Node) -> Node:
    return {"prim": name, "args": list(args)} if args else {"prim": name}


def field_name(node: Node) -> str | None:
    """The `%name` annotation of a type or an instruction."""
    return next((mark[1:] for mark in node.get("annots", ()) if mark[0] == "%" and mark[1:]), None)


def _unescape(match: re.Match[str]) -> str:
    if match[1] not in _ESCAPES:
        raise IllTyped(f"unknown escape {match[0]} in a string")
    return _ESCAPES[match[1]]


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = ["", *filter(None, reversed(_TOKEN.findall(text)))]

    def expect(self, token: str) -> None:
        if self.tokens[-1] != token:
            raise IllTyped(f"syntax error at `{self.tokens[-1] or 'the end'}`")
        self.tokens.pop()

    def term(self, applied: bool) -> Node:
        tokens = self.tokens
        token = tokens.pop()
        if token == "{":
            return self.sequence()
        if token == "(":
            inner = self.term(applied=True)
            self.expect(")")
            return inner
        if token[:1].isalpha() or token[:1] == "_":
            return self.application(token) if applied else {"prim": token}
        if token[:1] == '"' and len(token) > 1:
            return {"string": re.sub(r"\\(.)", _unescape, token[1:-1])}
        if token.startswith("0x"):
            return {"bytes": token[2:]}
        if token.removeprefix("-").isdecimal():
            return {"int": token}
        raise IllTyped(f"syntax error at `{token or 'the end'}`")

    def sequence(self) -> Node:
        items = []
        while self.tokens[-1] != "}":
            items.append(self.term(applied=True))
            if self.tokens[-1] != "}":
                self.expect(";")
        self.tokens.pop()
        return items

    def application(self, name: str) -> Node:
        annots, args = [], []
        while (token := self.tokens[-1]) not in _ENDS:
            if token[0] in "%@:":
                annots.append(self.tokens.pop())
            else:
                args.append(self.term(applied=False))
        if name in ("CAR", "CDR") and len(args) == 1 and "int" in args[0]:
            return [prim("GET", {"int": str(2 * int(args[0]["int"]) + (name == "CAR"))})]
        if name not in prim_tags and name.isupper():
            try:
                return expand_macro(name, annots, args)
            except AssertionError:
                raise IllTyped(f"unknown instruction {name}") from None
        return {**prim(name, *args), "annots": annots} if annots else prim(name, *args)


def parse(text: str) -> Node:
    """One Michelson term, with its macros expanded."""
    parser = _Parser(text)
    node = parser.term(applied=True)
    parser.expect("")
    return node


def parse_script(text: str) -> Node:
    """The sections of a `.tz` file, which may leave out the braces around them."""
    sections = parse("{" + text + "\n}")
    return sections[0] if len(sections) == 1 else sections


def to_type(node: Node) -> Type:
    """The well-formed type that `node` spells."""
    if not isinstance(node, dict) or "prim" not in node:
        raise IllTyped(f"{node} is not a type")
    name, args = node["prim"], node.get("args", ())
    if name == "constant":
        raise Unsupported("global constants need a chain")
    if name.startswith("sapling_") and len(args) == 1:
        return (name, (args[0]["int"],))
    if name == "pair" and len(args) > 2:
        args = [args[0], prim("pair", *args[1:])]
    if _ARITY.get(name) != len(args):
        raise IllTyped(f"`{name}` with {len(args)} arguments is not a type")
    return well_formed((name, *map(to_type, args)))


def well_formed(ty: Type) -> Type:
    """`ty`, if its outermost constructor may take those arguments."""
    if ty[0] in ("set", "map", "big_map", "ticket"):
        require("comparable", ty[1])
    if ty[0] == "big_map":
        require("allowed in a big_map", ty[2])
    if ty[0] == "contract":
        require("passable", ty[1])
    return ty


def from_type(ty: Type) -> Node:
    return {"int": ty[0]} if ty[0].isdigit() else prim(ty[0], *map(from_type, ty[1:]))


def type_text(ty: Type) -> str:
    return f"({ty[0]} {' '.join(map(type_text, ty[1:]))})" if ty[1:] else str(ty[0])


@lru_cache(maxsize=4096)
def constructors(ty: Type) -> frozenset[str]:
    """The types that a value of type `ty` may hold, its own included."""
    held = () if ty[0] in ("lambda", "contract") else ty[1:]
    return frozenset([ty[0]]).union(*map(constructors, held))


def require(quality: str, ty: Type) -> None:
    if not constructors(ty).isdisjoint(_FORBIDDEN[quality]):
        raise IllTyped(f"{type_text(ty)} is not {quality}")
