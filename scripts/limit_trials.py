"""The requests of `scripts/test-limits`: each limit of docs/limits.md, and each way to use much memory."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

Json = dict[str, Any]
MIB, BITS, ELEMENTS, WRITTEN = 1 << 20, 1 << 20, 1 << 22, 1 << 21
AT = "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm"
MEMORY = "the memory that one request takes"


@dataclass
class Trial:
    name: str
    request: Callable[[], Json]
    limit: str | None
    """A part of the message, or `None` if the program must be accepted and not run out of fuel."""
    quick: bool = False


def request(language: str, source: str, given: Json, **more: Any) -> Json:
    return {"op": "run", "language": language, "source": source, "input": given, "fuel": 10**10, **more}


def archetype(body: str, declared: str = "", calls: int = 1, **more: Any) -> Json:
    source = f"archetype t variable x : int = 0 {declared} entry e() {{ {body} }}"
    return request("archetype", source, {"calls": [{"entry": "e"}] * calls}, **more)


def fate(body: str, **more: Any) -> Json:
    return request("fate", f"(fate_version 1) (global int x) {body}", {}, **more)


def krypton(body: str, **more: Any) -> Json:
    return request("krypton", f"Var x = 0; {body}", {}, **more)


def michelson(code: str, **more: Any) -> Json:
    source = f"parameter unit; storage unit; code {{ DROP; {code}; UNIT; NIL operation; PAIR }}"
    return request("michelson", source, {"calls": [{}]}, **more)


def on_a_chain(alone: Json) -> Json:
    path = "t.arl" if alone["language"] == "archetype" else "t.tz"
    first = {"path": path, "address": AT} | ({"storage": {"prim": "Unit"}} if path == "t.tz" else {})
    steps = [{"originate": first}, *({"call": {"to": AT, **call}} for call in alone["input"]["calls"])]
    return request("archetype", "", {"chain": {"steps": steps}}, files={path: alone["source"]})


def each(count: int, text: str) -> str:
    """The text so many times, with its number for `#` and the next for `@`."""
    if "#" not in text:
        return text * count
    return "".join(text.replace("#", str(n)).replace("@", str(n + 1)) for n in range(count))


def filling(size: int, text: str) -> str:
    return each((size - 200) // len(text.replace("#", "000000").replace("@", "000000")), text)


def padded(small: Json, size: int) -> Json:
    return small | {"source": small["source"].ljust(size - sum(map(len, small.get("files", {}).values())))}


def loop(count: int, body: str) -> str:
    """Michelson that runs the body so many times."""
    return f"PUSH int {count}; DUP; GT; LOOP {{ DIP {{ {body} }}; PUSH int -1; ADD; DUP; GT }}; DROP"


def long_list(count: int) -> str:
    return f"var l = [1]; iter i to {count - 1} do l.prepend(1) done"


def michelson_list(count: int) -> str:
    return f"NIL unit; {loop(count, 'UNIT; CONS')}"


def long_string(language: str, extra: int) -> Json:
    tail = "a" * extra
    return {
        "archetype": archetype(f'var s = "a"; iter i to 24 do s += s done; s += "{tail}"'),
        "fate": fate(f"{fate_text(24)} (set! s (text (var s){tail}))"),
        "krypton": krypton(f'{krypton_text(24)} s = s + "{tail}";'),
        "michelson": michelson(f'PUSH string "a"; {loop(24, "DUP; CONCAT")}; PUSH string "{tail}"; CONCAT; DROP'),
    }[language]


def fate_text(doublings: int) -> str:
    return "(local text s) (set! s (text a))" + "(set! s (text (var s)(var s)))" * doublings


def krypton_text(doublings: int) -> str:
    return 'Var s = "a";' + "s = s + s;" * doublings


def fate_times(count: int, body: str) -> str:
    return f"(for (set! x 0) (< x {count}) (++! x) {body})"


def krypton_times(count: int, body: str) -> str:
    return f"While x < {count} {{ {body} x = x + 1; }}"


def edge(
    name: str, limit: str, make: Callable[[int], Json], within: int, past: int = 0, quick: bool = False
) -> Iterator[Trial]:
    yield Trial(f"{name}, within", partial(make, within), None, quick)
    yield Trial(f"{name}, past", partial(make, past or within + 1), limit, quick)


def of_every_language() -> Iterator[Trial]:
    small = {"archetype": archetype("()"), "fate": fate(""), "krypton": krypton(""), "michelson": michelson("{}")}
    for language, least in small.items():
        yield from edge(f"{language}: size", "size of a program", partial(padded, least), 16 * MIB)
        yield from edge(f"{language}: string", "at most 16777216", partial(long_string, language), 0, quick=True)
    yield from edge("chain: size", "size of a program", partial(padded, on_a_chain(small["archetype"])), 16 * MIB)

    def imports(count: int) -> Json:
        files = {f"m{n}.arl": f"archetype m{n}" for n in range(count)}
        return archetype("()", each(count, 'import "m#.arl" '), files=files)

    def includes(count: int) -> Json:
        return fate(each(count, "(include m#.fate)"), files={f"m{n}.fate": "(fate_version 1)" for n in range(count)})

    yield from edge("archetype: files", "number of files", imports, 20_000)
    yield from edge("fate: files", "number of files", includes, 20_000)

    deep: dict[str, Callable[[int], Json]] = {
        "archetype": lambda n: archetype("x := x" + " + 1" * n),
        "fate": lambda n: fate("(+ 1 " * n + "1" + ")" * n),
        "krypton": lambda n: krypton("x = x" + " + 1" * n + ";"),
        "michelson": lambda n: michelson("{" * n + "}" * n),
    }
    calls: dict[str, Callable[[int], Json]] = {
        "archetype": lambda n: archetype(
            f'x := (call_view<int>(self_address, "v", {n}i) ? the : 0i)',
            "view v(n : int) : int { var r = 0i; "
            'if n > 1 then r := (call_view<int>(self_address, "v", n - 1) ? the : 0i); return r }',
        ),
        "fate": lambda n: fate(f"(define_sequence s () (++! x) (if (< x {n}) (visit! s))) (visit! s)"),
        "krypton": lambda n: krypton(f"Func F(n As Int) {{ If n > 1 {{ F(n - 1); }} }} F({n});"),
    }
    yield Trial("chain: calls", lambda: on_a_chain(calls["archetype"](100_001)), None)
    # Each makes 2 to the power of BITS - 1, and multiplies it.
    numbers: dict[str, Callable[[int], Json]] = {
        "archetype": lambda n: archetype(f"var a = 1; var b = 2; iter i to 19 do a *= b; b *= b done; a *= b * {n}"),
        "fate": lambda n: fate(f"(set! x (^ 2 {BITS - 1})) (set! x (+ x {'x' if n > 1 else 0}))"),
        "krypton": lambda n: krypton(f"Var y = 2 ** {BITS - 1} * {n};"),
        "michelson": lambda n: michelson(
            f"PUSH nat {n}; PUSH nat 2; {loop(19, 'DUP; DIP { MUL }; DUP; MUL')}; MUL; DROP"
        ),
    }
    lists: dict[str, Callable[[int], Json]] = {
        "archetype": lambda n: archetype(long_list(n)),
        "fate": lambda n: fate(f"(list:size (list:range 1 {n} 1))"),
        "michelson": lambda n: michelson(f"{michelson_list(n)}; DROP"),
    }
    for language, make in deep.items():
        yield from edge(f"{language}: depth", "depth of", make, 997, 1001, quick=True)
    for language, make in calls.items():
        yield from edge(f"{language}: calls", "calls", make, 100_000)
    for language, make in numbers.items():
        yield from edge(f"{language}: number", "size of a number", make, 1, quick=True)
    for language, make in lists.items():
        yield from edge(f"{language}: collection", "a collection", make, ELEMENTS)


def of_archetype() -> Iterator[Trial]:
    def wide(nodes: int) -> Json:
        return archetype(f"var t = ({', '.join(['1'] * (nodes - 1))})")

    def inline(depth: int) -> Json:
        return archetype(f"michelson {'{' * depth}{'}' * depth}")

    def unpacking(count: int) -> Json:
        # `{ UNIT ; … ; DIG 1000 ; … ; FAILWITH }`, where a deep instruction costs 1,016 to type.
        code = "034f" * 1001 + "057000a80f" * count + "0327"
        return archetype(f"var f = unpack<lambda<unit, unit>>(0x0502{len(code) // 2:08x}{code})")

    yield from edge("archetype: type", "nodes in a type", wide, 2000, quick=True)
    yield from edge("archetype: places", "decimal places", lambda n: archetype(f"var r = 0.{'3' * n}"), 10_000, 0, True)
    yield from edge("archetype: Micheline", "depth of a Micheline", inline, 1000, quick=True)
    yield from edge("archetype: written", "written out", lambda n: archetype(f"{long_list(n)}; fail(l)"), WRITTEN - 1)
    yield from edge("archetype: unpack", "the work of", unpacking, 29_000, 30_000)


def of_fate() -> Iterator[Trial]:
    def nested_files(count: int) -> Json:
        files = {f"m{n}.fate": f"(fate_version 1) (include m{n + 1}.fate)" for n in range(1, count)}
        return fate("(include m1.fate)", files=files | {f"m{count}.fate": "(fate_version 1)"})

    def included(size: int) -> Json:
        return padded(fate("(include a.fate)" * 15, files={"a.fate": "(fate_version 1)".ljust(MIB)}), size)

    def partials(depth: int) -> Json:
        ty = "(lambda int (int))"
        wrap = f"(set! f (partial (lambda (({ty} g) (int n)) (+ n 1)) (var f)))"
        return fate(f"(local {ty} f) (set! f (lambda ((int n)) (+ n 1))) {fate_times(depth, wrap)}")

    def deep_type(depth: int) -> Json:
        return fate(f"(declare_alias_type int t0) {each(depth, '(declare_structure t@ (t# f))')} (local t{depth} v)")

    def wide_type(parts: int) -> Json:
        return fate(f"(declare_structure t {each(parts - 1, ' (int f#)')}) (local t v)")

    def output(extra: int) -> Json:
        return fate(f"{fate_text(20)} {fate_times(63, '(var s)')} {'b' * (MIB - 64 + extra)}")

    yield from edge("fate: parts of a type", "parts of a type", wide_type, 10_000, quick=True)
    yield from edge("fate: depth of a type", "depth of a type", deep_type, 997, 1001)
    yield from edge("fate: partial applications", "depth of a value", partials, 998, 1001)
    yield from edge("fate: depth of files", "files that load", nested_files, 999, 1002, quick=True)
    yield from edge("fate: inclusions", "each inclusion", included, 2 * MIB)
    yield from edge("fate: output", "size of the output", output, 0)
    yield from edge("fate: outputs", "number of outputs", lambda n: fate(fate_times(n, "a")), ELEMENTS)
    shared = f"{fate_text(24)} (while (true) (assert! (false) (var s)))"
    yield Trial("fate: failed assertions", partial(fate, shared), "size of the output", quick=True)
    options = f"{fate_text(16)} (player_choice!{' (option ((var s)) a)' * 10_000})"
    yield Trial("fate: many long options", partial(fate, options), None)


def of_krypton() -> Iterator[Trial]:
    def output(extra: int) -> Json:
        return krypton(f'{krypton_text(20)} {krypton_times(63, "Output(s);")} Output("{"b" * (MIB - 64 + extra)}");')

    yield from edge("krypton: output", "size of the output", output, 0)
    yield from edge(
        "krypton: outputs", "number of outputs", lambda n: krypton(krypton_times(n, "Output(x);")), ELEMENTS
    )
    yield from edge("krypton: root", "inexact", lambda n: krypton(f"Var r = Sqrt(2 * 10 ** {n});"), 307, quick=True)


def of_michelson() -> Iterator[Trial]:
    def nodes(count: int) -> Json:
        return michelson(f"PUSH (list nat) {{ {'1;' * (count - 17)} }}; DROP")

    def typing(count: int) -> Json:
        return michelson(f"{'UNIT;' * 1001} {'DIG 1000;' * count} DROP 1001")

    def replies(calls: int) -> Json:
        source = "parameter unit; storage (list nat); code { CDR; NIL operation; PAIR }"
        return request("michelson", source, {"storage": [{"int": "1"}] * 1023, "calls": [{}] * (calls - 1)})

    def captured(depth: int) -> Json:
        capture = "LAMBDA (pair (lambda unit unit) unit) unit { CDR }; SWAP; APPLY"
        return michelson(f"LAMBDA unit unit {{}}; {loop(depth, capture)}; PACK; DROP")

    def recursion(depth: int) -> Json:
        again = "DUP; GT; IF { PUSH int -1; ADD; EXEC; PUSH int 1; ADD } { DIP { DROP } }"
        return michelson(f"LAMBDA_REC int int {{ {again} }}; PUSH int {depth}; EXEC; DROP")

    def written(count: int) -> Json:
        return michelson(f"{michelson_list(count)}; PACK; DROP")

    # So many nodes are read, but are too much to type.
    yield Trial("michelson: nodes, within", partial(nodes, ELEMENTS), "work of typing")
    yield Trial("michelson: nodes, past", partial(nodes, ELEMENTS + 1), "number of nodes")
    yield from edge("michelson: typing", "work of typing", typing, 29_000, 30_000)
    yield from edge("michelson: written", "written out", written, WRITTEN - 1)
    yield from edge("michelson: reply", "in one reply", replies, 2040, 2050)
    yield from edge("michelson: depth of a value", "depth of a value", captured, 1990, 2010, quick=True)
    yield from edge("michelson: stack", "depth of the stack", recursion, ELEMENTS // 2 - 10, ELEMENTS + 10)


def of_memory() -> Iterator[Trial]:
    """Sources of each kind of node, at the sizes that the page promises and past them; then what multiplies."""
    ordinary: dict[str, Callable[[int], Json]] = {
        "archetype": lambda size: archetype(filling(size, "x := x + 1;\n") + "()"),
        "fate": lambda size: fate(filling(size, "(set! x (+ x 1))\n")),
        "krypton": lambda size: krypton(filling(size, "x = x + 1;\n")),
        "michelson": lambda size: michelson(f"PUSH int 0; {filling(size, 'PUSH int 1; ADD;')} DROP"),
    }
    dense: dict[str, Callable[[int], Json]] = {
        "archetype: sums": lambda size: archetype(filling(size, "x:=x" + "+x" * 100 + ";") + "()"),
        "archetype: a list": lambda size: archetype(f"var l = [{filling(size, '1;')}1]"),
        "archetype: enums": lambda size: archetype("()", filling(size, "enum t#=|A#|B# ")),
        "fate: operands": lambda size: fate(f"(+{filling(size, ' x')})"),
        "krypton: sums": lambda size: krypton(filling(size, "x=x" + "+x" * 100 + ";")),
        "krypton: calls": lambda size: krypton("Func f() {}" + filling(size, "f();")),
    }
    for name, make in ordinary.items():
        size = 8 * MIB if name == "michelson" else 16 * MIB
        yield Trial(f"memory: {name}: statements", partial(make, size), None)
    for name, make in dense.items():
        yield from edge(f"memory: {name}", MEMORY, make, 4 * MIB, 16 * MIB)

    def argument(language: str) -> Json:
        given: Json = {"calls": [{"entry": "default", "arg": [{"int": "1"}] * 999_900}]}
        if language == "michelson":
            source = "parameter (list nat); storage unit; code { CDR; NIL operation; PAIR }"
        else:
            source = "archetype t variable l : list<nat> = [] entry e(given : list<nat>) { l := given }"
        return request(language, source, given)

    def stored(calls: int) -> Json:
        body = "if length(l) = 0 then iter i to 100000 do l.prepend(i) done"
        return archetype(body, "variable l : list<int> = []", calls)

    strings = 'var s = "a"; iter i to 23 do s += s done; var l = [s]; while true do l.prepend(s + "b") done'
    operations = "operations := [set_delegate(none<key_hash>)]; "
    operations += "iter i to 22 do operations := concat(operations, operations) done"
    lists = "(define_sequence s () (local (list int) l) (set! l (list:range 1 4000000 1)) (visit! s)) (visit! s)"
    frames = f'{krypton_text(23)} Func F(t As String) {{ F(t + "b"); }} F(s);'
    hoard = f"NIL (list unit); {loop(999, michelson_list(10**6) + '; CONS')}; DROP"
    yield from edge("memory: archetype: big storages", MEMORY, stored, 40, 400)
    yield from edge("memory: chain: big storages", MEMORY, lambda calls: on_a_chain(stored(calls)), 40, 400)
    yield Trial("memory: archetype: shared operations", partial(archetype, operations), MEMORY)
    yield Trial("memory: archetype: many strings", partial(archetype, strings), MEMORY)
    yield Trial("memory: fate: many lists", partial(fate, lists), MEMORY)
    yield Trial("memory: krypton: many strings", partial(krypton, frames), MEMORY)
    yield Trial("memory: michelson: many lists", partial(michelson, hoard), MEMORY)
    yield Trial("memory: archetype: a huge argument", partial(argument, "archetype"), None)
    yield Trial("memory: michelson: a huge argument", partial(argument, "michelson"), None)
    yield Trial("memory: chain: a huge argument", lambda: on_a_chain(argument("michelson")), None)


def trials() -> Iterator[Trial]:
    return itertools.chain(of_every_language(), of_archetype(), of_fate(), of_krypton(), of_michelson(), of_memory())
