"""From a source file to a well-typed contract and its first storage."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from compiler import Compiler
from errors import AdapterError, Answered, IllTyped
from micheline import Node, parse, parse_script, prim, to_type
from runtime import Value
from typecheck import Script, check_script, read, read_input
from values import show

Json = dict[str, Any]


@dataclass(frozen=True)
class Contract:
    script: Script
    storage: Value
    names: tuple[str, ...] = ("storage",)
    """The storage is a right comb with one component for each."""

    def show_storage(self) -> dict[str, Node]:
        shown, rest = {}, self.storage
        for name in self.names[:-1]:
            first, rest = rest.items
            shown[name] = show(first)
        return {**shown, self.names[-1]: show(rest)} if self.names else {}


@contextmanager
def blaming(culprit: str) -> Iterator[None]:
    try:
        yield
    except IllTyped as error:
        raise AdapterError(f"{culprit}: {error}") from None


def deploy(compiler: Compiler, program: Json, parameters: dict[str, Node], on_chain: bool = False) -> Contract:
    """`program` has the keys of a request that describe one."""
    compiled = compiler.ask({**program, "op": "run", "input": {"parameters": parameters, "on_chain": on_chain}})
    with blaming("ill-typed Michelson"):
        for parameter in compiled["parameters"]:
            ty = to_type(parse(parameter["type"]))
            with blaming(f"bad request: parameters: {parameter['name']}"):
                read(ty, parse(parameter["value"]))
        code = parse(compiled["code"])
        if compiled["created"]:
            _name_created(code, [(parse(each["code"]), each["names"]) for each in compiled["created"]])
        script = check_script(code)
        storage = read(script.storage, parse(compiled["storage"]))
    if compiled["names"] is None:
        raise AdapterError("cannot tell which part of the storage is which variable")
    return Contract(script, storage, tuple(compiled["names"]))


def _name_created(node: Node, known: list[tuple[Node, list[str]]]) -> None:
    """Leaves `names` on each CREATE_CONTRACT whose script is a known one."""
    children = node if isinstance(node, list) else node.get("args", [])
    if isinstance(node, dict) and node.get("prim") == "CREATE_CONTRACT":
        node.update(next(({"names": tuple(names)} for script, names in known if children == [script]), {}))
    for child in children:
        _name_created(child, known)


def deploy_file(compiler: Compiler, program: Json, origination: Json) -> Contract:
    """The contract that a step of a chain originates, from one of the program's `files`."""
    path = origination.get("path")
    if (source := program.get("files", {}).get(path)) is None:
        raise AdapterError(f"bad request: there is no file {path} to originate")
    if str(path).endswith(".tz"):
        try:
            script = check_script(parse_script(source))
        except IllTyped as error:
            raise Answered({"verdict": "rejected", "diagnostics": [{"message": str(error), "file": path}]}) from None
        with blaming("bad request: the storage"):
            return Contract(script, read_input(script.storage, origination.get("storage", prim("Unit"))))
    try:
        own = {**program, "path": path, "source": source}
        return deploy(compiler, own, origination.get("parameters", {}), on_chain=True)
    except Answered as refusal:
        for diagnostic in refusal.reply.get("diagnostics", ()):
            diagnostic["file"] = path
        raise
