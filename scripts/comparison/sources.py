"""The requests that come from a release's suite, from its generator and from a corpus."""

import json
import shlex
import subprocess
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

from .probe import Json, Trouble, line

# Not `tee`, which passes a line on first, and so can be ended before it logs the last.
LOGGER = """while IFS= read -r l; do printf '%s\\n' "$l" >>"$0"; printf '%s\\n' "$l"; done | "$1" serve"""


def suite(tree: Path, stepwright: Path, language: str) -> list[bytes]:
    """One request for each case, and for each finding that has one."""
    cases: list[Json] = []
    for folder in ["cases", "findings"]:
        for path in sorted((tree / "spec-tests" / folder / language).rglob("*.toml")):
            found = tomllib.loads(path.read_text()).get("case", [])
            cases += found if isinstance(found, list) else [found | {"name": path.stem}]
    requests = logged(stepwright, ["--lang", language])
    requests += [unsupported(stepwright, language, case) for case in cases if case.get("unsupported")]
    if len(requests) != len(cases):
        raise Trouble(f"the release has {len(cases)} cases of {language}, but they gave {len(requests)} requests")
    return requests


def logged(stepwright: Path, arguments: list[str]) -> list[bytes]:
    """What `test` sends to a server. Only the release can turn a case's notation into a request."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "requests")
        server = shlex.join(["sh", "-c", LOGGER, str(log), str(stepwright)])
        subprocess.run([stepwright, "test", "--jobs", "1", "--against", server, *arguments], stdout=subprocess.DEVNULL)
        return [request for request in log.read_bytes().splitlines(True) if json.loads(request)["op"] != "hello"]


def unsupported(stepwright: Path, language: str, case: Json) -> bytes:
    """`test` sends no case that is marked `unsupported`."""
    shared = {key: case[key] for key in ["edition", "path", "files", "fuel", "input"] if key in case}
    if case.keys() <= {"name", "about", "language", "rules", "program", "unsupported", *shared}:
        return line({"op": "run", "id": case["name"], "language": language, "source": case["program"]} | shared)
    unmarked = {key: value for key, value in case.items() if key != "unsupported"} | {"language": language}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "unsupported.toml")
        path.write_text(f"format = 1\ncase = [{toml(unmarked)}]\n")
        return logged(stepwright, [str(path)])[0]


def toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{toml(key)} = {toml(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def corpus(folder: Path, language: str) -> list[bytes]:
    entries = [entry for path in sorted(folder.glob("*.jsonl")) for entry in path.read_bytes().splitlines()]
    requests = (json.loads(entry).get("request", {}) for entry in entries if entry.strip())
    return [line(request) for request in requests if request.get("language") == language]


def generated(stepwright: Path, language: str, count: int, seed: int, ill_typed: bool) -> Iterator[bytes]:
    command = [str(stepwright), "gen", "--lang", language, "--count", str(count), "--seed", str(seed), "--jobs", "1"]
    with subprocess.Popen(command + ["--ill-typed"] * ill_typed, stdout=subprocess.PIPE) as generator:
        assert generator.stdout
        yield from generator.stdout
    if generator.returncode:
        raise subprocess.CalledProcessError(generator.returncode, command)
