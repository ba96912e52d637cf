import unittest

from errors import IllTyped
from support import SELF, outcome, run


class Typecheck(unittest.TestCase):
    def test_refuses_code_on_a_path_that_does_not_run(self):
        for code, complaint in [
            ('PUSH nat 1; PUSH string ""; ADD', "ADD cannot take"),
            ("DROP", "DROP needs 1"),
            ("UNIT; DIG 1", "DIG needs 2"),
            ("UNIT; UNPAIR", "needs a pair"),
            ("PUSH bool True; IF {UNIT} {PUSH nat 1}", "second branch of IF"),
            ("PUSH bool True; LOOP {}", "body of LOOP"),
            ("NIL nat; ITER {}", "body of ITER"),
            ("NIL nat; MAP {DUP}", "body of MAP"),
            ("UNIT; FAILWITH; UNIT", "follows one that always fails"),
            ("UNIT; DIP {UNIT; FAILWITH}", "DIP always fails"),
            ("LAMBDA nat int {}", "a lambda leaves"),
            ("LAMBDA unit (contract unit) {DROP; SELF}", "SELF"),
            ("SENDER; CONTRACT %default unit", "may not spell out %default"),
            (f"SENDER; CONTRACT %{'a' * 32} unit", "longer than 31"),
            (f"UNIT; EMIT %{'a' * 32}", "longer than 31"),
            ('SENDER; UNIT; VIEW "a b" nat', "name of a view"),
            (f'PUSH address {SELF[:-1]}%default"', "not a value of type address"),
            ('PUSH timestamp "1970-01-01"', "not a value of type timestamp"),
            ("PUSH nat -1", "not a value of type nat"),
            ("PUSH (set nat) {2; 1}", "ascending"),
            ("PUSH (big_map nat nat) {}", "not pushable"),
            ("NONE (ticket nat); DUP", "not duplicable"),
            ("NIL nat; DUP; COMPARE", "not comparable"),
            ("EMPTY_SET (list nat)", "not comparable"),
            ("NIL operation; PACK", "not packable"),
            ("SENDER; CONTRACT unit; FAILWITH", "not pushable"),
            ("EMPTY_BIG_MAP nat nat; SIZE", "SIZE cannot take"),
        ]:
            with self.subTest(code), self.assertRaisesRegex(IllTyped, complaint):
                outcome(f"PUSH bool False; IF {{ {code} }} {{}}; UNIT")

    def test_refuses_contracts(self):
        keep = "code {CDR; NIL operation; PAIR}"
        for script, complaint in [
            ("parameter unit; storage nat; code {CAR; NIL operation; PAIR}", "the contract leaves"),
            (f"parameter unit; storage (contract unit); {keep}", "not storable"),
            (f"parameter (or (nat %a) (int %a)); storage nat; {keep}", "used twice"),
            (f'parameter unit; storage nat; {keep}; view "v" unit int {{CDR}}', "the view v leaves"),
            (f'parameter unit; storage nat; {keep}; view "?" unit nat {{CDR}}', "name of a view"),
            (f"parameter unit; storage string; {keep}", "not a value of type string"),
        ]:
            with self.subTest(script), self.assertRaisesRegex(IllTyped, complaint):
                run(script, "0", {})
