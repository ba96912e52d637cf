"""The Node child that holds the compiler, and the reading of its reports."""

import contextlib
import json
import queue
import re
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import IO, Any

from errors import AdapterError, Rejected

_MARK = b"\x1e"
_STACK_KILOBYTES = 7000  # under the usual 8 MB limit of a process
_PLACE = re.compile(r'^(?:File "(?P<file>.*?)", l|L)ine (?P<line>\d+)\b[^:\n]*?(?P<start>\d+)-\d+: ', re.MULTILINE)
_SYNTAX = re.compile(r"Error \(parsing\)|lexical error|syntax error|\(?(Not)?Expecting|\(?Unclosed", re.IGNORECASE)


def _forward(output: IO[bytes], answers: "queue.Queue[bytes]") -> None:
    with output:
        for line in output:
            if line.startswith(_MARK):
                answers.put(line[1:])
    answers.put(b"")


class Compiler:
    """One release of the compiler. A child that dies or hangs is replaced at the next request."""

    def __init__(self, folder: Path, timeout: float) -> None:
        self._folder = folder.resolve()
        self._timeout = timeout
        self._scratch = tempfile.TemporaryDirectory(prefix="stepwright-archetype-")
        self._child: subprocess.Popen[bytes] | None = None
        self.version = ""
        self._start()

    @property
    def release(self) -> tuple[int, ...]:
        """The version, without a suffix such as `-rev1`."""
        return tuple(int(part) for part in self.version.partition("-")[0].split("."))

    def compile(self, path: str, files: dict[str, str], targets: list[str], init: str | None = None) -> list[str]:
        """The compiler's output for each target."""
        child = self._child if self._child and self._child.poll() is None else self._start()
        assert child.stdin
        job = {"path": path, "files": files, "targets": targets, "init": init}
        with contextlib.suppress(BrokenPipeError):  # the missing answer reports it
            child.stdin.write(json.dumps(job).encode() + b"\n")
            child.stdin.flush()
        answer = self._receive("compiler crash", self._timeout)
        if "rejected" in answer:
            raise Rejected(answer["rejected"])
        if "crash" in answer:
            raise AdapterError(f"compiler crash: {answer['crash']}")
        return list(answer["outputs"])

    def close(self) -> None:
        self._stop()
        self._scratch.cleanup()

    def _start(self) -> "subprocess.Popen[bytes]":
        self._stop()
        script = Path(__file__).resolve().with_name("compile.js")
        try:
            child = self._child = subprocess.Popen(
                ["node", f"--stack-size={_STACK_KILOBYTES}", script, self._folder],
                cwd=self._scratch.name,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        except FileNotFoundError:
            raise AdapterError("the Archetype compiler needs Node.js, and `node` is not on the PATH") from None
        self._answers: queue.Queue[bytes] = queue.Queue()
        threading.Thread(target=_forward, args=(child.stdout, self._answers), daemon=True).start()
        self.version = self._receive(f"cannot load @completium/archetype from {self._folder}", 60)["version"]
        return child

    def _receive(self, complaint: str, timeout: float) -> Any:
        try:
            line = self._answers.get(timeout=timeout)
        except queue.Empty:
            self._stop()
            raise AdapterError(f"timed out: the compiler gave no answer in {timeout:g} s") from None
        if not line:
            self._stop()
            raise AdapterError(f"{complaint}: Node exited")
        return json.loads(line)

    def _stop(self) -> None:
        if self._child:
            self._child.kill()
            with contextlib.suppress(BrokenPipeError):
                assert self._child.stdin
                self._child.stdin.close()
            self._child.wait()
            self._child = None


def diagnostics(report: str, path: str) -> list[dict[str, Any]]:
    """The messages in the report of a rejection of the file `path`."""
    places = list(_PLACE.finditer(report))
    if not places:
        return [{"message": report.strip()}]
    found = []
    for place, end in zip(places, [*(later.start() for later in places[1:]), len(report)], strict=True):
        message = " ".join(report[place.end() : end].split())
        diagnostic: dict[str, Any] = {"message": message, "phase": "syntax" if _SYNTAX.match(message) else "static"}
        if place["file"] in (None, path):
            diagnostic["line"] = int(place["line"])
            # Other reports give the offset of the line in the file where the column should be.
            if message.startswith("Error (parsing)"):
                diagnostic["column"] = int(place["start"]) + 1
        else:
            diagnostic["message"] = f"{place['file']}:{place['line']}: {message}"
        found.append(diagnostic)
    return found
