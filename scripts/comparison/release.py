"""A released tree, and a cache of its requests and replies that simultaneous runs can share."""

import gzip
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path

from . import mutants, probe, sources
from .probe import Json, Probe

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path("target/compare-release")
# The generated programs of each sort that mutants are made from.
PARENTS = 2_000
SECONDS = 10

Exchange = tuple[bytes, bytes]


def exported(revision: str) -> Path:
    """A commit's files, under target/."""
    commit = subprocess.check_output(["git", "rev-parse", "--verify", f"{revision}^{{commit}}"], cwd=ROOT, text=True)

    def export(tree: Path) -> None:
        tree.mkdir()
        archive = subprocess.check_output(["git", "archive", commit.strip()], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", tree], input=archive, check=True)

    return made(ROOT / CACHE / commit.strip(), export)


def made(path: Path, make: Callable[[Path], object]) -> Path:
    """Makes what is not there yet. It appears whole or not at all."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix="partial-") as folder:
            make(Path(folder, path.name))
            if not path.exists():
                Path(folder, path.name).rename(path)
    return path


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


def read(path: Path) -> Iterator[Exchange]:
    with gzip.open(path) as lines:
        yield from zip(lines, lines, strict=True)


class Release:
    """One language of a release. Its tree is only read, once the cache has all that a run needs."""

    def __init__(self, tree: Path, language: str) -> None:
        self.tree, self.language = tree.resolve(), language
        # The tree's sources are in the key, so a copy that is edited or replaced is not answered for by another.
        inputs = [self.tree / "Cargo.lock", *sorted(self.tree.glob("semantics/*/src/**/*.rs"))]
        inputs += [*sorted(self.tree.glob("spec-tests/*/**/*.toml")), ROOT / probe.SOURCE]
        self.key = digest(path.read_bytes() for path in inputs)
        self.probe = Probe(self.cached(f"{language}-probe", self.build_probe), SECONDS)

    def cached(self, name: str, make: Callable[[Path], object]) -> Path:
        """What a read-only release lacks is kept in the working tree."""
        shared = self.tree / CACHE / self.key / name
        nearest = next(folder for folder in shared.parents if folder.exists())
        return made(shared if shared.exists() or os.access(nearest, os.W_OK) else ROOT / CACHE / self.key / name, make)

    def build(self, selection: list[str], copy: Path) -> None:
        probe.build(self.tree, ["--release", "--target-dir", "target", *selection], copy)

    def build_probe(self, copy: Path) -> None:
        for source in [probe.SOURCE, probe.example(self.language)]:
            (self.tree / source).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / source, self.tree / source)
        self.build(probe.selection(self.language), copy)

    def stepwright(self) -> Path:
        return self.cached("stepwright", lambda copy: self.build(["--bin", "stepwright"], copy))

    def recorded(self, name: str, exchanges: Callable[[], Iterable[Exchange]]) -> Path:
        def record(path: Path) -> None:
            print(f"Asking the release: {self.language} {name}", file=sys.stderr)
            with gzip.open(path, "wb", compresslevel=1) as file:
                file.writelines(request + reply for request, reply in exchanges())

        return self.cached(f"{self.language}-{name}.gz", record)

    def records(self, corpus: Path | None, count: int, seed: int) -> dict[str, Path]:
        """For each source, a file of requests and the release's replies."""
        language, ask = self.language, self.probe.ask
        found = {"suite": self.recorded("suite", lambda: ask(sources.suite(self.tree, self.stepwright(), language)))}
        written = sources.corpus(corpus, language) if corpus else []
        if written:
            found["corpus"] = self.recorded(f"corpus-{digest(written)}", lambda: ask(written))
        if count:
            found |= {sort: self.generated(sort, count, seed) for sort in ["well-typed", "ill-typed"]}
            recipe = digest([Path(mutants.__file__).read_bytes(), *written])
            found["mutants"] = self.recorded(
                f"mutants-{count}-{seed}-{recipe}", lambda: islice(self.mutated(found, seed), count)
            )
        return found

    def generated(self, sort: str, count: int, seed: int) -> Path:
        def requests() -> Iterator[bytes]:
            return sources.generated(self.stepwright(), self.language, count, seed, sort == "ill-typed")

        return self.recorded(f"{sort}-{count}-{seed}", lambda: self.probe.ask(requests()))

    def mutated(self, records: dict[str, Path], seed: int) -> Iterator[Exchange]:
        def parents(source: str, most: int | None = None) -> list[Json]:
            found = islice(read(records[source]), most) if source in records else []
            return [json.loads(request) for request, _ in found]

        # The suite counts twice, since its programs are small and reach every rule.
        suite = parents("suite")
        pools = [suite, suite, parents("corpus"), parents("well-typed", PARENTS) + parents("ill-typed", PARENTS)]
        requests = map(probe.line, mutants.mutants(self.language, [pool for pool in pools if pool], seed))
        for number, (request, reply) in enumerate(self.probe.ask(requests)):
            # A syntax error reaches no rule, so few are kept.
            if number % 20 == 0 or json.loads(reply).get("diagnostic", {}).get("phase") != "syntax":
                yield request, reply
