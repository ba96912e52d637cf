"""The steps of a chain: accounts, and operations applied to them. It shares no code with Stepwright's own chain."""

from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from pytezos.michelson.types import AddressType, MutezType

from calls import show_stop
from chain import Chain, Originations, read_context, read_text
from deploy import Contract, Json
from errors import AdapterError, IllTyped, Overflow, Refused, Stopped
from machine import Meter, run_entry, run_view
from micheline import Node, Type, prim
from runtime import Value
from typecheck import read_input
from values import show

_MOST_MUTEZ = 2**63 - 1
_INSTRUCTIONS_PER_OPERATION = 20


@dataclass
class _Ledger:
    """The chain between two steps."""

    balances: dict[str, int]
    bakers: list[str] | None
    """Without a list, every account is one."""
    contracts: dict[str, Contract] = field(default_factory=dict)
    delegates: dict[str, str | None] = field(default_factory=dict)
    originations: Originations = field(default_factory=Originations)


def run_chain(deploy: Callable[[Json], Contract], given: Json, fuel: int) -> Json:
    """The `output` for the `chain` that is `given`; `fuel` is the instructions allowed for each step."""
    accounts = given.get("accounts", {})
    balances = {_account("accounts", name): read_text(name, "mutez", mutez).value for name, mutez in accounts.items()}
    ledger, results = _Ledger(balances, given.get("bakers")), []
    for step in given.get("steps", []):
        try:
            results.append(_Step(ledger, step.get("context", {}), fuel).take(step, deploy))
        except Stopped as stop:
            results.append(show_stop(stop))
    return {"steps": results}


def _account(what: str, text: str | None) -> str:
    address = str(read_text(what, "address", text or "").value)
    if "%" in address:
        raise AdapterError(f"bad request: {what}: {address} names an entrypoint")
    return address


def _destination(request: Json) -> tuple[str, str]:
    address, _, entry = read_text("to", "address", request.get("to", "")).value.partition("%")
    return address, request.get("entry") or entry or "default"


def _amount(request: Json) -> int:
    return int(read_text("amount", "mutez", request.get("amount", "0")).value)


def _is_ticket(data: Node) -> bool:
    """Whether it is a ticketer, some contents and an amount. An implicit account takes a ticket of any type."""
    parts = [data]
    while isinstance(last := parts[-1], list) or (isinstance(last, dict) and last.get("prim") in ("Pair", "Ticket")):
        parts[-1:] = (last if isinstance(last, list) else last.get("args")) or [None]
    try:
        return len(parts) > 2 and bool(read_input(("ticket", ("unit",)), [parts[0], prim("Unit"), parts[-1]]).amount)
    except IllTyped:
        return False


class _Step:
    """One signed operation and all that follows from it. Its changes lie over the ledger until it has succeeded."""

    def __init__(self, ledger: _Ledger, context: dict[str, str], fuel: int) -> None:
        self.ledger = ledger
        self.balances = ChainMap[str, int]({}, ledger.balances)
        self.contracts = ChainMap[str, Contract]({}, ledger.contracts)
        self.delegates = ChainMap[str, str | None]({}, ledger.delegates)
        self.originations = replace(ledger.originations)
        self.context = read_context({"source": context["caller"], **context} if "caller" in context else context)
        self.signer = _account("caller", self.context["SENDER"].value)
        self.meter = Meter(fuel)
        self.waiting: list[tuple[str, Value]] = []
        """Operations with their senders. The next is last."""

    def take(self, step: Json, deploy: Callable[[Json], Contract]) -> Json:
        match [(kind, step[kind]) for kind in ("originate", "call", "view") if kind in step]:
            case [("view", view)]:
                return self._view(view)
            case [("originate", origination)]:
                address = _account("address", origination.get("address"))
                if not address.startswith("KT1"):
                    raise AdapterError(f"bad request: {address} is not the address of a contract")
                self._originate(self.signer, address, deploy(origination), _amount(origination))
                self._delegate(address, origination.get("delegate"))
            case [("call", call)]:
                self._call(call)
            case _:
                raise AdapterError("bad request: a step has exactly one of `originate`, `call` and `view`")
        return self._commit(self._apply_waiting())

    def _view(self, request: Json) -> Json:
        address, name = _destination(request)[0], request.get("name", "")
        if address not in self.contracts or not (view := self.contracts[address].script.views.get(name)):
            raise Refused(f"there is no view {name} at {address}")
        seen = self._seen(self.signer, address, 0)
        return {"status": "ok", "value": show(run_view(view, self._argument(view.argument, request), seen, self.meter))}

    def _call(self, request: Json) -> None:
        (address, entry), amount = _destination(request), _amount(request)
        if address.startswith("tz") and entry == "default":
            if _is_ticket(request.get("arg")):
                self._pay(self.signer, address, amount)
                return
            ty: Type = ("unit",)
        elif address in self.contracts and (found := self.contracts[address].script.entrypoints.get(entry)):
            ty = found.type
        else:
            raise Refused(f"there is no entrypoint {entry} at {address}")
        self._transfer(self.signer, address, entry, amount, self._argument(ty, request))

    def _argument(self, ty: Type, request: Json) -> Value:
        try:
            takes = Chain(self.contracts, self.balances, self.context).takes
            return read_input(ty, request.get("arg", prim("Unit")), takes)
        except IllTyped as error:
            raise Refused(str(error)) from None

    def _apply_waiting(self) -> list[Json]:
        applied: dict[int, Value] = {}  # by identity, which DUP keeps
        shown = []
        while self.waiting:
            sender, operation = self.waiting.pop()
            self.meter.burn(_INSTRUCTIONS_PER_OPERATION)
            if id(operation) in applied:
                raise Refused("an operation is emitted twice")
            applied[id(operation)] = operation
            content = {**operation.content, "from": sender}
            if content["kind"] == "transfer":
                self._transfer(sender, content["to"], content["entry"], int(content["amount"]), operation.payload)
            elif content["kind"] == "delegate":
                self._delegate(sender, content["to"])
            elif content["kind"] == "originate":
                content["address"], contract = operation.payload
                self._originate(sender, content["address"], contract, int(content["amount"]))
                self._delegate(content["address"], content["delegate"])
            shown.append(content)
        return shown

    def _transfer(self, sender: str, address: str, entry: str, amount: int, argument: Value) -> None:
        contract = self.contracts.get(address)
        if not contract and not address.startswith("tz"):
            raise Refused(f"there is no contract at {address}")
        if not contract and amount == 0 and argument.prim == "unit":
            raise Refused(f"nothing is sent to {address}")
        self._pay(sender, address, amount)
        if contract:
            seen = self._seen(sender, address, amount)
            operations, storage = run_entry(contract.script.entrypoints[entry], argument, seen, self.meter)
            self.contracts[address] = replace(contract, storage=storage)
            self.waiting.extend((address, operation) for operation in reversed(operations.items))

    def _originate(self, sender: str, address: str, contract: Contract, amount: int) -> None:
        if address in self.contracts:
            raise Refused(f"there is a contract at {address} already")
        self._pay(sender, address, amount)
        self.contracts[address] = contract

    def _delegate(self, address: str, baker: str | None) -> None:
        if baker and self.ledger.bakers is not None and baker not in self.ledger.bakers:
            raise Refused(f"{baker} is not a baker")
        if baker and baker == self.delegates.get(address):
            raise Refused(f"{baker} is the delegate already")
        self.delegates[address] = baker

    def _pay(self, sender: str, receiver: str, amount: int) -> None:
        if amount == 0:
            return
        if self.balances.get(sender, 0) < amount:
            raise Refused(f"the balance of {sender} is too low")
        self.balances[sender] -= amount
        self.balances[receiver] = self.balances.get(receiver, 0) + amount
        if self.balances[receiver] > _MOST_MUTEZ:
            raise Overflow

    def _seen(self, sender: str, address: str, amount: int) -> Chain:
        own = {
            "SENDER": AddressType(sender),
            "SELF_ADDRESS": AddressType(address),
            "AMOUNT": MutezType(amount),
            "BALANCE": MutezType(self.balances.get(address, 0)),
        }
        return Chain(self.contracts, self.balances, {**self.context, **own}, originations=self.originations)

    def _commit(self, operations: list[Json]) -> Json:
        contracts, balances = self.contracts.maps[0], self.balances.maps[0]
        self.ledger.contracts.update(contracts)
        self.ledger.balances.update(balances)
        self.ledger.delegates.update(self.delegates.maps[0])
        self.ledger.originations = self.originations
        return {
            "status": "ok",
            "operations": operations,
            "storage": {address: contract.show_storage() for address, contract in contracts.items()},
            "balances": {address: str(mutez) for address, mutez in balances.items()},
        }
