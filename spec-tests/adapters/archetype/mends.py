"""Instructions on data that PyTezos gets wrong or refuses.

Each takes the stack, top last. One that returns `False` has left the instruction to PyTezos.
"""

import operator
from collections.abc import Callable
from functools import partial

from fastecdsa import ecdsa
from fastecdsa.curve import P256
from fastecdsa.encoding.sec1 import InvalidSEC1PublicKey, SEC1Encoder
from pytezos.crypto.key import Key, blake2b_32
from pytezos.michelson.forge import forge_base58
from pytezos.michelson.types import BoolType, BytesType, MutezType, OptionType, PairType

import ed25519
import values
from errors import OutOfFuel, Overflow
from runtime import Value

_LONGEST_SHIFT = {"nat": 256, "bytes": 64_000}
_LARGEST_BYTES = 1 << 18  # far more than a chain stores, and small enough to print at once


def _bitwise(combine: Callable[[int, int], int], length: Callable[[int, int], int], stack: list[Value]) -> bool:
    if stack[-1].prim != "bytes":
        return False
    left, right = stack.pop().value, stack.pop().value
    number = combine(int.from_bytes(left, "big"), int.from_bytes(right, "big"))
    stack.append(BytesType(number.to_bytes(length(len(left), len(right)), "big")))
    return True


def _not(stack: list[Value]) -> bool:
    if stack[-1].prim != "bytes":
        return False
    stack[-1] = BytesType(bytes(byte ^ 0xFF for byte in stack[-1].value))
    return True


def _shift(leftwards: bool, stack: list[Value]) -> bool:
    kind, bits = stack[-1].prim, stack[-2].value
    if bits > _LONGEST_SHIFT[kind] and (leftwards or kind == "nat"):
        raise Overflow
    if kind == "nat":
        return False
    raw = stack.pop().value
    number = int.from_bytes(raw, "big")
    if leftwards:
        stack[-1] = BytesType((number << bits).to_bytes(len(raw) + (bits + 7) // 8, "big"))
    else:
        length = max(0, len(raw) - bits // 8)
        stack[-1] = BytesType((number >> bits).to_bytes(length, "big") if length else b"")
    return True


def _bytes(stack: list[Value]) -> bool:
    number = stack[-1].value
    signed = stack[-1].prim == "int" and number != 0
    bits = (~number if number < 0 else number).bit_length() + signed
    stack[-1] = BytesType(number.to_bytes((bits + 7) // 8, "big", signed=signed))
    return True


def _sub(stack: list[Value]) -> bool:
    if stack[-1].prim == "mutez" and stack[-1].value < stack[-2].value:
        raise Overflow
    return False


def _mul(stack: list[Value]) -> bool:
    factors = stack[-2:]
    if any(factor.prim == "mutez" for factor in factors) and any(factor.value >= 2**63 for factor in factors):
        raise Overflow
    return _bound_size(stack)


def _sub_mutez(stack: list[Value]) -> bool:
    difference = stack.pop().value - stack.pop().value
    stack.append(OptionType.from_some(MutezType(difference)) if difference >= 0 else OptionType.none(MutezType))
    return True


def _neg(stack: list[Value]) -> bool:
    if stack[-1].prim != "bls12_381_fr":
        return False
    stack[-1] = stack[-1].from_value(-stack[-1].value)
    return True


def _size(value: Value) -> int:
    if value.prim == "list":
        return sum(map(_size, value.items))
    return value.value.bit_length() // 8 if isinstance(value.value, int) else len(value.value)


def _bound_size(stack: list[Value]) -> bool:
    """MUL and CONCAT can double a value at each turn of a loop, which counting instructions would not stop."""
    if _size(stack[-1]) + (0 if stack[-1].prim == "list" else _size(stack[-2])) > _LARGEST_BYTES:
        raise OutOfFuel
    return False


def _slice(stack: list[Value]) -> bool:
    offset, length, text = stack.pop().value, stack.pop().value, stack.pop()
    if offset < len(text) and offset + length <= len(text):
        stack.append(OptionType.from_some(text[offset : offset + length]))
    else:
        stack.append(OptionType.none(type(text)))
    return True


def _pack(stack: list[Value]) -> bool:
    stack[-1] = BytesType(values.pack(stack[-1]))
    return True


def _split_ticket(stack: list[Value]) -> bool:
    ticket, amounts = stack.pop(), [amount.value for amount in stack.pop()]
    halves = PairType.from_comb([type(ticket)(ticket.ticketer, ticket.item, amount) for amount in amounts])
    valid = all(amounts) and sum(amounts) == ticket.amount
    stack.append(OptionType.from_some(halves) if valid else OptionType.none(type(halves)))
    return True


def _join_tickets(stack: list[Value]) -> bool:
    left, right = stack.pop()
    joined = type(left)(left.ticketer, left.item, left.amount + right.amount)
    alike = left.ticketer == right.ticketer and left.item == right.item
    stack.append(OptionType.from_some(joined) if alike else OptionType.none(type(left)))
    return True


def _verify_p256(key: str, signature: str, message: bytes) -> bool:
    """PyTezos's own check raises with the release of fastecdsa that it installs."""
    point, raw = SEC1Encoder().decode_public_key(forge_base58(key), P256), forge_base58(signature)
    halves = int.from_bytes(raw[:32], "big"), int.from_bytes(raw[32:], "big")
    return signature.startswith(("sig", "p2sig")) and bool(ecdsa.verify(halves, message, point, P256, blake2b_32))


def _check_signature(stack: list[Value]) -> bool:
    key, signature, message = stack.pop().value, stack.pop().value, stack.pop().value
    try:
        if key.startswith("p2pk"):
            valid = _verify_p256(key, signature, message)
        elif key.startswith("edpk"):
            raw = forge_base58(key), forge_base58(signature), blake2b_32(message).digest()
            valid = signature.startswith(("sig", "edsig")) and ed25519.verify(*raw)
        else:
            valid = Key.from_encoded_key(key).verify(signature, message)
    except (ValueError, ecdsa.EcdsaError, InvalidSEC1PublicKey):
        valid = False
    stack.append(BoolType(valid))
    return True


MENDS: dict[str, Callable[[list[Value]], bool]] = {
    "AND": partial(_bitwise, operator.and_, min),
    "OR": partial(_bitwise, operator.or_, max),
    "XOR": partial(_bitwise, operator.xor, max),
    "NOT": _not,
    "LSL": partial(_shift, True),
    "LSR": partial(_shift, False),
    "BYTES": _bytes,
    "SUB": _sub,
    "SUB_MUTEZ": _sub_mutez,
    "NEG": _neg,
    "MUL": _mul,
    "CONCAT": _bound_size,
    "SLICE": _slice,
    "PACK": _pack,
    "SPLIT_TICKET": _split_ticket,
    "JOIN_TICKETS": _join_tickets,
    "CHECK_SIGNATURE": _check_signature,
}
