#!/usr/bin/env python3
"""Fills fuzz/corpus/ with a starting input for each target from each case of the suite."""

import hashlib
import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
TYPES = (HERE / "types.txt").read_text().splitlines()
CALL = re.compile(r"(\w+)\((-?\d+)?")
# The cases write values in Archetype's notation, so these show the fuzzer what JSON looks like.
JSON_VALUES: dict[str, Any] = {
    "int": {"int": "-7"},
    "bytes": {"bytes": "00ff"},
    "date": {"string": "2020-02-29T12:00:00Z"},
    "address": {"string": "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi%pay"},
    "key_hash": {"bytes": "00" * 21},
    "key": {"bytes": "00" * 33},
    "signature": {"bytes": "00" * 64},
    "(nat * string * bool)": {"prim": "Pair", "args": [{"int": "1"}, {"string": "a"}, {"prim": "True"}]},
    "or<unit, option<int>>": {"prim": "Right", "args": [{"prim": "None", "annots": ["%a"]}]},
    "map<nat, list<nat>>": [{"prim": "Elt", "args": [{"int": "1"}, [{"int": "2"}]]}],
}


def input_of(case: dict[str, Any]) -> dict[str, Any]:
    """The case's input. An Archetype call keeps its argument only if that starts with an integer."""
    matches = [CALL.match(call.get("call", "")) for call in case.get("calls", [])]
    calls = [{"entry": match[1], "arg": match[2] and {"int": match[2]}} for match in matches if match]
    return {"calls": calls} if calls else dict(case.get("input", {}))


def micheline_in(case: dict[str, Any]) -> Iterator[bytes]:
    packed = [bytes.fromhex(digits) for digits in re.findall(r"0x(05(?:[0-9a-f]{2})+)", str(case))]
    code = [text.encode() for text in re.findall(r"michelson<.*?> (\{.*\}) \[", case["program"])]
    return (bytes([pick]) + value for value in packed + code for pick in range(len(TYPES)))


def seeds() -> Iterator[tuple[str, bytes]]:
    for ty, value in JSON_VALUES.items():
        yield "micheline", bytes([TYPES.index(ty)]) + json.dumps(value).encode()
    yield "protocol", b'{"op": "hello", "id": 0, "protocol": 1}\n'
    for path in sorted(HERE.parent.glob("spec-tests/cases/*/*/*.toml")):
        language = path.parts[-3]
        for number, case in enumerate(tomllib.loads(path.read_text(encoding="utf-8"))["case"]):
            yield language, f"{case['program']}\0{json.dumps(input_of(case))}".encode()
            yield from (("micheline", seed) for seed in micheline_in(case))
            # A mutation can drop `fuel`, so the protocol's seeds have no loop.
            if number < 2 and not re.search(r"while|for|jump_to|visit", case["program"], re.IGNORECASE):
                request = {key: case[key] for key in ("edition", "path", "files") if key in case}
                request |= {"op": "run", "id": number, "language": language, "source": case["program"]}
                yield "protocol", json.dumps(request | {"fuel": 2000, "input": input_of(case)}).encode() + b"\n"


if __name__ == "__main__":
    for target, seed in seeds():
        folder = HERE / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
