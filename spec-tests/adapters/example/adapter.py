"""A very small Krypton behind Stepwright's JSON protocol: it knows only `Output("text");`."""

import json
import re
import sys
from typing import Any

Json = dict[str, Any]

OUTPUT = re.compile(r'\s*Output\("([^"\\\n]*)"\)(;?)\s*')


def judge(source: str) -> Json:
    """Stands where a real adapter calls its compiler and runs the result."""
    text, at = [], 0
    while at < len(source):
        statement = OUTPUT.match(source, at)
        if statement and statement[2]:
            text.append(statement[1])
            at = statement.end()
        elif statement and statement.end() == len(source):
            line = source.count("\n", 0, statement.end(2)) + 1
            return {"verdict": "rejected", "diagnostics": [{"message": "expected `;`", "line": line}]}
        else:
            # Not knowing is never a rejection.
            return {"verdict": "unsupported", "message": "only Output of a plain string is implemented"}
    return {"verdict": "accepted", "output": {"status": "ok", "text": text}}


def answer(request: Json) -> Json:
    if request["op"] == "hello":
        return {"protocol": 1, "name": "example", "version": "1.0", "languages": ["krypton"]}
    reply = judge(request["source"])
    if request["op"] == "check":
        reply.pop("output", None)
    return reply


def main() -> None:
    for line in sys.stdin.buffer:
        reply: Json = {"id": None}
        try:
            request = json.loads(line)
            reply["id"] = request.get("id")
            reply |= answer(request)
        except Exception as error:  # after a bad line a server answers `error` and goes on
            reply |= {"verdict": "error", "message": repr(error)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
