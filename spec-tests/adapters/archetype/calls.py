"""The calls of a `run` request to a contract that is alone, and their results in the protocol's form."""

from dataclasses import replace

from chain import Chain, read_context, read_world
from deploy import Contract, Json, blaming
from errors import AdapterError, Failed, OutOfFuel, Overflow, Refused, Stopped
from machine import Meter, run_entry, run_view
from micheline import Type, prim
from runtime import Value
from typecheck import read_input
from values import show


def run_calls(contract: Contract, given: Json, fuel: int) -> Json:
    """The `output` for the `input` that is `given`; `fuel` is the instructions allowed for each call."""
    world = read_world(given.get("world", {}))
    deployed, results = contract.show_storage(), []
    for call in given.get("calls", []):
        context = read_context(call.get("context", {}))
        address = context["SELF_ADDRESS"].value
        seen = Chain({address: contract}, {address: context["BALANCE"].value}, context, world)
        try:
            if "view" in call:
                results.append(_view(call, seen, Meter(fuel)))
                continue
            name = call.get("entry", "default")
            if not (entry := contract.script.entrypoints.get(name)):
                raise AdapterError(f"bad request: the contract has no entry {name}")
            operations, storage = run_entry(entry, _argument(call, name, entry.type), seen, Meter(fuel))
            contract = replace(contract, storage=storage)
            shown = {"storage": contract.show_storage(), "operations": [each.content for each in operations]}
            results.append({"status": "ok", **shown})
        except Stopped as stop:
            results.append(show_stop(stop))
    return {"storage": deployed, "calls": results}


def _view(call: Json, seen: Chain, meter: Meter) -> Json:
    name = call["view"]
    if not (view := seen.contracts[seen.get_self_address()].script.views.get(name)):
        raise AdapterError(f"bad request: the contract has no on-chain view {name}")
    return {"status": "ok", "value": show(run_view(view, _argument(call, name, view.argument), seen, meter))}


def show_stop(stop: Stopped) -> Json:
    if isinstance(stop, Failed):
        return {"status": "failed", "value": show(stop.value)}
    if isinstance(stop, Refused):
        return {"status": "refused", "message": str(stop)}
    return {"status": {Overflow: "overflow", OutOfFuel: "out_of_fuel"}[type(stop)]}


def _argument(call: Json, name: str, ty: Type) -> Value:
    with blaming(f"bad request: the argument of {name}"):
        return read_input(ty, call.get("arg", prim("Unit")))
