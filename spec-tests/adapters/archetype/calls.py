"""The calls of a `run` request, and their results in the protocol's form."""

from typing import Any

from pytezos.michelson.types.base import Undefined

from chain import Chain, read_context, read_input, read_world
from deploy import Contract
from errors import AdapterError, Failed, OutOfFuel, Overflow
from machine import execute
from micheline import Type, prim
from runtime import Value, runtime_type
from values import show

Json = dict[str, Any]


def run_calls(contract: Contract, given: Json, fuel: int) -> Json:
    """The `output` for the `input` that is `given`; `fuel` is the instructions allowed for each call."""
    world = read_world(given.get("world", {}))
    storage, results = contract.storage, []
    for call in given.get("calls", []):
        seen = Chain(contract.script, storage, world, read_context(call.get("context", {})))
        try:
            if "view" in call:
                results.append({"status": "ok", "value": show(_view(call, seen, fuel))})
            else:
                operations, storage = _entry(call, seen, fuel)
                shown = {"storage": contract.show_storage(storage), "operations": [op.content for op in operations]}
                results.append({"status": "ok", **shown})
        except Failed as failure:
            results.append({"status": "failed", "value": show(failure.value)})
        except Overflow:
            results.append({"status": "overflow"})
        except OutOfFuel:
            results.append({"status": "out_of_fuel"})
    return {"storage": contract.show_storage(contract.storage), "calls": results}


def _view(call: Json, seen: Chain, fuel: int) -> Value:
    name = call["view"]
    if not (view := seen.script.views.get(name)):
        raise AdapterError(f"bad request: the contract has no on-chain view {name}")
    return execute(view.code, _argument(call, name, view.argument), seen, fuel)


def _entry(call: Json, seen: Chain, fuel: int) -> Value:
    name = call.get("entry", "default")
    if not (entry := seen.script.entrypoints.get(name)):
        raise AdapterError(f"bad request: the contract has no entry {name}")
    parameter = _wrap(seen.script.parameter, entry.path, _argument(call, name, entry.type))
    return execute(seen.script.code, parameter, seen, fuel)


def _argument(call: Json, name: str, ty: Type) -> Value:
    return read_input(f"the argument of {name}", ty, call.get("arg", prim("Unit")))


def _wrap(ty: Type, path: tuple[str, ...], argument: Value) -> Value:
    if not path:
        return argument
    if path[0] == "Left":
        return runtime_type(ty)((_wrap(ty[1], path[1:], argument), Undefined))
    return runtime_type(ty)((Undefined, _wrap(ty[2], path[1:], argument)))
