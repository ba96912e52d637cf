"""Builds probe.rs for a language in a tree, and puts requests to it."""

import json
import resource
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

Json = dict[str, Any]

SOURCE = Path("scripts/comparison/probe.rs")
BATCH = 250
MEMORY_BYTES = 4 << 30


class Trouble(Exception):
    """The comparison cannot be made."""


def example(language: str) -> Path:
    return Path("semantics", language, "examples", f"{language}_probe.rs")


def build(tree: Path, arguments: list[str], copy: Path) -> None:
    """Copies out the executable that cargo makes, so that a later build cannot change it under a run."""
    command = ["cargo", "build", "--locked", "--message-format=json-render-diagnostics", *arguments]
    built = subprocess.run(command, cwd=tree, stdout=subprocess.PIPE, check=True)
    executables = [json.loads(line).get("executable") for line in built.stdout.splitlines()]
    shutil.copy([path for path in executables if path][-1], copy)


def selection(language: str) -> list[str]:
    return ["--package", f"stepwright-{language}", "--example", example(language).stem]


@dataclass
class Probe:
    executable: Path
    # Of processor time, so that a busy machine does not look like a hang.
    seconds: int

    def rules(self) -> set[str]:
        return set(subprocess.check_output([self.executable, "--rules"], text=True).split())

    def ask(self, requests: Iterable[bytes]) -> Iterator[tuple[bytes, bytes]]:
        """Each request with its reply. Both are lines of JSON."""
        pending = iter(requests)
        while batch := list(islice(pending, BATCH)):
            yield from zip(batch, self.replies(batch), strict=True)

    def replies(self, batch: list[bytes]) -> list[bytes]:
        """A probe that dies is started again, and only a request that it dies on first is blamed."""
        replies: list[bytes] = []
        while rest := batch[len(replies) :]:
            ended = subprocess.run([self.executable], input=b"".join(rest), capture_output=True, preexec_fn=self.limit)
            whole = [reply + b"\n" for reply in ended.stdout.split(b"\n")[:-1]]
            if not whole:
                why = ended.stderr.decode(errors="replace").strip() or f"killed, or over {self.seconds} s"
                whole = [line({"verdict": "crashed", "message": f"status {ended.returncode}: {why}", "fired": []})]
            replies += whole
        return replies

    def limit(self) -> None:
        limits = {resource.RLIMIT_CPU: self.seconds, resource.RLIMIT_DATA: MEMORY_BYTES, resource.RLIMIT_CORE: 0}
        for kind, most in limits.items():
            resource.setrlimit(kind, (most, most))


def line(value: Json) -> bytes:
    return json.dumps(value).encode() + b"\n"
