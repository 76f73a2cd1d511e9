"""The command line of tools/validate."""

import argparse
import importlib
import pkgutil
import time
from collections.abc import Callable
from pathlib import Path

from .findings import Finding, table
from .lab import SOURCE, Lab, ProgramFailed, program

Study = Callable[[Lab], None]


def all_studies() -> dict[str, Study]:
    modules = (importlib.import_module(f".{entry.name}", __package__)
               for entry in pkgutil.iter_modules([str(Path(__file__).parent)]))
    return {study.__name__: study for module in modules for study in getattr(module, "STUDIES", ())}


def title(study: Study) -> str:
    return (study.__doc__ or study.__name__).splitlines()[0].rstrip(".")


def parse_arguments(studies: dict[str, Study]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/validate", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Runs the validation studies, compares each with its references, and exits 1 on a miss.",
        epilog="studies:\n" + "\n".join(f"  {name:<22}{title(study)}" for name, study in studies.items()))
    parser.add_argument("names", nargs="*", metavar="NAME", help="the studies to run (default: all)")
    parser.add_argument("--output", type=Path, default=SOURCE / "results" / "validation", metavar="DIR",
                        help="where runs, pictures and table.md go (default: results/validation)")
    parser.add_argument("--ranks", type=int, default=1, metavar="N", help="MPI ranks for each run")
    parser.add_argument("--reuse", action="store_true", help="keep finished runs of unchanged cases")
    parser.add_argument("--set", action="append", default=[], metavar="PATH=VALUE", dest="overrides",
                        help="an override for every run, such as coupling.method=level_set")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in studies:
            parser.error(f"there is no study '{name}'; there are: {', '.join(studies)}")
    arguments.program = program()
    if not arguments.program.is_file():
        parser.error(f"{arguments.program} does not exist: run tools/build first")
    return arguments


def main() -> int:
    studies = all_studies()
    arguments = parse_arguments(studies)
    results: list[tuple[str, list[Finding]]] = []
    missed = []
    for name in arguments.names or studies:
        lab = Lab(arguments.program, arguments.output, arguments.ranks, arguments.reuse,
                  tuple(arguments.overrides))
        start = time.monotonic()
        try:
            studies[name](lab)
            lab.health()
        except ProgramFailed as failure:
            cause = " ".join(str(failure).split())
            lab.findings.append(Finding("the run", "failed", note=cause, passed=False))
        results.append((title(studies[name]), lab.findings))
        print(f"{table(results[-1:])}({name} took {time.monotonic() - start:.0f} s)\n", flush=True)
        missed += [f"{name}: {found.quantity}" for found in lab.findings if found.passed is False]

    arguments.output.mkdir(parents=True, exist_ok=True)
    (arguments.output / "table.md").write_text(table(results), encoding="utf-8")
    print(f"The table and the pictures are in {arguments.output}.")
    print("\n".join(f"Missed: {miss}" for miss in missed) or "Every check passed.")
    return 1 if missed else 0
