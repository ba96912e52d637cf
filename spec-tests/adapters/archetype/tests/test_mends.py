"""Each fault of PyTezos. The expected values follow from the Michelson reference."""

import unittest
from itertools import pairwise

from fastecdsa import ecdsa
from fastecdsa.curve import P256
from fastecdsa.encoding.sec1 import SEC1Encoder
from pytezos.crypto.encoding import base58_encode
from pytezos.crypto.key import Key, blake2b_32

from micheline import parse
from support import ALICE, OTHER, SELF, outcome, run


def ticket(amount, contents='string "a"'):
    return f"PUSH nat {amount}; PUSH {contents}; TICKET; ASSERT_SOME"


READ = "READ_TICKET; DIP {DROP}"
# As x coordinates: 1 is on secp256k1 and not on P-256, and 5 is on P-256 and not on secp256k1.
ONE, FIVE = "00" * 31 + "01", "00" * 31 + "05"


class Mends(unittest.TestCase):
    def gives(self, code, expected):
        with self.subTest(code):
            self.assertEqual(outcome(code), expected if expected in ("overflow", "out_of_fuel") else parse(expected))

    def ascend(self, ty, *items):
        for low, high in pairwise(items):
            self.gives(f"PUSH {ty} {high}; PUSH {ty} {low}; COMPARE", "-1")
            self.gives(f"PUSH {ty} {low}; PUSH {ty} {high}; COMPARE", "1")

    def test_failwith_keeps_its_value_in_canonical_form(self):
        self.gives('PUSH (pair nat string timestamp) {1; "a"; "1970-01-01T00:01:00Z"}', 'Pair 1 (Pair "a" 60)')
        self.gives("LAMBDA nat nat {}", "Lambda")

    def test_tez_out_of_range(self):
        self.gives("PUSH mutez 2; PUSH mutez 1; SUB_MUTEZ", "None")
        self.gives("PUSH mutez 2; PUSH mutez 2; SUB_MUTEZ", "Some 0")
        self.gives("PUSH mutez 2; PUSH mutez 1; SUB", "overflow")
        self.gives(f"PUSH mutez {2**63 - 1}; PUSH mutez 1; ADD", "overflow")
        self.gives(f"PUSH mutez {2**62}; PUSH nat 2; MUL", "overflow")
        self.gives(f"PUSH mutez 0; PUSH nat {2**63}; MUL", "overflow")

    def test_shifts(self):
        self.gives("PUSH nat 256; PUSH nat 1; LSL", str(2**256))
        self.gives("PUSH nat 257; PUSH nat 1; LSL", "overflow")
        self.gives("PUSH nat 257; PUSH nat 1; LSR", "overflow")
        self.gives("PUSH nat 1; PUSH bytes 0x06; LSL", "0x000c")
        self.gives("PUSH nat 64001; PUSH bytes 0x06; LSL", "overflow")
        self.gives("PUSH nat 1; PUSH bytes 0x0006; LSR", "0x0003")
        self.gives("PUSH nat 9; PUSH bytes 0x1234; LSR", "0x09")
        self.gives("PUSH nat 99999; PUSH bytes 0x1234; LSR", "0x")

    def test_bitwise_on_bytes(self):
        for name, expected in [("AND", "0x04"), ("OR", "0x0107"), ("XOR", "0x0103")]:
            self.gives(f"PUSH bytes 0x05; PUSH bytes 0x0106; {name}", expected)
        self.gives("PUSH bytes 0x00f1; NOT", "0xff0e")

    def test_bytes_of_an_int_keep_the_sign(self):
        for number, expected in [("int 128", "0x0080"), ("int -128", "0x80"), ("int -1", "0xff"), ("int 0", "0x")]:
            self.gives(f"PUSH {number}; BYTES", expected)
        self.gives("PUSH nat 128; BYTES", "0x80")

    def test_slice_starts_inside_the_text(self):
        for text, offset, expected in [("ab", 1, 'Some ""'), ("ab", 2, "None"), ("", 0, "None")]:
            self.gives(f'PUSH string "{text}"; PUSH nat 0; PUSH nat {offset}; SLICE', expected)

    def test_order(self):
        self.ascend("(pair nat nat)", "(Pair 1 9)", "(Pair 2 0)", "(Pair 2 1)")
        self.ascend("(option (or unit nat))", "None", "(Some (Left Unit))", "(Some (Right 0))")
        rollup = '"' + base58_encode(bytes(20), b"sr1").decode() + '"'
        self.ascend("address", ALICE, SELF[:-1] + '%a"', SELF, SELF[:-1] + '%e"', OTHER, rollup)
        self.ascend("key", "0x00" + "ff" * 32, "0x0102" + ONE, "0x03c0" + "00" * 47)
        self.gives("PUSH (set unit) {Unit}; SIZE", "1")

    def test_signatures_are_equal_in_any_spelling(self):
        one, other = (base58_encode(bytes(64), prefix).decode() for prefix in (b"edsig", b"sig"))
        self.gives(f'PUSH signature "{one}"; PUSH signature "{other}"; COMPARE', "0")

    def test_maps_keep_pairs_in_order(self):
        put = "PUSH (option nat) (Some 0); PUSH (pair nat nat) (Pair {}); UPDATE"
        code = f"EMPTY_MAP (pair nat nat) nat; {put.format('2 0')}; {put.format('1 9')}"
        self.gives(code, "{Elt (Pair 1 9) 0; Elt (Pair 2 0) 0}")

    def test_pack(self):
        self.gives("PUSH (pair nat nat nat nat) {1; 2; 3; 4}; PACK", "0x050707000107070002070700030004")
        self.gives('LAMBDA unit timestamp {DROP; PUSH timestamp "1"}; PACK', "0x05020000000803200743036b0001")
        applied = "LAMBDA (pair nat nat) nat {CAR}; PUSH nat 1; APPLY"
        self.gives(f"{applied}; PACK", "0x05020000000f074303620001034202000000020316")
        self.gives(f"{applied}; PACK; UNPACK (lambda nat nat); ASSERT_SOME; PUSH nat 5; EXEC", "1")

    def test_unpack_is_strict(self):
        for ty, raw in [
            ("int", "0x05008100"),
            ("string", "0x05010000000101"),
            ("unit", "0x05040b000000022561"),
            ("(lambda nat int)", "0x050200000000"),
            ("(set nat)", "0x05020000000400020001"),
            ("nat", "0x"),
        ]:
            self.gives(f"PUSH bytes {raw}; UNPACK {ty}", "None")

    def test_unpack_of_a_timestamp_as_text(self):
        for text, seconds in [
            ("0x1f", "Some 31"),
            (" 1", "None"),
            ("1970-01-01", "None"),
            ("1970-01-01t00:59:60.5+01:00", "Some 0"),
            ("1970-01-01 00:00:01Z", "Some 1"),
            ("1970-01-01  00:00:01Z", "None"),
            ("1970-01-01T00:00:01", "None"),
            ("1970-01-01T00:00:60Z", "Some 60"),
            ("1970-01-01T00:00:61Z", "None"),
            ("0000-01-01T00:00:00Z", "Some -62167219200"),
        ]:
            self.gives(f'PUSH string "{text}"; PACK; UNPACK timestamp', seconds)

    def test_unpack_of_an_address(self):
        contract = "0x01" + "22" * 20
        again = "PACK; UNPACK address; ASSERT_SOME; PACK; UNPACK bytes"
        self.gives(f"PUSH bytes {contract}07fe25; {again}", f"Some {contract}00fe25")
        self.gives(f'PUSH string {OTHER[:-1]}%default"; PACK; UNPACK address', "None")
        for entry, expected in [("61" * 31, "Some Unit"), ("61" * 32, "None"), (b"default".hex(), "None")]:
            self.gives(f"PUSH bytes {contract}00{entry}; PACK; UNPACK address; MAP {{DROP; UNIT}}", expected)

    def test_unpack_of_a_contract_looks_it_up(self):
        self.gives(f"PUSH address {ALICE}; PACK; UNPACK (contract unit); MAP {{ADDRESS}}", f"Some {ALICE}")
        self.gives(f"PUSH address {OTHER}; PACK; UNPACK (contract unit); MAP {{ADDRESS}}", "None")

    def test_keys_are_on_their_curves(self):
        for raw, prefix, valid in [
            ("00" + "ff" * 32, b"edpk", True),
            ("0102" + ONE, b"sppk", True),
            ("0102" + FIVE, b"sppk", False),
            ("0202" + FIVE, b"p2pk", True),
            ("0202" + ONE, b"p2pk", False),
            ("0203" + "ff" * 32, b"p2pk", False),
            ("03c0" + "00" * 47, b"BLpk", True),
            ("03" + "00" * 48, b"BLpk", False),
            ("0380" + "00" * 46 + "04", b"BLpk", False),  # on the curve, outside the group
        ]:
            text = base58_encode(bytes.fromhex(raw[2:]), prefix).decode()
            for spelt in (f"bytes 0x{raw}", f'string "{text}"'):
                self.gives(f"PUSH {spelt}; PACK; UNPACK key", f'Some "{text}"' if valid else "None")

    def test_signatures_in_each_spelling(self):
        point = "c0" + "00" * 95
        text = base58_encode(bytes.fromhex(point), b"BLsig").decode()
        self.gives(f"PUSH signature 0x{point}", f'"{text}"')
        self.gives(f'PUSH signature "{text}"; PACK; UNPACK bytes', f"Some 0x{point}")
        beyond_the_order = base58_encode(b"\xff" * 64, b"spsig").decode()
        self.gives(f'PUSH string "{beyond_the_order}"; PACK; UNPACK signature', "None")

    def test_ed25519_takes_points_of_small_order(self):
        neutral = "01" + "00" * 31
        check = f"PUSH bytes 0x; PUSH signature 0x{neutral}{{}}; PUSH key 0x00{neutral}; CHECK_SIGNATURE"
        self.gives(check.format("00" * 32), "True")
        self.gives(check.format(neutral), "False")

    def test_car_and_cdr_take_a_count(self):
        self.gives("PUSH (pair nat nat nat) {1; 2; 3}; DUP; CAR 1; SWAP; CDR 2; PAIR", "Pair 3 2")

    def test_unpack_of_compressed_points(self):
        self.gives(f"PUSH bytes 0xc0{'00' * 95}; PACK; UNPACK bls12_381_g1", f"Some 0x40{'00' * 95}")
        self.gives(f"PUSH bytes 0xc0{'00' * 95}; PACK; UNPACK signature; MAP {{DROP; UNIT}}", "Some Unit")
        self.gives(f"PUSH bytes 0x{'22' * 96}; PACK; UNPACK signature", "None")

    def test_key_hash_that_starts_like_an_address(self):
        text = '"' + base58_encode(bytes(20), b"tz1").decode() + '"'
        self.gives(f"PUSH key_hash {text}; PACK; UNPACK key_hash", f"Some {text}")

    def test_map_changes_the_type(self):
        self.gives("PUSH (option nat) (Some 1); MAP {NEG}", "Some -1")
        self.gives('NIL nat; MAP {DROP; PUSH string ""}; PUSH string "a"; CONS; CONCAT', '"a"')
        self.gives("PUSH (map (pair nat nat) nat) {Elt (Pair 1 2) 3}; MAP {CDR; NEG}", "{Elt (Pair 1 2) -3}")

    def test_annotations_do_not_change_a_comb(self):
        self.gives("PUSH (pair nat (pair %inner nat nat)) {1; 2; 3}; GET 3", "2")
        self.gives("PUSH nat 1; GET 0; PUSH int 2; UPDATE 0", "2")

    def test_tickets(self):
        split = "PUSH (pair nat nat) (Pair {}); " + ticket(3) + "; SPLIT_TICKET"
        self.gives(f"{split.format('1 2')}; ASSERT_SOME; CDR; {READ}", f'Pair {SELF} (Pair "a" 2)')
        self.gives(f"{split.format('0 3')}; MAP {{DROP; UNIT}}", "None")
        self.gives(f"{ticket(1)}; {ticket(2)}; PAIR; JOIN_TICKETS; ASSERT_SOME; {READ}; GET 4", "3")
        self.gives(f"{ticket(1, 'nat 1')}; {ticket(1, 'nat 2')}; PAIR; JOIN_TICKETS; MAP {{DROP; UNIT}}", "None")

    def test_big_map_is_readable(self):
        code = "CDR; PUSH (option nat) (Some 5); PUSH nat 1; UPDATE; NIL operation; PAIR"
        (result,) = run(f"parameter unit; storage (big_map nat nat); code {{{code}}}", "{Elt 2 0}", {"calls": [{}]})
        self.assertEqual(result["storage"]["it"], parse("{Elt 1 5; Elt 2 0}"))

    def test_curves(self):
        infinity = "0x40" + "00" * 95
        self.gives(f"PUSH bls12_381_g1 {infinity}; DUP; ADD", infinity)
        self.gives("PUSH bls12_381_fr 1; NEG; PUSH bls12_381_fr 3; ADD", "0x02" + "00" * 31)
        self.gives(f"PUSH bytes 0x{'01' * 96}; PACK; UNPACK bls12_381_g1", "None")

    def test_signatures_on_each_curve(self):
        message = b"\x01"
        keys = [Key.from_secret_exponent(b"\x01" * 32, curve=curve) for curve in (b"ed", b"sp")]
        signed = [(key.public_key(), key.sign(message)) for key in keys]
        point = SEC1Encoder().encode_public_key(P256.G * 7, compressed=True)
        raw = b"".join(half.to_bytes(32, "big") for half in ecdsa.sign(message, 7, P256, blake2b_32))
        signed.append((base58_encode(point, b"p2pk").decode(), base58_encode(raw, b"p2sig").decode()))
        for key, own in signed:
            check = f'PUSH bytes 0x{{}}; PUSH signature {{}}; PUSH key "{key}"; CHECK_SIGNATURE'
            for _, signature in signed:
                self.gives(check.format("01", f'"{signature}"'), str(signature == own))
            self.gives(check.format("02", f'"{own}"'), "False")
            self.gives(check.format("01", "0x" + "00" * 64), "False")
            self.gives(check.format("01", "0x" + "ff" * 64), "False")

    def test_fuel(self):
        forever = "PUSH bool True; LOOP {{ {}; PUSH bool True }}"
        self.gives("UNIT; " + forever.format("{}"), "out_of_fuel")
        self.gives("PUSH nat 2; " + forever.format("DUP; MUL"), "out_of_fuel")
        self.gives('PUSH string "a"; ' + forever.format("DUP; CONCAT"), "out_of_fuel")
        self.gives("LAMBDA_REC unit unit {EXEC}; UNIT; EXEC", "out_of_fuel")
