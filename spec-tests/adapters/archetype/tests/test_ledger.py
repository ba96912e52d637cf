"""A chain of Michelson contracts. The expected values follow from how Tezos applies operations."""

import unittest
from functools import partial

from deploy import deploy_file
from errors import AdapterError
from ledger import run_chain
from micheline import parse
from support import ALICE, OTHER, SELF

A, B, SIGNER = (quoted.strip('"') for quoted in (SELF, OTHER, ALICE))
FILES = {
    # It counts its calls, and emits what its argument makes.
    "proxy.tz": """parameter (lambda unit (list operation)); storage nat;
        code {UNPAIR; UNIT; EXEC; DIP {PUSH nat 1; ADD}; PAIR};
        view "look" unit (pair nat address mutez mutez) {CDR; DIP {BALANCE; AMOUNT; SENDER}; PAIR 4}""",
}


def call(to, body, amount=0):
    """Code that puts a call of a proxy on the list at the top of the stack."""
    find = f'PUSH address "{to}"; CONTRACT (lambda unit (list operation)); ASSERT_SOME'
    return f"{find}; PUSH mutez {amount}; LAMBDA unit (list operation) {emitting(body)}; TRANSFER_TOKENS; CONS"


def pay(amount):
    return f"SOURCE; CONTRACT unit; ASSERT_SOME; PUSH mutez {amount}; UNIT; TRANSFER_TOKENS; CONS"


def event(number):
    return f"PUSH nat {number}; EMIT; CONS"


def emitting(body):
    return "{DROP; NIL operation; " + "; ".join(reversed(body)) + "}"


def step(*body, amount=0):
    return {"call": {"to": A, "arg": parse(emitting(body)), "amount": str(amount)}}


def take(*steps):
    """The results of the steps, on a chain where A holds 10 and B nothing."""
    origins = [
        {"originate": {"path": "proxy.tz", "address": address, "storage": parse("0"), "amount": amount}}
        for address, amount in [(A, "10"), (B, "0")]
    ]
    given = {"accounts": {SIGNER: "100"}, "bakers": [SIGNER], "steps": [*origins, *steps]}
    return run_chain(partial(deploy_file, None, {"files": FILES}), given, fuel=10_000)["steps"][2:]


class Ledger(unittest.TestCase):
    def test_operations_are_applied_depth_first(self):
        (result,) = take(step(call(B, [call(A, [event(1)]), event(2)]), event(3)))
        events = [(each["from"], each["value"]["int"]) for each in result["operations"] if each["kind"] == "event"]
        self.assertEqual(events, [(A, "1"), (B, "2"), (A, "3")])
        self.assertEqual(result["storage"], {A: {"storage": parse("2")}, B: {"storage": parse("1")}})

    def test_a_failure_deep_down_undoes_the_step(self):
        failed, after = take(step(pay(4), call(B, ["PUSH nat 7; FAILWITH"]), amount=1), step(pay(10)))
        self.assertEqual(failed, {"status": "failed", "value": parse("7")})
        self.assertEqual(after["balances"], {A: "0", SIGNER: "100"})
        self.assertEqual(after["storage"], {A: {"storage": parse("1")}})

    def test_money_that_comes_back_pays_for_a_later_operation(self):
        (result,) = take(step(call(B, [call(A, [], 10)], 10), pay(10)))
        self.assertEqual(result["balances"], {A: "0", B: "0", SIGNER: "100"})

    def test_the_chain_refuses(self):
        for refused, why in [
            (step(pay(11)), "too low"),
            (step(amount=91), "too low"),
            (step(pay(0)), "nothing is sent"),
            (step("UNIT; EMIT; DUP; DIP {CONS}; CONS"), "emitted twice"),
            (step('PUSH key_hash "tz1N7tYGMGs3GGjeJAJKtbycAWcvoPNSUYgu"; SOME; SET_DELEGATE; CONS'), "not a baker"),
            (step(*[f"PUSH key_hash {ALICE}; SOME; SET_DELEGATE; CONS"] * 2), "already"),
            ({"call": {"to": A, "arg": parse("1")}}, "not a value"),
            ({"call": {"to": A, "entry": "other"}}, "no entrypoint"),
            ({"call": {"to": SIGNER, "arg": parse("1"), "amount": "1"}}, "not a value"),
        ]:
            with self.subTest(why):
                (result,) = take(refused)
                self.assertEqual(result["status"], "refused")
                self.assertIn(why, result["message"])

    def test_an_account_takes_a_ticket_for_nothing(self):
        sent = [take({"call": {"to": SIGNER, "arg": parse(f'Pair {SELF} "a" {amount}')}})[0] for amount in (1, 0)]
        self.assertEqual([each["status"] for each in sent], ["ok", "refused"])

    def test_a_step_runs_a_view(self):
        found, unknown = take({"view": {"to": A, "name": "look"}}, {"view": {"to": A, "name": "other"}})
        self.assertEqual(found, {"status": "ok", "value": parse(f"Pair 0 (Pair {ALICE} (Pair 0 10))")})
        self.assertEqual(unknown["status"], "refused")

    def test_a_view_sees_its_own_contract(self):
        look = f'PUSH address "{A}"; UNIT; VIEW "look" (pair nat address mutez mutez); ASSERT_SOME; FAILWITH'
        running, waiting = take(step(look, amount=5), step(call(B, [look], 3), pay(1)))
        self.assertEqual(running["value"], parse(f"Pair 0 (Pair {SELF} (Pair 0 15))"))
        self.assertEqual(waiting["value"], parse(f"Pair 1 (Pair {OTHER} (Pair 0 7))"))

    def test_a_contract_exists_once_its_origination_is_applied(self):
        create = """UNIT; PUSH mutez 2; NONE key_hash;
            CREATE_CONTRACT {parameter unit; storage unit; code {BALANCE; FAILWITH}};
            SWAP; CONTRACT unit; ASSERT_NONE; CONS"""
        first, second = take(step(create), step(create))
        address = first["operations"][0]["address"]
        self.assertNotEqual(address, second["operations"][0]["address"])
        self.assertEqual(first["storage"][address], {"storage": parse("Unit")})
        self.assertEqual(take(step(create), {"call": {"to": address}})[1], {"status": "failed", "value": parse("2")})

    def test_calls_without_end_run_out_of_fuel(self):
        again = "code {DROP; NIL operation; SELF; AMOUNT; UNIT; TRANSFER_TOKENS; CONS; UNIT; SWAP; PAIR}"
        files = {"files": {"loop.tz": f"parameter unit; storage unit; {again}"}}
        steps = [{"originate": {"path": "loop.tz", "address": A, "storage": parse("Unit")}}, {"call": {"to": A}}]
        output = run_chain(partial(deploy_file, None, files), {"steps": steps}, fuel=10_000)
        self.assertEqual(output["steps"][1], {"status": "out_of_fuel"})

    def test_bad_requests(self):
        for bad, why in [
            ({}, "exactly one of"),
            ({"originate": {"path": "absent.tz", "address": A}}, "no file absent.tz"),
            ({"call": {"to": A, "arg": parse(emitting([])), "amount": "-1"}}, "amount"),
        ]:
            with self.subTest(why), self.assertRaisesRegex(AdapterError, f"bad request: .*{why}"):
                take(bad)
