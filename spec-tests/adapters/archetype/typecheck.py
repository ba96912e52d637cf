"""Michelson's static typing, which PyTezos lacks: it notices a wrong type only on the path that it runs.

The check leaves on instructions what running them needs: `value` on PUSH and LAMBDA, the type `result` on MAP, the
`script` on CREATE_CONTRACT, and the types `operands` on those that only replace the top of the stack.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import signatures
import values
from errors import IllTyped, Unsupported
from micheline import Node, Type, field_name, prim, require, to_type, type_text
from runtime import Code, Value, runtime_type
from signatures import MOST_OPERANDS, Types, stack_text

Stack = Types | None
"""Top first. `None` follows an instruction that always fails."""

_NEED_A_CHAIN = {"constant", "OPEN_CHEST"}
_NOT_IN_VIEWS = {"TRANSFER_TOKENS", "SET_DELEGATE", "CREATE_CONTRACT"}
_NAME_AN_ENTRYPOINT = {"CONTRACT", "SELF", "EMIT"}
_COUNTED = {"DROP": 1, "DUP": 1, "PAIR": 2, "UNPAIR": 2}
_LONGEST_NAME = 31
_VIEW_NAME = re.compile(r"[a-zA-Z0-9_.%@]{0,31}")


@dataclass(frozen=True)
class Entrypoint:
    type: Type
    path: tuple[str, ...]
    """The `Left`s and `Right`s around its argument, outermost first."""


@dataclass(frozen=True)
class View:
    argument: Type
    result: Type
    code: Code


@dataclass(frozen=True)
class Script:
    """A well-typed contract."""

    parameter: Type
    storage: Type
    annotated_storage: Node
    entrypoints: dict[str, Entrypoint]
    views: dict[str, View]
    code: Code


def read(ty: Type, node: Node) -> Value:
    """The value of type `ty` that `node` spells."""
    return values.read(ty, node, values.Reading(check_lambda))


def read_input(ty: Type, node: Node, takes: values.Directory | None = None) -> Value:
    """The same, for a value in a request."""
    return values.read(ty, node, values.Reading(check_lambda, from_request=True, takes=takes))


def check_lambda(code: Code, ty: Type) -> None:
    start = (ty[1], ty) if code.recursive else (ty[1],)
    _expect("a lambda", _Checker().block(code.body, start), (ty[2],))


def check_script(node: Node) -> Script:
    sections: dict[str, Node] = {}
    declared_views = []
    for section in node if isinstance(node, list) else [node]:
        match section:
            case {"prim": "view", "args": [{"string": name}, argument, result, body]}:
                declared_views.append((_view_name(name), View(to_type(argument), to_type(result), Code(body))))
            case {"prim": "parameter" | "storage" | "code" as name, "args": [body]} if name not in sections:
                sections[name] = body
            case _:
                raise IllTyped(f"unexpected section {str(section)[:80]}")
    if len(sections) < 3:
        raise IllTyped("a contract needs a parameter, a storage and code")
    parameter, storage = to_type(sections["parameter"]), to_type(sections["storage"])
    require("passable", parameter)
    require("storable", storage)
    named = list(_entrypoints(sections["parameter"], ()))
    for names in ([name for name, _ in named], [name for name, _ in declared_views]):
        for name in names:
            if names.count(name) > 1 or len(name) > _LONGEST_NAME:
                raise IllTyped(f"the name {name} is used twice, or is longer than {_LONGEST_NAME} characters")
    entrypoints = {"default": Entrypoint(parameter, ()), **dict(named)}
    code = sections["code"] if isinstance(sections["code"], list) else [sections["code"]]
    end = _Checker(entrypoints).block(code, (("pair", parameter, storage),))
    _expect("the contract", end, (("pair", ("list", ("operation",)), storage),))
    for name, view in declared_views:
        require("packable", ("pair", view.argument, view.result))
        end = _Checker(in_view=True).block(view.code.body, (("pair", view.argument, storage),))
        _expect(f"the view {name}", end, (view.result,))
    return Script(parameter, storage, sections["storage"], entrypoints, dict(declared_views), Code(code))


def _entrypoints(node: Node, path: tuple[str, ...]) -> Iterator[tuple[str, Entrypoint]]:
    if name := field_name(node):
        yield name, Entrypoint(to_type(node), path)
    if node["prim"] == "or":
        for side, branch in zip(("Left", "Right"), node["args"], strict=True):
            yield from _entrypoints(branch, (*path, side))


def _view_name(name: str) -> str:
    if not _VIEW_NAME.fullmatch(name):
        raise IllTyped(f"{name!r} cannot be the name of a view")
    return name


def _check_entrypoint(instruction: str, name: str) -> None:
    if len(name) > _LONGEST_NAME:
        raise IllTyped(f"the name {name} is longer than {_LONGEST_NAME} characters")
    if (instruction, name) == ("CONTRACT", "default"):
        raise IllTyped("CONTRACT may not spell out %default")


def _expect(what: str, actual: Stack, wanted: Types) -> None:
    if actual is not None and actual != wanted:
        raise IllTyped(f"{what} leaves {stack_text(actual)} where {stack_text(wanted)} is needed")


def _take(name: str, stack: Types, count: int) -> tuple[Types, Types]:
    if len(stack) < count:
        raise IllTyped(f"{name} needs {count} values on the stack {stack_text(stack)}")
    return stack[:count], stack[count:]


def _halves(name: str, ty: Type) -> Types:
    if ty[0] != "pair":
        raise IllTyped(f"{name} finds {type_text(ty)} where it needs a pair")
    return ty[1:]


def _replace(ty: Type, index: int, new: Type) -> Type:
    if index == 0:
        return new
    left, right = _halves("UPDATE", ty)
    return ("pair", new, right) if index == 1 else ("pair", left, _replace(right, index - 2, new))


def _counted(name: str, count: int, stack: Types) -> Types:
    """The instructions that take a number."""
    match name:
        case "DROP" if count >= 0:
            return _take(name, stack, count)[1]
        case "DUP" if count > 0:
            copied = _take(name, stack, count)[0][-1]
            require("duplicable", copied)
            return (copied, *stack)
        case "DIG" | "DUG" if count >= 0:
            top, rest = _take(name, stack, count + 1)
            return (top[-1], *top[:-1], *rest) if name == "DIG" else (*top[1:], top[0], *rest)
        case "PAIR" if count > 1:
            (*firsts, ty), rest = _take(name, stack, count)
            for first in reversed(firsts):
                ty = ("pair", first, ty)
            return (ty, *rest)
        case "UNPAIR" if count > 1:
            top, rest = _take(name, stack, 1)
            for _ in range(count - 1):
                top = (*top[:-1], *_halves(name, top[-1]))
            return (*top, *rest)
        case "GET" if count >= 0:
            (ty,), rest = _take(name, stack, 1)
            for _ in range(count // 2):
                ty = _halves(name, ty)[1]
            return (_halves(name, ty)[0] if count % 2 else ty, *rest)
        case "UPDATE" if count >= 0:
            (new, ty), rest = _take(name, stack, 2)
            return (_replace(ty, count, new), *rest)
    raise IllTyped(f"{name} {count} is not an instruction")


@dataclass(frozen=True)
class _Checker:
    entrypoints: dict[str, Entrypoint] | None = None
    """What SELF can name; nothing, in a lambda or a view."""
    in_view: bool = False

    def block(self, code: Node, start: Types) -> Stack:
        if not isinstance(code, list):
            if isinstance(code, dict) and code.get("prim") == "constant":
                raise Unsupported("global constants need a chain")
            raise IllTyped(f"{str(code)[:80]} is not a sequence of instructions")
        stack: Stack = start
        for node in code:
            if stack is None:
                raise IllTyped("an instruction follows one that always fails")
            stack = self.block(node, stack) if isinstance(node, list) else self.instruction(node, stack)
        return stack

    def instruction(self, node: Node, stack: Types) -> Stack:
        name, args = node.get("prim"), node.get("args", [])
        if name in _NEED_A_CHAIN:
            raise Unsupported(f"PyTezos cannot run `{name}`")
        if self.in_view and name in _NOT_IN_VIEWS:
            raise IllTyped(f"{name} in a view")
        if name in _NAME_AN_ENTRYPOINT:
            _check_entrypoint(name, field_name(node) or "")
        match name, args:
            case _, [] if name in _COUNTED:
                return _counted(name, _COUNTED[name], stack)
            case "SAPLING_EMPTY_STATE", [{"int": _} as memo_size]:
                return (to_type(prim("sapling_state", memo_size)), *stack)
            case _, [{"int": count}]:
                return _counted(name, int(count), stack)
            case "PUSH", [type_node, data]:
                ty = to_type(type_node)
                require("pushable", ty)
                node["value"] = read(ty, data)
                return (ty, *stack)
            case "LAMBDA" | "LAMBDA_REC", [argument, result, body]:
                ty, code = to_type(prim("lambda", argument, result)), Code(body, recursive=name == "LAMBDA_REC")
                check_lambda(code, ty)
                node["value"] = runtime_type(ty)(code)
                return (ty, *stack)
            case "DIP", [list() as body] | [{"int": _}, body]:
                top, rest = _take(name, stack, int(args[0]["int"]) if args[1:] else 1)
                return (*top, *self.returning(name, body, rest))
            case "SELF", []:
                entry = field_name(node) or "default"
                if entry not in (self.entrypoints or {}) or not self.entrypoints:
                    raise IllTyped(f"SELF %{entry} names no entrypoint, or is in a lambda or a view")
                return (("contract", self.entrypoints[entry].type), *stack)
            case ("FAILWITH" | "NEVER", []) | (_, [list(), *_]) if name != "CREATE_CONTRACT":
                (top_type,), rest = _take(name, stack, 1)
                return self.control(node, top_type, rest)
            case "CREATE_CONTRACT", [script]:
                node["script"] = check_script(script)
                types: Types = (node["script"].storage,)
            case "VIEW", [{"string": view}, result]:
                _view_name(view)
                types = (to_type(result),)
            case _:
                types = tuple(map(to_type, args))
        node["operands"] = stack[:MOST_OPERANDS]
        return signatures.apply(name, types, node["operands"]) + stack[MOST_OPERANDS:]

    def returning(self, name: str, body: Node, start: Types) -> Types:
        end = self.block(body, start)
        if end is None:
            raise IllTyped(f"the body of {name} always fails")
        return end

    def control(self, node: Node, top: Type, rest: Types) -> Stack:
        name, bodies = node["prim"], node.get("args", [])
        item = ("pair", *top[1:]) if top[0] == "map" else top[-1]
        match name, top[0], len(bodies):
            case "FAILWITH", _, 0:
                require("pushable", top)
                return None
            case "NEVER", "never", 0:
                return None
            case "IF", "bool", 2:
                return self.branches(node, rest, rest)
            case "IF_NONE", "option", 2:
                return self.branches(node, rest, (item, *rest))
            case "IF_LEFT", "or", 2:
                return self.branches(node, (top[1], *rest), (top[2], *rest))
            case "IF_CONS", "list", 2:
                return self.branches(node, (item, top, *rest), rest)
            case "LOOP", "bool", 1:
                _expect("the body of LOOP", self.block(bodies[0], rest), (top, *rest))
                return rest
            case "LOOP_LEFT", "or", 1:
                _expect("the body of LOOP_LEFT", self.block(bodies[0], (top[1], *rest)), (top, *rest))
                return (top[2], *rest)
            case "ITER", "list" | "set" | "map", 1:
                _expect("the body of ITER", self.block(bodies[0], (item, *rest)), rest)
                return rest
            case "MAP", "list" | "option" | "map", 1:
                (mapped,), after = _take(name, self.returning(name, bodies[0], (item, *rest)), 1)
                _expect("the body of MAP", (mapped, *after), (mapped, *rest))
                node["result"] = (*top[:-1], mapped)
                return (node["result"], *rest)
        raise IllTyped(f"{name} cannot take {type_text(top)}")

    def branches(self, node: Node, first: Types, second: Types) -> Stack:
        one, other = self.block(node["args"][0], first), self.block(node["args"][1], second)
        if one is None:
            return other
        _expect(f"the second branch of {node['prim']}", other, one)
        return one
