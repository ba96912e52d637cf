"""Runs well-typed Michelson: control and stack moves here, so that they are metered, and the rest in PyTezos."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from time import process_time
from typing import Any

from pytezos.michelson.micheline import Micheline, MichelineLiteral, MichelsonRuntimeError
from pytezos.michelson.types import AddressType, MutezType, PairType
from pytezos.michelson.types.base import Undefined

import chain
import values
from errors import AdapterError, Failed, OutOfFuel, Overflow, Unsupported
from mends import MENDS
from micheline import Node, Type, from_type, prim, to_type
from runtime import Code, Value, runtime_type
from typecheck import Entrypoint, View, check_lambda

Step = Callable[["Machine"], None]
# An instruction on a collection takes PyTezos time in proportion to its size, so fuel alone does not bound a call.
# These are seconds of the processor, so that a busy machine changes no reply.
_SECONDS_PER_CALL = 10
_NO_LOG: deque[None] = deque(maxlen=0)


class Meter:
    """What is left to one call, or to one step of a chain."""

    def __init__(self, fuel: int) -> None:
        self.fuel = fuel
        self.deadline = process_time() + _SECONDS_PER_CALL

    def burn(self, instructions: int) -> None:
        self.fuel -= instructions
        if self.fuel < 0 or process_time() > self.deadline:
            raise OutOfFuel


class Machine:
    """One call. It is also the stack that PyTezos's instructions work on."""

    def __init__(self, seen: chain.Chain, meter: Meter) -> None:
        self.chain = seen
        self.meter = meter
        self.stack: list[Value] = []
        self.push = self.stack.append
        self.pop1 = self.stack.pop

    def pop2(self) -> tuple[Value, Value]:
        return self.pop1(), self.pop1()

    def pop3(self) -> tuple[Value, Value, Value]:
        return self.pop1(), self.pop1(), self.pop1()

    def pop(self, count: int) -> list[Value]:
        return [self.pop1() for _ in range(count)]

    def run(self, steps: list[Step]) -> None:
        self.meter.burn(len(steps) + 1)
        for step in steps:
            step(self)

    def call(self, code: Code, argument: Value) -> Value:
        if code.steps is None:
            code.steps = _load(code.body)
        self.push(argument)
        self.run(code.steps)
        return self.pop1()


def run_entry(entry: Entrypoint, argument: Value, seen: chain.Chain, meter: Meter) -> Value:
    """The operations and the new storage of the contract at SELF_ADDRESS."""
    script = seen.contracts[seen.get_self_address()].script
    return _execute(script.code, _wrap(script.parameter, entry.path, argument), seen, meter)


def run_view(view: View, argument: Value, seen: chain.Chain, meter: Meter) -> Value:
    return _execute(view.code, argument, seen, meter)


def _wrap(ty: Type, path: tuple[str, ...], argument: Value) -> Value:
    if not path:
        return argument
    if path[0] == "Left":
        return runtime_type(ty)((_wrap(ty[1], path[1:], argument), Undefined))
    return runtime_type(ty)((Undefined, _wrap(ty[2], path[1:], argument)))


def _execute(code: Code, argument: Value, seen: chain.Chain, meter: Meter) -> Value:
    storage = seen.contracts[seen.get_self_address()].storage
    try:
        return Machine(seen, meter).call(code, PairType.from_comb([argument, storage]))
    except RecursionError:
        raise OutOfFuel from None
    except MichelsonRuntimeError as error:
        cause: BaseException = error
        while cause.__cause__:
            cause = cause.__cause__
        if isinstance(cause, OverflowError):
            raise Overflow from None
        if isinstance(cause, RecursionError):
            raise OutOfFuel from None
        if isinstance(cause, ImportError):  # signatures, without libsodium
            raise Unsupported(f"PyTezos: {cause}") from None
        raise AdapterError(f"PyTezos fault: {' '.join(map(str, error.args))}") from None


def _load(code: Node) -> list[Step]:
    return [step for node in code for step in (_load(node) if isinstance(node, list) else [_step(node)])]


def _step(node: Node) -> Step:
    name, args = node["prim"], node.get("args", [])
    if "value" in node:
        value = node["value"]
        return lambda machine: machine.push(value)
    if name in _MOVES:
        return partial(_MOVES[name], int(args[0]["int"]) if args else 1)
    if name == "DIP":
        return partial(_dip, int(args[0]["int"]) if args[1:] else 1, _load(args[-1]))
    if name == "MAP":
        return partial(_map, runtime_type(node["result"]), _load(args[0]))
    if name in _CONTROL:
        return partial(_CONTROL[name], *map(_load, args))
    if name == "VIEW":
        return partial(_view, args[0]["string"], node["operands"][0], to_type(args[1]))
    if name == "UNPACK":
        return partial(_unpack, to_type(args[0]))
    if name in chain.CONTEXT_INSTRUCTIONS:
        return lambda machine: machine.push(machine.chain.context[name])
    if name in chain.INSTRUCTIONS:
        ask = chain.INSTRUCTIONS[name]
        return lambda machine: machine.push(ask(node, machine.chain, machine.stack))
    if name.startswith("SAPLING_"):
        return partial(_refuse, name)
    if name == "APPLY":
        return partial(_apply, node["operands"][1])
    return _pytezos_step(name, tuple(int(arg["int"]) if "int" in arg else to_type(arg) for arg in args))


@lru_cache(maxsize=4096)
def _pytezos_step(name: str, args: tuple[Any, ...]) -> Step:
    if args == (0,):  # PyTezos wants a pair even for GET 0 and UPDATE 0
        return partial(_drop, 0) if name == "GET" else partial(_dip, 1, [partial(_drop, 1)])
    cls = Micheline.classes["EMPTY_MAP" if name == "EMPTY_BIG_MAP" else name, len(args)]
    operands = [MichelineLiteral.create(arg) if isinstance(arg, int) else runtime_type(arg) for arg in args]
    run: Any = cls.create_type(args=operands).execute
    mend = MENDS.get(name)

    def step(machine: Machine) -> None:
        if not (mend and mend(machine.stack)):
            run(machine, _NO_LOG, machine.chain)

    return step


def _drop(count: int, machine: Machine) -> None:
    del machine.stack[len(machine.stack) - count :]


def _dug(depth: int, machine: Machine) -> None:
    top = machine.pop1()
    machine.stack.insert(len(machine.stack) - depth, top)


def _dip(depth: int, body: list[Step], machine: Machine) -> None:
    kept = machine.stack[len(machine.stack) - depth :]
    _drop(depth, machine)
    machine.run(body)
    machine.stack.extend(kept)


def _if_none(absent: list[Step], present: list[Step], machine: Machine) -> None:
    item = machine.pop1().item
    if item is not None:
        machine.push(item)
    machine.run(absent if item is None else present)


def _open_or(machine: Machine) -> bool:
    choice = machine.pop1()
    machine.push(choice.resolve())
    return bool(choice.is_left())


def _if_cons(filled: list[Step], empty: list[Step], machine: Machine) -> None:
    items = machine.pop1()
    if items.items:
        machine.stack.extend(reversed(items.split_head()))
    machine.run(filled if items.items else empty)


def _loop(body: list[Step], machine: Machine) -> None:
    while machine.pop1().value:
        machine.run(body)


def _loop_left(body: list[Step], machine: Machine) -> None:
    while _open_or(machine):
        machine.run(body)


def _elements(collection: Value) -> list[Value]:
    if collection.prim == "option":
        return [] if collection.item is None else [collection.item]
    if collection.prim == "map":
        return [PairType.from_comb(list(entry)) for entry in collection.items]
    return list(collection.items)


def _iter(body: list[Step], machine: Machine) -> None:
    for element in _elements(machine.pop1()):
        machine.push(element)
        machine.run(body)


def _map(result: Any, body: list[Step], machine: Machine) -> None:
    mapped = []
    for element in _elements(machine.pop1()):
        machine.push(element)
        machine.run(body)
        mapped.append((element.items[0], machine.pop1()) if result.prim == "map" else machine.pop1())
    machine.push(result(next(iter(mapped), None) if result.prim == "option" else mapped))


def _exec(machine: Machine) -> None:
    argument, function = machine.pop2()
    if function.value.recursive:
        machine.push(function)
    machine.push(machine.call(function.value, argument))


def _apply(ty: Type, machine: Machine) -> None:
    """`ty` is the type of the lambda, whose first argument is fixed."""
    fixed, function = machine.pop2()
    _, (_, first, second), result = ty
    body = [{**prim("PUSH", from_type(first), values.show(fixed, packed=True)), "value": fixed}, prim("PAIR")]
    if function.value.recursive:
        inner = prim("LAMBDA_REC", from_type(ty[1]), from_type(result), function.value.body)
        body += [{**inner, "value": function}, prim("SWAP"), prim("EXEC")]
    else:
        body.append(function.value.body)
    machine.push(runtime_type(("lambda", second, result))(Code(body)))


def _failwith(machine: Machine) -> None:
    raise Failed(machine.pop1())


def _refuse(name: str, _: Machine) -> None:
    raise Unsupported(f"PyTezos cannot run {name}")


def _unpack(ty: Type, machine: Machine) -> None:
    reading = values.Reading(check_lambda, takes=machine.chain.takes)
    machine.push(runtime_type(("option", ty))(values.unpack(ty, machine.pop1().value, reading)))


def _view(name: str, given: Type, result: Type, machine: Machine) -> None:
    argument, target = machine.pop2()
    outer, address = machine.chain, target.value.partition("%")[0]
    answer = None
    if not (owner := outer.contracts.get(address)):
        ty, listed = outer.world.views.get((address, name), (None, None))
        answer = listed if ty == result else None
    elif (view := owner.script.views.get(name)) and (view.argument, view.result) == (given, result):
        inner = {
            "SENDER": outer.context["SELF_ADDRESS"],
            "SELF_ADDRESS": AddressType(address),
            "AMOUNT": MutezType(0),
            "BALANCE": MutezType(outer.balances.get(address, 0)),
        }
        machine.chain = replace(outer, context={**outer.context, **inner})
        answer = machine.call(view.code, PairType.from_comb([argument, owner.storage]))
        machine.chain = outer
    machine.push(runtime_type(("option", result))(answer))


_MOVES: dict[str, Callable[[int, Machine], None]] = {
    "DROP": _drop,
    "DUP": lambda depth, machine: machine.push(machine.stack[-depth]),
    "DIG": lambda depth, machine: machine.push(machine.pop1(-depth - 1)),
    "DUG": _dug,
    "SWAP": _dug,
}
_CONTROL: dict[str, Callable[..., None]] = {
    "IF": lambda yes, no, machine: machine.run(yes if machine.pop1().value else no),
    "IF_NONE": _if_none,
    "IF_LEFT": lambda left, right, machine: machine.run(left if _open_or(machine) else right),
    "IF_CONS": _if_cons,
    "LOOP": _loop,
    "LOOP_LEFT": _loop_left,
    "ITER": _iter,
    "EXEC": _exec,
    "FAILWITH": _failwith,
}
