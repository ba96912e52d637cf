"""Programs a token or a line away from others. They reach rejections that the generator does not aim at."""

import random
import re
from collections.abc import Iterator
from typing import Any

# Many mutants never end.
FUEL = 20_000
LITERAL = r"""(?P<literal>"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|\d[\w.]*|\b(?i:true|false)\b)"""
TOKEN = re.compile(LITERAL + r"|(?P<name>[^\W\d]\w*)|(?P<operator>[-+*/%<>=!&|^~?:]+)|(?P<mark>\S)")
# In Fate only spaces and parentheses end a word.
FATE_TOKEN = re.compile(
    r"(?P<literal>-?\d[^\s()]*)|(?P<operator>[-+*/%<>=^]+(?![^\s()]))|(?P<name>[^\s()]+)|(?P<mark>\S)"
)
TYPES = {
    "archetype": "int nat rational tez string bytes bool date duration address unit option list set map big_map",
    "fate": "int float bool string text list set ptr lambda cons",
    "krypton": "Int Rational Complex Bool Char String",
}


def mutants(language: str, pools: list[list[dict[str, Any]]], seed: int) -> Iterator[dict[str, Any]]:
    """`run` requests without end, no two the same. Each pool is drawn from equally often."""
    dice, seen = random.Random(f"{language} {seed}"), set()
    while True:
        parent = dice.choice(dice.choice(pools))
        source, files = parent["source"], dict(parent.get("files") or {})
        # Two faults show which check comes first.
        for _ in range(dice.choice([1, 1, 1, 2, 2, 3])):
            if files and dice.random() < 0.3:
                name = dice.choice(sorted(files))
                files[name] = mutate(language, files[name], dice)
            else:
                source = mutate(language, source, dice)
        mark = hash((source, *files.values()))
        if mark not in seen and (source, files) != (parent["source"], parent.get("files") or {}):
            seen.add(mark)
            changed = {"op": "run", "id": f"mutant of {parent.get('id')}", "source": source, "fuel": FUEL}
            yield parent | changed | ({"files": files} if files else {})


def mutate(language: str, text: str, dice: random.Random) -> str:
    tokens = list((FATE_TOKEN if language == "fate" else TOKEN).finditer(text))
    if len(tokens) < 2 or dice.random() < 0.2:
        lines = text.split("\n")
        return "\n".join(rearrange(lines, dice.randrange(len(lines)), dice.randrange(len(lines)), dice))
    if dice.random() < 0.4:
        # A run of two tokens can be an argument with its comma, and one of four a whole operand.
        width = min(dice.choice([1, 1, 2, 2, 3, 4]), len(tokens))
        starts = [token.start() for token in tokens[dice.randrange(width) :: width]]
        parts = [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)]
        index = dice.randrange(len(parts))
        near = min(index + dice.choice([1, 2]), len(parts) - 1)
        return text[: starts[0]] + "".join(rearrange(parts, index, near, dice, " "))
    return replace(text, tokens, TYPES[language].split(), dice)


def rearrange(parts: list[str], index: int, other: int, dice: random.Random, gap: str = "") -> list[str]:
    """Deletes a part, duplicates it, or swaps it with another."""
    match dice.randrange(3):
        case 0:
            del parts[index]
        case 1:
            parts.insert(index, parts[index] + gap)
        case _:
            parts[index], parts[other] = parts[other] + gap, parts[index] + gap
    return parts


def replace(text: str, tokens: list[re.Match[str]], types: list[str], dice: random.Random) -> str:
    """Puts another of the program's tokens in the place of one, most often one of the same sort."""

    def sort(token: re.Match[str]) -> str | None:
        return "type" if token[0] in types else token.lastgroup

    old = dice.choice([token for token in tokens if token.lastgroup != "mark"] or tokens)
    sorts = ["name", "literal"] if sort(old) in ["name", "literal"] and dice.random() < 0.3 else [sort(old)]
    others = {token[0] for token in tokens if sort(token) in sorts}
    # A small program names few types.
    if sort(old) == "type" and (len(others) == 1 or dice.random() < 0.5):
        others |= set(types)
    return text[: old.start()] + dice.choice(sorted(others - {old[0]}) or [""]) + text[old.end() :]
