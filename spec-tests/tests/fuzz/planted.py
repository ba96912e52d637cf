"""The oracle with bugs planted in it: `planted.py STEPWRIGHT BUG...`.

A bug rewrites the source on its way to `stepwright serve`, or the reply on its way back.
"""

import json
import re
import subprocess
import sys
from typing import Any

Json = dict[str, Any]

SOURCE_BUGS = {
    "archetype": {
        "operator": (r" xor ", " or "),
        "dropped": (r"(?<![.\w])\w+\.remove\([^()]*\)", "do_require(true, 0)"),
        "bound": (r" <= ", " < "),
    },
    "fate": {
        "operator": (r"\(\* ", "(+ "),
        "dropped": (r"\(increment! [^()]*\)", "(assert! (true) dropped)"),
        "bound": (r"\(< ", "(=< "),
    },
    "krypton": {
        "operator": (r" \* ", " + "),
        "dropped": (r"(?m)^ *\w+ = .*;$", ""),
        "bound": (r" >= ", " > "),
    },
}

UNCHECKED_RULES = {"archetype": "assignment.place.local", "fate": "variables.set.type", "krypton": "variables.mutable"}


def spoil_reply(bugs: list[str], language: str, reply: Json) -> Json:
    """Plants the bugs that need no change to the program."""
    output = reply.get("output", {})
    for call in output.get("calls", []):
        if "error" in bugs and "args" in call.get("value", {}):
            call["value"]["args"].reverse()
        if "order" in bugs:
            call.get("operations", []).reverse()
    if "error" in bugs and "failed_assertions" in output:
        output["failed_assertions"] = ["failed" for _ in output["failed_assertions"]]
    if "check" in bugs and any(why.get("rule") == UNCHECKED_RULES[language] for why in reply.get("diagnostics", [])):
        return {"id": reply["id"], "verdict": "accepted"}
    return reply


def main() -> None:
    """Relays requests until the input ends."""
    bugs = sys.argv[2:]
    with subprocess.Popen([sys.argv[1], "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as oracle:
        assert oracle.stdin and oracle.stdout
        for line in sys.stdin.buffer:
            request = json.loads(line)
            language = request.get("language", "")
            for bug, (pattern, replacement) in SOURCE_BUGS.get(language, {}).items():
                if bug in bugs:
                    request["source"] = re.sub(pattern, replacement, request["source"])
                    for name, text in request.get("files", {}).items():
                        request["files"][name] = re.sub(pattern, replacement, text)
            oracle.stdin.write(json.dumps(request).encode() + b"\n")
            oracle.stdin.flush()
            reply = spoil_reply(bugs, language, json.loads(oracle.stdout.readline()))
            if "choke" in bugs and (operator := re.search(r"\*|>=", request.get("source", ""))):
                reply = {"id": reply["id"], "verdict": "error", "message": f"choked on {operator[0]}"}
            if request["op"] == "hello":
                reply.update(name="planted", version="1")
            print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
