"""Counts differences, groups them by cause, and prints them."""

import json
import textwrap
from collections import Counter
from dataclasses import dataclass, field

from .differences import CONSEQUENT, FUEL, Cause
from .probe import Json

WIDTH = 1_500


@dataclass
class Group:
    """Keeps only its shortest program, so that memory stays flat."""

    request: Json
    old: Json
    new: Json
    count: int = 0


@dataclass
class Tally:
    """Of one source. A request can differ in more than one kind."""

    verdicts: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    differing: int = 0
    unanswered: int = 0

    def __str__(self) -> str:
        def listed(counts: Counter[str]) -> str:
            return f" ({', '.join(f'{count} {name}' for name, count in sorted(counts.items()))})" if counts else ""

        text = f"{self.verdicts.total()} compared{listed(self.verdicts)}, {self.differing} differ{listed(self.kinds)}"
        return text + (f"; {self.unanswered} left out, on which the release crashes" if self.unanswered else "")


class Groups:
    def __init__(self) -> None:
        self.groups: dict[tuple[str, Cause], Group] = {}

    def add(self, causes: list[Cause], request: Json, old: Json, new: Json) -> None:
        for cause in causes:
            if cause.note != CONSEQUENT:
                group = self.groups.setdefault((request["language"], cause), Group(request, old, new))
                group.count += 1
                if size(request) < size(group.request):
                    group.request, group.old, group.new = request, old, new

    def ordered(self) -> list[tuple[tuple[str, Cause], Group]]:
        return sorted(self.groups.items(), key=lambda item: (item[0][1].kind == FUEL, -item[1].count))

    def show(self, most: int) -> None:
        for (language, cause), group in self.ordered()[:most]:
            title = " ".join(filter(None, [cause.kind, cause.note and f"({cause.note})", ", ".join(cause.rules)]))
            print(f"\n== {language}: {group.count} × {clipped(title)}")
            print(textwrap.indent(group.request["source"].rstrip(), "    "))
            print(f"request:      {without(group.request, 'source')}")
            print(f"release:      {without(group.old, 'fired')}\nworking tree: {without(group.new, 'fired')}")
            was, now = set(group.old["fired"]), set(group.new["fired"])
            for side, rules in [("release", was - now), ("working tree", now - was)]:
                if rules:
                    print(f"fired only in the {side}: {clipped(' '.join(sorted(rules)))}")
        if len(self.groups) > most:
            print(f"\n{len(self.groups) - most} more groups: see --groups and --save")

    def lines(self) -> str:
        return "".join(json.dumps(vars(cause) | vars(group)) + "\n" for (_, cause), group in self.ordered())


def size(request: Json) -> int:
    return len(request["source"]) + sum(map(len, (request.get("files") or {}).values()))


def without(value: Json, omitted: str) -> str:
    return clipped(json.dumps({key: part for key, part in value.items() if key != omitted}, ensure_ascii=False))


def clipped(text: str) -> str:
    return text if len(text) <= WIDTH else text[:WIDTH] + "… (--save has it whole)"
