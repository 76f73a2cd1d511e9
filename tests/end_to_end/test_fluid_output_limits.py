"""The cost of output in memory, time and disk space."""

import json
import os
import re
import unittest

import numpy as np
from harness import ProgramTest, Run
from small_cases import GAS, blast, shock_tube


class OutputLimits(ProgramTest):
    @unittest.skipIf(os.environ.get("GHOSTWAVE_SANITIZE") == "1", "the sanitizer has its own allocator")
    def test_the_memory_estimate_holds_in_1d(self):
        case = self.write_case(shock_tube() | {"time": {"end": 1, "max_steps": 1}})
        for extremes in ("false", "true"):
            run = self.run_case(case, "grid.cells={500000}", f"output.extremes={extremes}")
            printed = self.ghostwave("check", run.folder / "case.xml").stdout
            estimated_bytes = 1e6 * float(re.search(r"([\d.]+) MB of memory", printed)[1])
            self.assertLess(run.summary["peak_rank_bytes"], 1.5 * estimated_bytes)

    def test_a_line_of_several_batches_is_complete_in_both_directions(self):
        case = shock_tube() | {"time": {"end": 1, "max_steps": 1}}
        case["output"]["lines"] = {"reverse": {"from": [1], "to": [0]}}
        run = self.run_case(case, "grid.cells={4096}", ranks=3)
        np.testing.assert_array_equal(run.line()["density"], run.fields().composite("density"))
        np.testing.assert_array_equal(run.line("reverse")["x"][::-1], run.fields().centres(0))

    def test_output_that_exceeds_the_disk_is_refused(self):
        case = self.write_case(blast(2) | {"time": {"end": 1e9}})
        for key in ("output.interval", "output.checkpoint_interval"):
            errors = self.ghostwave("run", case, "--set", f"{key}=1e-12", "--output", "out", status=2).stderr
            self.assertRegex(errors, f"{key}: .* of disk space")
            self.assertFalse((self.folder / "out").exists())

    def test_a_short_interval_that_fits_writes_each_step(self):
        run = self.run_case(shock_tube(), "output.interval=1e-12")
        series = json.loads((run.folder / "fields.hdf.series").read_text())["files"]
        self.assertEqual([entry["time"] for entry in series], list(run.gauges["probe"]["time"]))

    def test_each_of_many_gauges_gets_its_own_rows(self):
        gauge_count = 10_000
        rows = [f"{step},g{index},{index}" for step in range(20) for index in range(gauge_count)]
        (self.folder / "gauges.csv").write_text("\n".join(["time,gauge,pressure", *rows, ""]))
        (self.folder / "history.csv").touch()
        gauges = Run(self.folder).gauges
        self.assertEqual(len(gauges), gauge_count)
        for index in (0, 4321, gauge_count - 1):
            np.testing.assert_array_equal(gauges[f"g{index}"]["time"], np.arange(20))
            np.testing.assert_array_equal(gauges[f"g{index}"]["pressure"], index)

    def test_similar_warnings_are_summarised(self):
        case = shock_tube()
        case["materials"] |= {f"unused {letter}": GAS for letter in "abcdefgh"}
        warnings = self.ghostwave("check", self.write_case(case)).stderr.splitlines()
        self.assertEqual(len(warnings), 3)
        self.assertRegex(warnings[-1], r"'unused c' fills no cell.*and 5 more")
