import unittest

from errors import AdapterError
from micheline import parse
from support import ALICE, OTHER, SELF, outcome, run

WORLD = {
    "contracts": {
        OTHER.strip('"'): {
            "entrypoints": {"pay": parse("pair (nat %a) nat int")},
            "views": {"price": {"type": parse("nat"), "result": parse("9")}},
        }
    }
}
VIEWS = 'view "plus" nat nat {UNPAIR; ADD}; view "who" unit address {DROP; SENDER}; view "no" unit nat {CDR; FAILWITH}'


class Chain(unittest.TestCase):
    def test_contract_finds_only_what_exists(self):
        for address, asked, found in [
            (ALICE, "unit", True),
            (ALICE, "(ticket nat)", True),
            (ALICE, "nat", False),
            (ALICE, "%pay unit", False),
            (OTHER, "unit", False),
            (OTHER, "%pay (pair nat (pair nat int))", True),
            (OTHER[:-1] + '%pay"', "(pair nat nat int)", True),
            (OTHER[:-1] + '%pay"', "%pay (pair nat nat int)", False),
            (OTHER, "%pay nat", False),
            (SELF, "%own nat", True),
            (SELF, "%own int", False),
        ]:
            with self.subTest(address=address, asked=asked):
                code = f"PUSH address {address}; CONTRACT {asked}; MAP {{ADDRESS}}"
                result = outcome(code, parameter="(or (unit %default) (nat %own))", world=WORLD)
                self.assertEqual(result["prim"], "Some" if found else "None")

    def test_view_needs_the_name_and_the_types(self):
        for address, asked, expected in [
            (OTHER, 'UNIT; VIEW "price" nat', "Some 9"),
            (OTHER, 'UNIT; VIEW "price" int', "None"),
            (OTHER, 'UNIT; VIEW "cost" nat', "None"),
            (SELF, 'PUSH nat 1; VIEW "plus" nat', "Some 8"),
            (SELF, 'PUSH int 1; VIEW "plus" nat', "None"),
            (SELF, 'UNIT; VIEW "who" address', f"Some {SELF}"),
            (SELF, 'UNIT; VIEW "no" nat', "7"),
        ]:
            with self.subTest(asked):
                self.assertEqual(outcome(f"PUSH address {address}; {asked}", VIEWS, world=WORLD), parse(expected))

    def test_calls_to_views_see_the_latest_storage(self):
        script = "parameter nat; storage nat; code {CAR; NIL operation; PAIR};" + VIEWS
        calls = [{"arg": parse("4")}, {"view": "plus", "arg": parse("1")}, {"view": "no"}]
        expected = [{"status": "ok", "value": parse("5")}, {"status": "failed", "value": parse("4")}]
        self.assertEqual(run(script, "0", {"calls": calls})[1:], expected)
        with self.assertRaisesRegex(AdapterError, "bad request: the argument of plus"):
            run(script, "0", {"calls": [{"view": "plus"}]})

    def test_a_request_spells_more_freely_than_michelson(self):
        script = "parameter (pair timestamp address); storage unit; code {CAR; NOW; PAIR; FAILWITH}"
        call = {"arg": parse(f'Pair "1970-01-02" {SELF[:-1]}%default"'), "context": {"now": "1970-01-01 00:00:60"}}
        self.assertEqual(run(script, "Unit", {"calls": [call]})[0]["value"], parse(f"Pair 60 (Pair 86400 {SELF})"))
        with self.assertRaisesRegex(AdapterError, "bad request: level"):
            run(script, "Unit", {"calls": [{**call, "context": {"level": "1_0"}}]})

    def test_a_new_contract_has_an_address_of_its_own(self):
        create = "UNIT; AMOUNT; NONE key_hash; CREATE_CONTRACT {parameter unit; storage unit; code {FAILWITH}}; DROP"
        self.assertEqual(outcome(create), parse('"KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm"'))

    def test_operations(self):
        code = """CDR; NIL operation;
            PUSH nat 3; PUSH mutez 2; NONE key_hash;
            CREATE_CONTRACT {parameter unit; storage nat; code {CDR; NIL operation; PAIR}}; DIP {DROP}; CONS;
            NONE key_hash; SET_DELEGATE; CONS;
            PUSH nat 1; EMIT %paid nat; CONS;
            SELF %e; AMOUNT; UNIT; TRANSFER_TOKENS; CONS; PAIR"""
        calls = [{"entry": "e", "context": {"transferred": "5"}}]
        (result,) = run(f"parameter (unit %e); storage unit; code {{{code}}}", "Unit", {"calls": calls})
        expected = [
            {"kind": "transfer", "to": SELF.strip('"'), "entry": "e", "amount": "5", "arg": parse("Unit")},
            {"kind": "event", "tag": "paid", "value": parse("1")},
            {"kind": "delegate", "to": None},
            {"kind": "originate", "delegate": None, "amount": "2", "storage": parse("3")},
        ]
        self.assertEqual(result["operations"], expected)
