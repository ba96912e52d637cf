"""The ways in which the working tree's reply parts from the release's."""

import json
from dataclasses import dataclass

from .probe import Json

FUEL = "out-of-fuel"
CONSEQUENT = "where the replies differ too"


@dataclass(frozen=True)
class Cause:
    kind: str
    rules: tuple[str, ...] = ()
    note: str = ""


def causes(old: Json, new: Json, released: set[str]) -> list[Cause]:
    """`released` holds the ids of all the release's rules."""
    was, now = set(old["fired"]), set(new["fired"])
    lost, gained = tuple(sorted(was - now)), tuple(sorted((now & released) - was))
    if old["verdict"] == new["verdict"] != "accepted":
        # A rule is entered before its premises are judged, so one that takes in a premise is entered sooner.
        gained = ()
    before, after = old.get("diagnostic", {}), new.get("diagnostic", {})
    rejecting = tuple(dict.fromkeys(why["rule"] for why in [before, after] if why.get("rule")))
    # One of each, or nearly every program would be a group of its own.
    parted = lost[:1] + gained[:1]
    found = []
    if old["verdict"] != new["verdict"]:
        found.append(Cause("verdict", rejecting, f"{old['verdict']}, now {new['verdict']}"))
    else:
        # As text, since Python takes 1 for true and ignores the order of keys.
        if json.dumps(old.get("output")) != json.dumps(new.get("output")):
            found.append(Cause("output", parted))
        if old.get("message") != new.get("message"):
            found.append(Cause("message", parted))
        parts = ["message", "place", "phase", "code"]
        found += [Cause(f"diagnostic-{part}", rejecting) for part in parts if before.get(part) != after.get(part)]
        if before.get("rule") != after.get("rule") and not (after.get("rule") and before.get("rule") in now):
            found.append(Cause("diagnostic-rule", rejecting))
    # A side that stops elsewhere fires other rules as a matter of course, so those do not split its group.
    alone = not found
    for kind, rules in [("rules-lost", lost), ("rules-gained", gained)]:
        if rules:
            found += [Cause(kind, (rule,)) for rule in rules] if alone else [Cause(kind, note=CONSEQUENT)]
    if found and (starved := out_of_fuel(old, new)):
        return [Cause(FUEL, note=starved)]
    return found


def out_of_fuel(old: Json, new: Json) -> str:
    """Which side ran out, provided that the two agree up to there."""
    if {old["verdict"], new["verdict"]} & {"rejected", "crashed"}:
        return ""
    outputs = [reply.get("output") or {} for reply in [old, new]]
    runs = [output.get("calls", [output]) for output in outputs]
    stops = [next((n for n, run in enumerate(side) if run.get("status") == "out_of_fuel"), None) for side in runs]
    if stops == [None, None]:
        return ""
    if all(outputs):
        first = min(stop for stop in stops if stop is not None)
        if runs[0][:first] != runs[1][:first] or outputs[0].get("storage") != outputs[1].get("storage"):
            return ""
        shorter, longer = sorted(("".join(output.get("text", [])) for output in outputs), key=len)
        if not longer.startswith(shorter):
            return ""
    return "both" if None not in stops else "the release" if stops[1] is None else "the working tree"
