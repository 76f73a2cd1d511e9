"""Runs the ghostwave program as a user would. GHOSTWAVE names it; the default is build/ghostwave."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import h5py

SOURCE = Path(__file__).resolve().parents[2]
CASES = SOURCE / "config" / "cases"
PROGRAM = Path(os.environ.get("GHOSTWAVE", SOURCE / "build" / "ghostwave")).resolve()

sys.path[:0] = [str(SOURCE / "orchestrator" / "python"), str(SOURCE / "tools")]
from ghostwave import Run, read_table  # noqa: E402
from validation.cases import case_xml  # noqa: E402
from validation.lab import Lab  # noqa: E402

__all__ = ["CASES", "PROGRAM", "SOURCE", "ProgramTest", "Run", "assert_known_miss", "case_xml", "command",
           "content", "launcher", "read_table", "start"]

ENVIRONMENT = {
    **os.environ,
    "PYTHONPATH": str(SOURCE / "orchestrator" / "python"),
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",  # The same, for Open MPI 5.
    "OMPI_MCA_pml": "ob1",  # Skips the search for a fast network.
}


def assert_known_miss(error, aim, measured):
    """For an error that docs/validation.md lists as a miss. It may not grow, nor meet its aim unnoticed."""
    assert error > aim, f"the error {error} now meets its aim of {aim}: assert that, and update the manual"
    assert error <= measured, f"the error {error} has grown from {measured}; its aim is {aim}"


def launcher(ranks):
    return ["mpirun", "--bind-to", "none", "-n", str(ranks)] if ranks > 1 else []


def command(*arguments, ranks=1):
    """The command line that runs ghostwave on some ranks."""
    return [*launcher(ranks), str(PROGRAM), *map(str, arguments)]


def content(file):
    """What a result file holds, to compare bit for bit. HDF5's own layout depends on the number of ranks."""
    if file.suffix != ".hdf":
        return file.read_bytes()
    found = {}

    def note(name, item):
        found[name] = item[()].tobytes() if isinstance(item, h5py.Dataset) else repr(dict(item.attrs))

    with h5py.File(file) as root:
        root.visititems(note)
    return found


def start(*arguments, ranks=1, **options):
    """Starts ghostwave and does not wait."""
    return subprocess.Popen(command(*arguments, ranks=ranks), env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                            **options)


class ProgramTest(unittest.TestCase):
    """Each test works in its own empty `folder`. `overrides` apply to every case that it runs."""

    overrides = ()

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="ghostwave_")))

    def ghostwave(self, *arguments, ranks=1, status=0, **options):
        """Runs a command, checks its exit status, and returns it with `stdout` and `stderr`."""
        done = subprocess.run(command(*arguments, ranks=ranks), cwd=self.folder, env=ENVIRONMENT, timeout=600,
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    @property
    def lab(self):
        """For the validation studies' own cases and measures."""
        return Lab(PROGRAM, self.folder, overrides=self.overrides)

    def assert_balanced(self, run):
        self.assertTrue(Lab.is_balanced(run), run.summary["balance"])

    def write_case(self, case, name="case"):
        """The file of a case that is given as nested dicts, or as a path already."""
        if not isinstance(case, dict):
            return Path(case)
        file = self.folder / f"{name}.xml"
        file.write_text(case_xml(case, name), encoding="utf-8")
        return file

    def run_case(self, case, *overrides, output=None, options=(), ranks=1, status=0):
        """Runs a case with "path=value" overrides, by default into a new folder, and returns its results."""
        output = self.folder / output if output else tempfile.mkdtemp(dir=self.folder)
        settings = [word for override in (*self.overrides, *overrides) for word in ("--set", override)]
        self.ghostwave("run", self.write_case(case), "--quiet", "--output", output, *settings, *options,
                       ranks=ranks, status=status)
        return Run(output)
