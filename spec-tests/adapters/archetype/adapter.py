"""The Archetype compiler, with PyTezos to run its output, behind Stepwright's JSON protocol."""

import argparse
import gc
import json
import signal
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

from calls import Json, run_calls
from compiler import Compiler, diagnostics
from deploy import Program, deploy
from errors import AdapterError, Rejected, Unsupported

_DEFAULT_FUEL = 100_000
_INSTRUCTIONS_PER_STEP = 20
_DEEPEST_RECURSION = 5000

# The JSON type of each key that the adapter reads. `*` stands for any key, or any item of a list.
_CALL = {"entry": str, "view": str, "context": {"*": str}}
_WORLD = {"contracts": {"*": {"entrypoints": dict, "views": {"*": dict}}}}
_REQUEST = {
    **dict.fromkeys(["op", "language", "edition", "source", "path"], str),
    "files": {"*": str},
    "fuel": int,
    "input": {"parameters": dict, "calls": [_CALL], "world": _WORLD},
}
_JSON_NAMES = {str: "a string", int: "an integer", dict: "an object", list: "an array"}


def _validated(value: Any, shape: Any, place: str) -> Any:
    """`value`, without the known keys that are null."""
    kind = shape if isinstance(shape, type) else type(shape)
    if _JSON_NAMES.get(type(value)) != _JSON_NAMES[kind]:
        raise AdapterError(f"bad request: {place} must be {_JSON_NAMES[kind]}")
    if isinstance(shape, list):
        return [_validated(item, shape[0], f"{place}[{index}]") for index, item in enumerate(value)]
    if isinstance(shape, dict):
        return {
            key: _validated(item, inner, f"{place}.{key}") if (inner := shape.get(key, shape.get("*"))) else item
            for key, item in value.items()
            if item is not None
        }
    return value


def _judge(compiler: Compiler, request: Json) -> Json:
    op, edition = request.get("op"), request.get("edition", "1.5")
    if op == "hello":
        return {"protocol": 1, "name": "archetype", "version": compiler.version, "languages": ["archetype"]}
    if op not in ("check", "run"):
        raise AdapterError(f"bad request: unknown op {json.dumps(op)}")
    for key in ("language", "source"):
        if key not in request:
            raise AdapterError(f"bad request: no {key}")
    if request["language"] != "archetype":
        raise Unsupported(f"the Archetype compiler does not read {request['language']}")
    if edition not in ("1.2", "1.5"):
        raise AdapterError(f"bad request: unknown edition {edition}")
    if edition == "1.2" and compiler.release >= (1, 3):
        raise Unsupported(f"compiler {compiler.version} does not read edition 1.2")
    program = Program(request.get("path") or "main.arl", request["source"], request.get("files", {}))
    try:
        if op == "check":
            program.compile(compiler, ["michelson"])
            return {"verdict": "accepted"}
        given = request.get("input", {})
        contract = deploy(compiler, program, given.get("parameters", {}))
    except Rejected as rejection:
        if "No initialized value for const parameter" in str(rejection):
            raise Unsupported(f"compiler {compiler.version} needs a const parameter's value as a literal") from None
        return {"verdict": "rejected", "diagnostics": diagnostics(str(rejection), program.path)}
    fuel = request.get("fuel", _DEFAULT_FUEL) * _INSTRUCTIONS_PER_STEP
    return {"verdict": "accepted", "output": run_calls(contract, given, fuel)}


def answer(compiler: Compiler, line: bytes) -> str:
    """The reply to one line, whatever it holds."""
    identity = None
    try:
        try:
            request = json.loads(line)
        except ValueError as error:
            raise AdapterError(f"bad request: not JSON: {error}") from None
        identity = request.get("id") if isinstance(request, dict) else None
        return json.dumps({"id": identity, **_judge(compiler, _validated(request, _REQUEST, "request"))})
    except Unsupported as error:
        verdict, message = "unsupported", str(error)
    except AdapterError as error:
        verdict, message = "error", str(error)
    except RecursionError:
        verdict, message = "error", "the request or the compiler's output is nested too deeply"
    except Exception as error:  # the server outlives any fault in one request
        verdict, message = "error", f"adapter fault: {error!r}"
    return json.dumps({"id": identity, "verdict": verdict, "message": message})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", type=Path, required=True, help="holds node_modules/@completium/archetype")
    parser.add_argument("--timeout", type=float, default=20, help="seconds allowed to compile one program")
    options = parser.parse_args()
    sys.setrecursionlimit(_DEEPEST_RECURSION)
    sys.set_int_max_str_digits(0)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, _: sys.exit(128 + number))
    gc.freeze()  # spares the collector the many objects that importing PyTezos made
    try:
        with closing(Compiler(options.compiler, options.timeout)) as compiler:
            for line in sys.stdin.buffer:
                if line.strip():
                    print(answer(compiler, line), flush=True)
    except AdapterError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
