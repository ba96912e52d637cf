"""The whole server: with a stand-in compiler, and with the real one where ARCHETYPE_COMPILER names its folder."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from micheline import parse

ADAPTER = Path(__file__).parent.parent / "adapter.py"
STAND_IN = """
exports.version = () => "1.3.1";
exports.compile = (path, { target }) => {
  const source = require("fs").readFileSync(path, "utf8");
  process.stdout.write("chatter");
  if (source === "exit") process.exit(3);
  while (source === "hang");
  if (source === "throw") throw [0, [248, "Not_found", -7]];
  if (source === "overflow") throw new RangeError("Maximum call stack size exceeded");
  return target === "michelson" ? "{parameter unit; storage unit; code {CAR}}" : "Unit";
};
"""


def serve(compiler, requests, timeout=20):
    lines = [
        each if isinstance(each, bytes) else json.dumps({"op": "run", "language": "archetype", **each}).encode()
        for each in requests
    ]
    command = [sys.executable, "-B", ADAPTER, "--compiler", compiler, "--timeout", str(timeout)]
    done = subprocess.run(command, input=b"\n".join(lines), capture_output=True, check=True, timeout=120)
    return [json.loads(line) for line in done.stdout.splitlines()]


class StandIn(unittest.TestCase):
    def test_answers_and_goes_on(self):
        exchanges = [
            ({"source": "exit"}, "error", "compiler crash: Node exited"),
            ({"source": "hang"}, "error", "timed out: the compiler"),
            ({"source": "throw"}, "error", "compiler crash: Not_found"),
            ({"source": "overflow"}, "error", "compiler crash: RangeError"),
            ({"source": ""}, "error", "ill-typed Michelson: the contract leaves"),
            ({"source": "", "edition": "1.2"}, "unsupported", "compiler 1.3.1 does not read edition 1.2"),
            ({"source": "", "language": "fate"}, "unsupported", "the Archetype compiler does not read fate"),
            ({"source": "", "input": {"calls": [3]}}, "error", "bad request: request.input.calls[0] must be an object"),
            ({}, "error", "bad request: no source"),
            (b"\xff{", "error", "bad request: not JSON"),
            ({"source": "", "op": "check"}, "accepted", ""),
        ]
        with tempfile.TemporaryDirectory() as folder:
            package = Path(folder, "node_modules/@completium/archetype")
            package.mkdir(parents=True)
            (package / "index.js").write_text(STAND_IN)
            hello, *replies = serve(folder, [{"op": "hello", "id": 1}, *(each[0] for each in exchanges)], timeout=2)
        self.assertEqual((hello["id"], hello["name"], hello["version"]), (1, "archetype", "1.3.1"))
        for (_, verdict, message), reply in zip(exchanges, replies, strict=True):
            self.assertEqual((reply["verdict"], reply.get("message", "")[: len(message)]), (verdict, message))


@unittest.skipUnless(os.environ.get("ARCHETYPE_COMPILER"), "needs the compiler")
class Released(unittest.TestCase):
    def ask(self, *requests):
        named = [{**each, "source": "archetype t" + each["source"]} for each in requests]
        return serve(os.environ["ARCHETYPE_COMPILER"], named)

    def test_storage(self):
        rows = [
            ("", {}, {}),
            (" record r {a : nat; b : nat} variable v : r = {1; 2} // variable w", {}, {"v": "Pair 1 2"}),
            (" states = | A | B", {}, {"_state": "0"}),
            (' variable v : nat = 1 entry e() { metadata.remove("") }', {}, {"v": "1", "metadata": "{}"}),
            ("(p : nat, q : int = 2i)", {"p": "1"}, {"p": "1", "q": "2"}),
            ("(p : nat, q : rational = 0.5)", {"p": "1"}, {"p": "1", "q": "Pair 1 2"}),
            ("(const p : tez) variable v : tez = p", {"p": "5"}, {"v": "5"}),
            ("(p : rational = 0.5, q : map<nat, nat>)", {"p": "Pair 2 4", "q": "{}"}, {"p": "Pair 2 4", "q": "{}"}),
            ("(const p : date) variable v : list<date> = [p]", {"p": '"1970-01-02"'}, {"v": "{86400}"}),
            (r' variable v : string = "\"\\"', {}, {"v": r'"\"\\"'}),
        ]
        requests = [
            {"source": source, "input": {"parameters": {name: parse(text) for name, text in given.items()}}}
            for source, given, _ in rows
        ]
        for (source, _, storage), reply in zip(rows, self.ask(*requests), strict=True):
            self.assertEqual(reply["output"]["storage"], {name: parse(text) for name, text in storage.items()}, source)

    def test_rejections_and_bad_parameters(self):
        syntax, static, missing, wrong, bad_default = self.ask(
            {"source": "\nvariable v : nat = := 1"},
            {"source": "\n\nentry e() { v := 1 }"},
            {"source": "(p : nat)"},
            {"source": "(p : nat)", "input": {"parameters": {"p": parse("-1")}}},
            {"source": "(p : rational = 1/2)", "input": {"parameters": {"p": parse("Pair 1 2")}}},
        )
        places = [[each["diagnostics"][0].get(key) for key in ("phase", "line", "column")] for each in (syntax, static)]
        self.assertEqual(places, [["syntax", 2, 20], ["static", 3, None]])
        self.assertEqual(bad_default["verdict"], "rejected")
        self.assertEqual(missing["message"], "bad request: no value for the parameter p")
        self.assertRegex(wrong["message"], "^bad request: parameters: .* nat")

    def test_a_chain_names_the_storage_of_what_a_contract_originates(self):
        files = {
            "kid.arl": "archetype kid(const k : nat) variable n : nat = 1 entry go() { n += k }",
            "plain.tz": "{parameter unit; storage nat; code {CDR; NIL operation; PAIR}}",
            "maker.arl": """archetype maker import "kid.arl" entry make() {
                const a = create_contract(kid, none, 0tz, { k = 2 });
                const b = create_contract("plain.tz", none, 0tz, 5);
                operations := [a[0]; b[0]] }""",
            "wrong.arl": "archetype wrong\nentry e() { v := 1 }",
        }
        address = "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi"
        steps = {
            path: [{"originate": {"path": path, "address": address}}, {"call": {"to": address, "entry": "make"}}]
            for path in ("maker.arl", "wrong.arl")
        }
        requests = [{"source": "", "files": files, "input": {"chain": {"steps": each}}} for each in steps.values()]
        made, wrong = serve(os.environ["ARCHETYPE_COMPILER"], requests)
        storage = list(made["output"]["steps"][1]["storage"].values())
        self.assertEqual(storage, [{}, {"n": parse("1")}, {"storage": parse("5")}])
        self.assertEqual([wrong["diagnostics"][0][key] for key in ("file", "line")], ["wrong.arl", 2])

    def test_sandbox_exec_compiles(self):
        tickets = "list<ticket<nat * option<bytes>>>"
        source = f" entry e(f : lambda<{tickets}, list<operation>>, t : {tickets}) {{ sandbox_exec(f, t, 0tz) }}"
        self.assertEqual(self.ask({"source": source})[0]["verdict"], "accepted")

    def test_imports_come_from_the_request_alone(self):
        source = ' import "{}" variable v : nat = lib::c'
        library = "archetype lib constant c : nat = {}"
        both = {"lib.arl": library.format(1), "dir/lib.arl": library.format(2)}
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "lib.arl").write_text(library.format(3))
            beside, as_written, stale, on_disk = self.ask(
                {"source": source.format("lib.arl"), "path": "dir/m.arl", "files": both},
                {"source": source.format("lib.arl"), "path": "other/m.arl", "files": both},
                {"source": source.format("lib.arl")},
                {"source": source.format(f"{folder}/lib.arl")},
            )
        self.assertEqual([each["output"]["storage"]["v"]["int"] for each in (beside, as_written)], ["2", "1"])
        self.assertEqual([stale["verdict"], on_disk["verdict"]], ["rejected", "rejected"])
