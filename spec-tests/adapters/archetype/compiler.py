"""The Node child that holds the compiler: compile.js."""

import contextlib
import json
import queue
import subprocess
import threading
from pathlib import Path
from typing import IO, Any

from errors import AdapterError, Answered

_STACK_KILOBYTES = 7000  # under the usual 8 MB limit of a process


def _forward(output: IO[bytes], answers: "queue.Queue[bytes]") -> None:
    with output:
        for line in output:
            answers.put(line)
    answers.put(b"")


class Compiler:
    """One release of the compiler. A child that dies or hangs is replaced at the next request."""

    def __init__(self, folder: Path, timeout: float) -> None:
        self._folder = folder.resolve()
        self._timeout = timeout
        self._child: subprocess.Popen[bytes] | None = None
        self.hello = self._start()

    def ask(self, request: dict[str, Any]) -> Any:
        """Nothing for a `check` that is accepted, and the contract to deploy for a `run`."""
        if not self._child or self._child.poll() is not None:
            self._start()
        reply = self._exchange(request, "compiler crash", self._timeout)
        if reply["verdict"] != "accepted":
            raise Answered(reply)
        return reply.get("output")

    def close(self) -> None:
        if self._child:
            self._child.kill()
            with contextlib.suppress(BrokenPipeError):
                assert self._child.stdin
                self._child.stdin.close()
            self._child.wait()
            self._child = None

    def _start(self) -> Any:
        self.close()
        script = Path(__file__).resolve().with_name("compile.js")
        try:
            # The other runner takes a shortcut past the text, which comparing the two then checks.
            self._child = subprocess.Popen(
                ["node", f"--stack-size={_STACK_KILOBYTES}", script, self._folder, "--text"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        except FileNotFoundError:
            raise AdapterError("the Archetype compiler needs Node.js, and `node` is not on the PATH") from None
        self._answers: queue.Queue[bytes] = queue.Queue()
        threading.Thread(target=_forward, args=(self._child.stdout, self._answers), daemon=True).start()
        return self._exchange({"op": "hello"}, f"cannot load @completium/archetype from {self._folder}", 60)

    def _exchange(self, request: dict[str, Any], complaint: str, timeout: float) -> Any:
        assert self._child and self._child.stdin
        with contextlib.suppress(BrokenPipeError):  # the missing answer reports it
            self._child.stdin.write(json.dumps(request).encode() + b"\n")
            self._child.stdin.flush()
        try:
            line = self._answers.get(timeout=timeout)
        except queue.Empty:
            self.close()
            raise AdapterError(f"timed out: the compiler gave no answer in {timeout:g} s") from None
        if not line:
            self.close()
            raise AdapterError(f"{complaint}: Node exited")
        return json.loads(line)
