"""Runs Michelson written as text, with no compiler."""

from calls import run_calls
from deploy import Contract
from micheline import parse
from typecheck import check_script, read

ALICE = '"tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb"'
SELF = '"KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi"'
OTHER = '"KT1LT82kqFSW1j2wcwVCpiEjUTpkHby98NdZ"'


def run(script, storage, given):
    checked = check_script(parse("{" + script + "}"))
    contract = Contract(checked, read(checked.storage, parse(storage)), ("it",))
    return run_calls(contract, given, fuel=10_000)["calls"]


def outcome(code, views="", parameter="unit", **given):
    """The value that `code` leaves on the stack, or the status that stops it. The storage is the nat 7."""
    script = f"parameter {parameter}; storage nat; code {{ DROP; {code}; FAILWITH }}; {views}"
    (result,) = run(script, "7", {"calls": [{}], **given})
    return result.get("value", result["status"])
