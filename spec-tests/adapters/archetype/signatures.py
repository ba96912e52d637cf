"""The types of the Michelson instructions that only replace the top of the stack."""

from functools import lru_cache

from errors import IllTyped
from micheline import Node, Type, parse, require, type_text, well_formed

# Instructions | their type arguments | what they take, top first | what they leave | a quality that `a` must have.
# A single letter is a type variable. The first line that fits applies.
_TABLE = """
SWAP | | a; b | b; a
RENAME | | a | a
CAST | a | a | a
UNIT | | | unit
SOME | | a | option a
NONE | a | | option a
LEFT | b | a | or a b
RIGHT | a | b | or a b
CAR | | pair a b | a
CDR | | pair a b | b
NIL | a | | list a
CONS | | a; list a | list a
EMPTY_SET | a | | set a
EMPTY_MAP | a; b | | map a b
EMPTY_BIG_MAP | a; b | | big_map a b
MEM | | a; set a | bool
MEM | | a; MAP a b | bool
GET | | b; MAP b a | option a | duplicable
UPDATE | | a; bool; set a | set a
UPDATE | | a; option b; MAP a b | MAP a b
GET_AND_UPDATE | | a; option b; MAP a b | option b; MAP a b
SIZE | | TEXT | nat
SIZE | | list a | nat
SIZE | | set a | nat
SIZE | | map a b | nat
CONCAT | | TEXT; TEXT | TEXT
CONCAT | | list TEXT | TEXT
SLICE | | nat; nat; TEXT | option TEXT
PACK | | a | bytes | packable
UNPACK | a | bytes | option a | packable
EXEC | | a; lambda a b | b
APPLY | | a; lambda (pair a b) c | lambda b c | pushable
COMPARE | | a; a | int | comparable
EQ NEQ LT GT LE GE | | int | bool
ADD MUL AND OR XOR LSL LSR | | nat; nat | nat
ADD MUL SUB | | NUMBER; int | int
ADD MUL SUB | | NUMBER; nat | int
ADD SUB | | timestamp; int | timestamp
ADD | | int; timestamp | timestamp
ADD SUB | | mutez; mutez | mutez
SUB | | timestamp; timestamp | int
SUB_MUTEZ | | mutez; mutez | option mutez
MUL | | mutez; nat | mutez
MUL | | nat; mutez | mutez
EDIV | | nat; nat | option (pair nat nat)
EDIV | | NUMBER; int | option (pair int nat)
EDIV | | int; nat | option (pair int nat)
EDIV | | mutez; nat | option (pair mutez mutez)
EDIV | | mutez; mutez | option (pair nat mutez)
ABS | | int | nat
ISNAT | | int | option nat
INT | | nat | int
INT | | bytes | int
INT | | bls12_381_fr | int
NAT | | bytes | nat
BYTES | | NUMBER | bytes
NEG NOT | | NUMBER | int
NOT | | bool | bool
NOT BLAKE2B SHA256 SHA512 SHA3 KECCAK | | bytes | bytes
AND OR XOR | | bool; bool | bool
AND OR XOR | | bytes; bytes | bytes
AND | | int; nat | nat
LSL LSR | | bytes; nat | bytes
ADD | | CURVE; CURVE | CURVE
NEG | | CURVE | CURVE
MUL | | CURVE; bls12_381_fr | CURVE
MUL | | NUMBER; bls12_381_fr | bls12_381_fr
MUL | | bls12_381_fr; NUMBER | bls12_381_fr
PAIRING_CHECK | | list (pair bls12_381_g1 bls12_381_g2) | bool
HASH_KEY | | key | key_hash
CHECK_SIGNATURE | | key; signature; bytes | bool
SAPLING_VERIFY_UPDATE | | sapling_transaction a; sapling_state a | option (pair bytes (pair int (sapling_state a)))
TICKET | | a; nat | option (ticket a) | comparable
TICKET_DEPRECATED | | a; nat | ticket a
READ_TICKET | | ticket a | pair address (pair a nat); ticket a
SPLIT_TICKET | | ticket a; pair nat nat | option (pair (ticket a) (ticket a))
JOIN_TICKETS | | pair (ticket a) (ticket a) | option (ticket a)
AMOUNT BALANCE | | | mutez
SENDER SOURCE SELF_ADDRESS | | | address
LEVEL MIN_BLOCK_TIME TOTAL_VOTING_POWER | | | nat
NOW | | | timestamp
CHAIN_ID | | | chain_id
VOTING_POWER | | key_hash | nat
ADDRESS | | contract a | address
CONTRACT | a | address | option (contract a) | passable
IMPLICIT_ACCOUNT | | key_hash | contract unit
VIEW | a | b; address | option a | packable
TRANSFER_TOKENS | | a; mutez; contract a | operation
SET_DELEGATE | | option key_hash | operation
CREATE_CONTRACT | a | option key_hash; mutez; a | operation; address
EMIT | a | a | operation | packable
EMIT | | a | operation | packable
"""
# A line that has one of these words stands for one line for each of its meanings.
_FAMILIES = {
    "MAP ": ["map ", "big_map "],
    "TEXT": ["string", "bytes"],
    "NUMBER": ["nat", "int"],
    "CURVE": ["bls12_381_fr", "bls12_381_g1", "bls12_381_g2"],
}

Types = tuple[Type, ...]


def _pattern(node: Node) -> Type:
    return (node["prim"], *map(_pattern, node.get("args", ())))


def _patterns(text: str) -> Types:
    return tuple(map(_pattern, parse("{" + text + "}")))


def _read_table() -> dict[str, list[tuple[Types, Types, Types, str]]]:
    table: dict[str, list[tuple[Types, Types, Types, str]]] = {}
    for line in _TABLE.strip().splitlines():
        names, _, rest = line.partition("|")
        variants = [rest]
        for word, meanings in _FAMILIES.items():
            if word in rest:
                variants = [variant.replace(word, meaning) for variant in variants for meaning in meanings]
        for variant in variants:
            args, taken, left, *quality = variant.split("|")
            signature = (_patterns(args), _patterns(taken), _patterns(left), "".join(quality).strip())
            for name in names.split():
                table.setdefault(name, []).append(signature)
    return table


_SIGNATURES = _read_table()
MOST_OPERANDS = 3


def _fits(patterns: Types, actual: Types, bound: dict[str, Type]) -> bool:
    return len(patterns) == len(actual) and all(
        bound.setdefault(pattern[0], ty) == ty
        if len(pattern[0]) == 1
        else pattern[0] == ty[0] and _fits(pattern[1:], ty[1:], bound)
        for pattern, ty in zip(patterns, actual, strict=True)
    )


def _fill(pattern: Type, bound: dict[str, Type]) -> Type:
    return bound.get(pattern[0]) or well_formed((pattern[0], *(_fill(arg, bound) for arg in pattern[1:])))


def stack_text(stack: Types) -> str:
    return "[" + " : ".join(map(type_text, stack)) + "]"


@lru_cache(maxsize=20_000)
def apply(name: str, args: Types, top: Types) -> Types:
    """What the instruction makes of `top`, the first `MOST_OPERANDS` types on the stack."""
    if name not in _SIGNATURES:
        raise IllTyped(f"{name} with these arguments is not an instruction")
    for formal, taken, left, quality in _SIGNATURES[name]:
        bound: dict[str, Type] = {}
        if _fits(formal, args, bound) and _fits(taken, top[: len(taken)], bound):
            if quality:
                require(quality, bound["a"])
            return (*(_fill(pattern, bound) for pattern in left), *top[len(taken) :])
    raise IllTyped(f"{' '.join([name, *map(type_text, args)])} cannot take {stack_text(top)}")
