"""The benchmark's peer: the Archetype compiler, and PyTezos's own interpreter with none of the adapter's changes.

    python plain_pytezos.py ADAPTER_FOLDER COMPILER_FOLDER

It reads `run` requests in Archetype or Michelson, and answers with the status of each call alone. It is for timing:
where PyTezos cannot run a contract, it gives up early, which only makes it look faster.
"""

import importlib
import json
import sys
from pathlib import Path
from typing import Any

from pytezos.michelson.parse import MichelsonParser, michelson_to_micheline
from pytezos.michelson.repl import Interpreter

# By default PyTezos builds its parser's tables again for each text.
PARSER = MichelsonParser()


def run(compiler: Any, request: dict[str, Any]) -> list[str]:
    if request["language"] == "michelson":
        script, storage = michelson_to_micheline(request["source"], PARSER), request["input"]["storage"]
    else:
        compiled = compiler.ask(request)
        script, storage = (michelson_to_micheline(compiled[part], PARSER) for part in ("code", "storage"))
    statuses = []
    for call in request["input"].get("calls", []):
        _, after, _, _, error = Interpreter.run_code(call.get("arg", {"prim": "Unit"}), storage, script, call["entry"])
        statuses.append("failed" if error else "ok")
        storage = storage if error else after
    return statuses


def main() -> None:
    sys.path.insert(0, sys.argv[1])
    compiler = importlib.import_module("compiler").Compiler(Path(sys.argv[2]), 60)
    for line in sys.stdin:
        try:
            calls = [{"status": status} for status in run(compiler, json.loads(line))]
            print(json.dumps({"verdict": "accepted", "output": {"calls": calls}}), flush=True)
        except Exception as error:
            print(json.dumps({"verdict": "error", "message": str(error)}), flush=True)
    compiler.close()


if __name__ == "__main__":
    main()
