"""From a program and its parameters to a well-typed contract and its first storage."""

import re
from dataclasses import dataclass

from compiler import Compiler
from errors import AdapterError, IllTyped, Unsupported
from micheline import Node, field_name, parse, prim
from runtime import Value
from source import Outline, Parameter, literal
from typecheck import Script, check_script, read
from values import show

_TARGETS = ["michelson", "michelson-storage"]
_FIRST_FOR_LIMA = (1, 4, 1)
_METADATA = ("big_map", ("string",), ("bytes",))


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
        if compiler.release < _FIRST_FOR_LIMA:
            _translate_old(tree)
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
        program.source[each.default][1:]
        if each.default and each.name not in given
        else literal(each.type, given[each.name])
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
    if source != program.source:
        program.compile(compiler, _TARGETS[:1])  # the defaults must be well formed too
    code, storage = Program(program.path, source, program.imports).compile(compiler, _TARGETS)
    return code, storage, given


def _translate_old(node: Node) -> None:
    """Older releases target protocols in which two instructions had other types."""
    if isinstance(node, dict) and node.get("prim") == "SAPLING_VERIFY_UPDATE":
        raise Unsupported("PyTezos cannot run SAPLING_VERIFY_UPDATE")
    if isinstance(node, dict) and node.get("prim") == "TICKET":
        node["prim"] = "TICKET_DEPRECATED"
    for child in node if isinstance(node, list) else node.get("args", ()):
        _translate_old(child)


def _storage_names(script: Script, declared: list[str]) -> list[str]:
    names, node = [], script.annotated_storage
    while node["prim"] == "pair" and not field_name(node):
        first, *rest = node["args"]
        names.append(field_name(first))
        node = prim("pair", *rest) if rest[1:] else rest[0]
    names.append(field_name(node))
    # A lone item is the whole storage and has no annotation, though its own fields may have some.
    # Using `metadata` is enough to declare it.
    if len(declared) == 1 and set(names) != {declared[0], "metadata"}:
        return declared
    if not declared and script.storage in (("unit",), _METADATA):
        return ["metadata"] if script.storage == _METADATA else []
    if set(names) <= {*declared, "metadata"}:
        return list(map(str, names))
    # Older releases do not annotate a record that has its own layout.
    if 0 < len(declared) <= len(names):
        unnamed = iter(name for name in declared if name not in names[: len(declared)])
        return [str(name) if name in declared else next(unnamed) for name in names[: len(declared)]]
    raise AdapterError(f"cannot tell which parts of the storage are {', '.join(declared)}")
