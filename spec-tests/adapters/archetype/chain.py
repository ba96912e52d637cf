"""What a call sees of the chain: its context, the other contracts, and the instructions that ask about them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pytezos.context.impl import get_originated_address
from pytezos.michelson.types import AddressType, NatType, OperationType

from deploy import Contract, blaming
from errors import AdapterError, IllTyped
from micheline import Node, Type, field_name, to_type
from runtime import Value, runtime_type
from typecheck import read_input
from values import show

_DEPLOYER = "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb"
# For each key of a call's context: the instruction that reads it, its type and its default.
_CONTEXT = {
    "caller": ("SENDER", "address", _DEPLOYER),
    "source": ("SOURCE", "address", _DEPLOYER),
    "self_address": ("SELF_ADDRESS", "address", "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi"),
    "transferred": ("AMOUNT", "mutez", "0"),
    "balance": ("BALANCE", "mutez", "1000000000"),
    "now": ("NOW", "timestamp", "1700000000"),
    "level": ("LEVEL", "nat", "1000"),
    "chain_id": ("CHAIN_ID", "chain_id", "NetXdQprcVkpaWU"),
    "min_block_time": ("MIN_BLOCK_TIME", "nat", "8"),
    "total_voting_power": ("TOTAL_VOTING_POWER", "nat", "0"),
}
CONTEXT_INSTRUCTIONS = frozenset(instruction for instruction, _, _ in _CONTEXT.values())


def read_text(what: str, kind: str, text: str) -> Value:
    """A value that the request gives as a string."""
    with blaming(f"bad request: {what}"):
        return read_input((kind,), {"int" if kind in ("mutez", "nat") else "string": text})


def read_context(given: dict[str, str]) -> dict[str, Value]:
    """What each of `CONTEXT_INSTRUCTIONS` pushes."""
    return {
        instruction: read_text(key, kind, given.get(key, default))
        for key, (instruction, kind, default) in _CONTEXT.items()
    }


@dataclass
class World:
    """The contracts that have no code, by address and name."""

    entrypoints: dict[tuple[str, str], Type] = field(default_factory=dict)
    views: dict[tuple[str, str], tuple[Type, Value]] = field(default_factory=dict)


def read_world(given: dict[str, Any]) -> World:
    world = World()
    for address, contract in given.get("contracts", {}).items():
        try:
            for name, node in contract.get("entrypoints", {}).items():
                world.entrypoints[address, name] = to_type(node)
            for name, view in contract.get("views", {}).items():
                ty = to_type(view["type"])
                world.views[address, name] = ty, read_input(ty, view["result"])
        except (IllTyped, KeyError) as error:
            raise AdapterError(f"bad request: world, {address}: {error!r}") from None
    return world


@dataclass
class Originations:
    """How many addresses have been drawn for new contracts."""

    count: int = 0

    def draw(self, taken: Mapping[str, Contract]) -> str:
        self.count += 1  # PyTezos keeps its address 0 for the running contract
        address = str(get_originated_address(self.count))
        return self.draw(taken) if address in taken else address


@dataclass
class Chain:
    """The chain as one call finds it."""

    contracts: Mapping[str, Contract]
    balances: Mapping[str, int]
    context: dict[str, Value]
    world: World = field(default_factory=World)
    originations: Originations = field(default_factory=Originations)

    def get_self_address(self) -> str:
        """Named as PyTezos's TICKET expects."""
        return str(self.context["SELF_ADDRESS"].value)

    def takes(self, address: str, name: str, ty: Type) -> bool:
        """Whether there is an entrypoint of this name and type at the address."""
        if contract := self.contracts.get(address):
            entry = contract.script.entrypoints.get(name)
            return entry is not None and entry.type == ty
        if (address, name) in self.world.entrypoints:
            return self.world.entrypoints[address, name] == ty
        return address.startswith("tz") and name == "default" and ty[0] in ("unit", "ticket")


def _operation(content: dict[str, Any], payload: Any = None) -> Value:
    """`content` is the protocol's form, and `payload` the argument or the contract that it only shows."""
    operation = OperationType(content)
    operation.payload = payload
    return operation


def _handle(ty: Type, address: str, entry: str) -> Value:
    return runtime_type(("contract", ty))(address if entry == "default" else f"{address}%{entry}")


def _contract(node: Node, chain: Chain, stack: list[Value]) -> Value:
    address, _, in_address = stack.pop().value.partition("%")
    ty, asked = to_type(node["args"][0]), field_name(node)
    entry = in_address or asked or "default"
    found = not (in_address and asked) and chain.takes(address, entry, ty)
    return runtime_type(("option", ("contract", ty)))(_handle(ty, address, entry) if found else None)


def _self(node: Node, chain: Chain, _: list[Value]) -> Value:
    address, entry = chain.get_self_address(), field_name(node) or "default"
    return _handle(chain.contracts[address].script.entrypoints[entry].type, address, entry)


def _transfer(_node: Node, _chain: Chain, stack: list[Value]) -> Value:
    argument, amount, target = stack.pop(), stack.pop(), stack.pop()
    address, _, entry = target.value.partition("%")
    where = {"to": address, "entry": entry or "default"}
    return _operation({"kind": "transfer", **where, "amount": str(amount.value), "arg": show(argument)}, argument)


def _delegate(option: Value) -> str | None:
    return None if option.item is None else str(option.item.value)


def _originate(node: Node, chain: Chain, stack: list[Value]) -> Value:
    delegate, amount, storage = _delegate(stack.pop()), str(stack.pop().value), stack.pop()
    address = chain.originations.draw(chain.contracts)
    stack.append(AddressType(address))
    content = {"kind": "originate", "delegate": delegate, "amount": amount, "storage": show(storage)}
    return _operation(content, (address, Contract(node["script"], storage, node.get("names", Contract.names))))


def _emit(node: Node, _: Chain, stack: list[Value]) -> Value:
    return _operation({"kind": "event", "tag": field_name(node) or "default", "value": show(stack.pop())})


def _voting_power(_node: Node, _chain: Chain, stack: list[Value]) -> Value:
    stack.pop()
    return NatType(0)  # the protocol describes no bakers


# Each pops its operands and returns the new top of the stack.
INSTRUCTIONS: dict[str, Callable[[Node, Chain, list[Value]], Value]] = {
    "ADDRESS": lambda _node, _chain, stack: AddressType(stack.pop().value),
    "CONTRACT": _contract,
    "CREATE_CONTRACT": _originate,
    "EMIT": _emit,
    "IMPLICIT_ACCOUNT": lambda _node, _chain, stack: _handle(("unit",), stack.pop().value, "default"),
    "SELF": _self,
    "SET_DELEGATE": lambda _node, _chain, stack: _operation({"kind": "delegate", "to": _delegate(stack.pop())}),
    "TRANSFER_TOKENS": _transfer,
    "VOTING_POWER": _voting_power,
}
