"""From a program and its parameters to a well-typed contract and its first storage."""

import re
from dataclasses import dataclass

from compiler import Compiler
from errors import AdapterError, IllTyped
from micheline import Node, field_name, parse, prim
from runtime import Value
from source import Outline, Parameter, literal
from typecheck import Script, check_script, read
from values import show

_TARGETS = ["michelson", "michelson-storage"]
_FIRST_WITH_OPTIONAL_TICKET = (1, 4)


@dataclass(frozen=True)
class Program:
    path: str
    source: str
    imports: dict[str, str]

    def compile(self, compiler: Compiler, targets: list[str], init: str | None = None) -> list[str]:
        return compiler.compile(self.path, {**self.imports, self.path: self.source}, targets, init)


@dataclass(frozen=True)
class Contract:
    script: Script
    storage: Value
    names: list[str]
    """The storage is a right comb with one component for each."""

    def show_storage(self, storage: Value) -> dict[str, Node]:
        shown = {}
        for name in self.names[:-1]:
            first, storage = storage.items
            shown[name] = show(first)
        return {**shown, self.names[-1]: show(storage)} if self.names else {}


def deploy(compiler: Compiler, program: Program, given: dict[str, Node]) -> Contract:
    outline = Outline(program.source)
    code, storage, names = _compile(compiler, program, outline.parameters, given)
    try:
        tree = parse(code, {f"const_{name}__": value for name, value in names.items()})
        if compiler.series < _FIRST_WITH_OPTIONAL_TICKET:
            _use_old_tickets(tree)
        script = check_script(tree)
        first = read(script.storage, parse(storage, names))
    except IllTyped as error:
        if any(str(value)[:200] in str(error) for value in names.values()):
            raise AdapterError(f"bad request: parameters: {error}") from None
        raise AdapterError(f"ill-typed Michelson: {error}") from None
    return Contract(script, first, _storage_names(script, outline.stored))


def _compile(
    compiler: Compiler, program: Program, parameters: list[Parameter], given: dict[str, Node]
) -> tuple[str, str, dict[str, Node]]:
    """The code, the storage, and the values of the parameters that the compiler left in them by name."""
    missing = [each.name for each in parameters if each.name not in given and not each.default]
    unknown = given.keys() - {each.name for each in parameters}
    if missing or unknown:
        program.compile(compiler, _TARGETS[:1])  # a rejection comes first
        problem = "no value for the parameter" if missing else "the contract has no parameter"
        raise AdapterError(f"bad request: {problem} {', '.join(missing or sorted(unknown))}")
    if not given:
        code, storage = program.compile(compiler, _TARGETS)
        return code, storage, {}
    spelt = [
        program.source[each.default][1:] if each.default and each.name not in given else literal(each.type, given[each.name])
        for each in parameters
    ]
    if all(spelt):
        code, storage = program.compile(compiler, _TARGETS, f"({', '.join(map(str, spelt))})")
        return code, storage, {}
    # The compiler leaves a name only for a parameter with no default.
    source = program.source
    for each in parameters:
        if each.default and each.name in given:
            blank = re.sub(r"[^\n]", " ", source[each.default])
            source = source[: each.default.start] + blank + source[each.default.stop :]
    code, storage = Program(program.path, source, program.imports).compile(compiler, _TARGETS)
    return code, storage, given


def _use_old_tickets(node: Node) -> None:
    """Older releases target the protocols in which TICKET gave a ticket, not an option."""
    if isinstance(node, dict) and node.get("prim") == "TICKET":
        node["prim"] = "TICKET_DEPRECATED"
    for child in node if isinstance(node, list) else node.get("args", ()):
        _use_old_tickets(child)


def _storage_names(script: Script, declared: list[str]) -> list[str]:
    # A lone item is the whole storage and has no annotation, though its own fields may have some.
    if len(declared) < 2 and (declared or script.storage == ("unit",)):
        return declared
    names, node = [], script.annotated_storage
    while node["prim"] == "pair" and not field_name(node):
        first, *rest = node["args"]
        names.append(field_name(first))
        node = prim("pair", *rest) if rest[1:] else rest[0]
    names.append(field_name(node))
    if not all(names):
        raise AdapterError(f"cannot tell which parts of the storage are {', '.join(declared)}")
    return list(map(str, names))
