"""The Archetype compiler, with PyTezos to run its output, behind Stepwright's JSON protocol."""

import argparse
import gc
import json
import signal
import sys
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from calls import run_calls
from compiler import Compiler
from deploy import Json, deploy, deploy_file
from errors import AdapterError, Answered, Unsupported
from ledger import run_chain

_DEFAULT_FUEL = 100_000
_INSTRUCTIONS_PER_STEP = 20
_DEEPEST_RECURSION = 5000

# The JSON type of each key that the adapter reads. `*` stands for any key, or any item of a list.
_CALL = {"entry": str, "view": str, "context": {"*": str}}
_WORLD = {"contracts": {"*": {"entrypoints": dict, "views": {"*": dict}}}}
_STEP = {
    "originate": {"path": str, "address": str, "parameters": dict, "amount": str, "delegate": str},
    "call": {"to": str, "entry": str, "amount": str},
    "view": {"to": str, "name": str},
    "context": {"*": str},
}
_CHAIN = {"accounts": {"*": str}, "bakers": [str], "steps": [_STEP]}
_REQUEST = {
    **dict.fromkeys(["op", "language", "edition", "source", "path"], str),
    "files": {"*": str},
    "fuel": int,
    "input": {"parameters": dict, "calls": [_CALL], "world": _WORLD, "chain": _CHAIN},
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
    op = request.get("op")
    if op == "hello":
        return dict(compiler.hello)
    if op not in ("check", "run"):
        raise AdapterError(f"bad request: unknown op {json.dumps(op)}")
    for key in ("language", "source"):
        if key not in request:
            raise AdapterError(f"bad request: no {key}")
    if request["language"] != "archetype":
        raise Unsupported(f"the Archetype compiler does not read {request['language']}")
    program: Json = {key: request[key] for key in ("edition", "path", "source", "files") if key in request}
    given, fuel = request.get("input", {}), request.get("fuel", _DEFAULT_FUEL) * _INSTRUCTIONS_PER_STEP
    try:
        if op == "check":
            compiler.ask({**program, "op": op})
            return {"verdict": "accepted"}
        if "chain" in given:
            output = run_chain(partial(deploy_file, compiler, program), given["chain"], fuel)
        else:
            output = run_calls(deploy(compiler, program, given.get("parameters", {})), given, fuel)
    except Answered as refusal:
        return refusal.reply
    return {"verdict": "accepted", "output": output}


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
