"""Checkpoints of a refined, coupled run: going on from them, and refusing bad ones."""

import json
import shutil
import signal
import subprocess
import time
import unittest
from pathlib import Path

import h5py
from harness import CASES, ProgramTest, Run, content, start

CASE = CASES / "rod_on_plate.xml"
SMALL = ("grid.cells={24, 48}", "grid.tile=16", "time.end=4e-6")
SAVING = (*SMALL, "output.checkpoint_interval=1.3e-6")


def as_options(overrides):
    return [word for override in overrides for word in ("--set", override)]


def results(run):
    """Every file that must not show whether the run was broken."""
    files = [*run.folder.rglob("*.csv"), *run.folder.glob("fields*")]
    return {str(file.relative_to(run.folder)): content(file) for file in files}


class RestartTest(ProgramTest):
    def assert_same_results(self, run, unbroken, absent=()):
        found, expected = results(run), results(unbroken)
        if absent:
            listed = [entry["name"] for entry in json.loads(found.pop("fields.hdf.series"))["files"]]
            self.assertEqual(listed, [file.name for file in run.field_files])
            expected = {name: data for name, data in expected.items() if name not in absent}
        self.assertEqual(sorted(found), sorted(expected))
        self.assertEqual([name for name in found if found[name] != expected[name]], [])
        for key in ("status", "time", "steps", "cell_updates", "repairs", "materials"):
            self.assertEqual(run.summary[key], unbroken.summary[key])

    def test_an_older_checkpoint_on_other_ranks_in_place_and_elsewhere(self):
        unbroken = self.run_case(CASE, *SAVING)
        shutil.copytree(unbroken.folder, self.folder / "copy")
        self.ghostwave("run", "copy/case.xml", "--restart", "copy/checkpoint_0000.h5", ranks=3)
        self.assert_same_results(Run(self.folder / "copy"), unbroken)
        self.assertEqual(*(len(list(one.glob("checkpoint_*")))
                           for one in (self.folder / "copy", unbroken.folder)))

        moved = self.run_case(CASE, *SMALL, options=["--restart", self.folder / "copy/checkpoint_0001.h5"])
        earlier = ["fields.hdf.series", "fields_0000.hdf", "fields_0001.hdf", "fields_0002.hdf"]
        self.assert_same_results(moved, unbroken, absent=earlier)

        # The last checkpoint has nothing left to do, until the end is moved.
        restart = ["--restart", self.folder / "copy"]
        self.assert_same_results(self.run_case(CASE, *SMALL, output="copy", options=restart), unbroken)
        longer = self.run_case(CASE, *SMALL, "time.end=5e-6", output="copy", options=restart)
        self.assertEqual((longer.summary["time"], len(longer.field_files)), (5e-6, 6))

    def test_the_wall_time_stops_a_run(self):
        stopped = self.run_case(CASE, *SMALL, output="out", options=["--wall-time", "0.001"],
                                ranks=2, status=3)
        self.assertEqual((stopped.summary["status"], stopped.summary["steps"]), ("stopped", 1))
        self.assertEqual(stopped.fields().time, stopped.summary["time"])
        resumed = self.run_case(CASE, *SMALL, output="out", options=["--restart", stopped.folder])
        self.assert_same_results(resumed, self.run_case(CASE, *SMALL))

    def await_file(self, process, name):
        while not (self.folder / name).exists():
            self.assertIsNone(process.poll(), f"the run ended before it wrote {name}")
            time.sleep(0.002)

    def test_signals_and_a_kill(self):
        def launch(*options):
            process = start("run", CASE, *as_options([*SMALL, "time.end=1e-3"]), "--output", "out", *options,
                            cwd=self.folder, stderr=subprocess.DEVNULL)
            self.addCleanup(process.wait)
            self.addCleanup(process.kill)
            return process

        process = launch()
        self.await_file(process, "out/fields_0000.hdf")
        process.send_signal(signal.SIGUSR1)
        self.await_file(process, "out/checkpoint_0000.h5")
        process.send_signal(signal.SIGTERM)
        self.assertEqual(process.wait(60), 3)
        self.assertEqual(Run(self.folder / "out").summary["status"], "stopped")

        process = launch("--restart", "out/checkpoint_0001.h5", "--set", "output.checkpoint_interval=1e-12",
                         "--set", "time.max_steps=500")
        self.await_file(process, "out/checkpoint_0004.h5")
        process.kill()
        process.wait()

        end = f"time.end={max(rows['time'][-1] for rows in Run(self.folder / 'out').gauges.values()) + 1e-6}"
        resumed = self.run_case(CASE, *SMALL, end, output="out", options=["--restart", "out"])
        self.assert_same_results(resumed, self.run_case(CASE, *SMALL, end))
        self.assertEqual(list(resumed.folder.glob(".*")), [])

    def test_bad_checkpoints_exit_2_with_the_cause(self):
        run = self.run_case(CASE, *SAVING, "time.max_steps=2", output="good")
        good = run.folder / "checkpoint_0000.h5"
        (self.folder / "short.h5").write_bytes(good.read_bytes()[:-8])
        for name in ("damaged.h5", "future.h5"):
            shutil.copy(good, self.folder / name)
        with h5py.File(self.folder / "damaged.h5", "r+") as file:
            file["values"][len(file["values"]) - 1] = 12345.0
        with h5py.File(self.folder / "future.h5", "r+") as file:
            file.attrs["ghostwave_checkpoint_format"] = 999

        for file, override, ranks, cause in [
            ("absent.h5", (), 1, "No such file"),
            (".", (), 1, "holds no checkpoint"),
            ("short.h5", (), 1, "is truncated"),
            ("damaged.h5", (), 2, "fails its checksum"),
            ("future.h5", (), 1, "format version 999"),
            (CASE, (), 1, "not a ghostwave checkpoint"),
            (run.field_files[0], (), 1, "not a ghostwave checkpoint"),
            (good, ["grid.cells={24, 50}"], 1, "grid.cells is {24, 48} in the checkpoint"),
            (good, ["materials.rod.eos.c0=4600.0000001"], 1, "materials.rod.eos.c0"),
            (good, ["time.end=1e-12"], 1, "past time.end"),
        ]:
            with self.subTest(cause):
                done = self.ghostwave("run", CASE, *as_options([*SMALL, *override]), "--restart", file,
                                      "--output", "new", ranks=ranks, status=2)
                self.assertEqual(done.stderr.count(cause), 1, done.stderr)
                self.assertFalse((self.folder / "new").exists())

        other = self.run_case(CASE, *SMALL, "time.max_steps=1")
        done = self.ghostwave("run", "good/case.xml", "--restart", good, "--output", other.folder, status=2)
        self.assertIn("--overwrite", done.stderr)

        # A checkpoint that was copied beside the user's own case.xml does not make that folder its run's.
        shutil.copy(CASE, self.folder / "case.xml")
        copy = Path(shutil.copy(good, self.folder))
        arguments = ["run", CASE, *as_options([*SMALL, "time.max_steps=3"]), "--restart", copy]
        self.ghostwave(*arguments, status=2)
        self.assertIn("history.csv is missing", self.ghostwave(*arguments, "--overwrite").stderr)
        self.assertEqual(copy.read_bytes(), good.read_bytes())


if __name__ == "__main__":
    unittest.main()
