"""The little that the adapter reads in Archetype source, because not every release of the compiler reports it."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from micheline import Node

_TOKEN = re.compile(r'//[^\n]*|/\*[\s\S]*?\*/|\(\*[\s\S]*?\*\)|(?P<kept>"(?:[^"\\]|\\.)*"|%?\w+|\S)')
_NESTING = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_LAST_DATE = 253_402_300_799


@dataclass(frozen=True)
class Parameter:
    name: str
    constant: bool
    type: str
    default: slice | None
    """Where `= value` stands in the source."""


class Outline:
    """The deployment parameters of a program, and the names that it stores."""

    def __init__(self, source: str) -> None:
        self._tokens = [token for token in _TOKEN.finditer(source) if token["kept"]]
        words = [token[0] for token in self._tokens]
        start = words.index("archetype") + 2 if "archetype" in words else len(words)
        self.parameters = self._parameters(start + 1) if words[start : start + 1] == ["("] else []
        self.stored = [parameter.name for parameter in self.parameters if not parameter.constant]
        for word, following in pairwise(words):
            if word in ("variable", "asset"):
                self.stored.append(following.lstrip("%"))
            elif word == "states" and following == "=":
                self.stored.append("_state")
            elif (word, following) == ("with", "metadata"):
                self.stored.append("metadata")

    def _parameters(self, start: int) -> list[Parameter]:
        groups: list[list[re.Match[str]]] = [[]]
        depth, in_type = 0, True
        for token in self._tokens[start:]:
            depth += _NESTING.get(token[0], 0) + in_type * {"<": 1, ">": -1}.get(token[0], 0)
            if depth < 0:
                break
            if depth == 0 and token[0] in ",=":
                in_type = token[0] == ","
            if depth == 0 and token[0] == ",":
                groups.append([])
            else:
                groups[-1].append(token)
        return [_parameter(group) for group in groups if len(group) > 2]


def _parameter(tokens: list[re.Match[str]]) -> Parameter:
    constant = tokens[0][0] == "const"
    words = [token[0] for token in tokens]
    end = words.index("=") if "=" in words else len(words)
    default = slice(tokens[end].start(), tokens[-1].end()) if "=" in words else None
    return Parameter(words[constant].lstrip("%"), constant, "".join(words[constant + 2 : end]), default)


def literal(type_name: str, value: Node) -> str | None:
    """Archetype's spelling of a value, for the simple types."""
    match type_name, value:
        case "nat" | "tez" | "duration", {"int": str(digits)} if digits.isdecimal():
            return digits + {"nat": "", "tez": "utz", "duration": "s"}[type_name]
        case "int", {"int": str(digits)} if digits.isdecimal():
            return f"{digits}i"
        case "date", {"int": str(digits)} if digits.isdecimal() and int(digits) <= _LAST_DATE:
            return (_EPOCH + timedelta(seconds=int(digits))).strftime("%Y-%m-%dT%H:%M:%SZ")
        case "bool", {"prim": "True" | "False" as name}:
            return str(name).lower()
        case "bytes", {"bytes": str(digits)} if re.fullmatch(r"([0-9a-f]{2})+", digits):
            return f"0x{digits}"
        case "string", {"string": str(text)} if re.fullmatch(r"[ !#-\[\]-~]*", text):
            return f'"{text}"'
        case "address", {"string": str(text)} if re.fullmatch(r"(tz[123]|KT1)[0-9A-Za-z]{33}", text):
            return text
    return None
