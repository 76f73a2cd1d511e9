"""A bad case file exits 2, with the line and the cause of each fault, and writes nothing."""

import random
import subprocess

from harness import CASES, ProgramTest, case_xml, command

SOD = case_xml({
    "grid": {"lower": [0], "upper": [1], "cells": [400]},
    "time": {"end": 0.2},
    "materials": {"gas": {"model": "euler", "eos": {"type": "ideal_gas", "gamma": 1.4}}},
    "regions": {"right": {"material": "gas", "density": 0.125, "pressure": 0.1},
                "left": {"material": "gas", "density": 1, "pressure": 1,
                         "shape": "box", "lower": [0], "upper": [0.5]}}})

# What is written, what a slip makes of it, and what must be said.
DECIMAL_COMMA = ('"0.125"', '"0,125"', "comma")
HUGE_GRID = ("{400}", "{400000000000}", "too large")
LONG_CORNER = ("{0.5}", "{0.5, 1}", "the grid is 1D")
MISSPELT_GRID_KEY = ('name="cells"', 'name="refinment" value="2"/><Parameter name="cells"', "'refinement'")
MISSPELT_KEY = ('"gamma"', '"gama"', "did you mean 'gamma'")
NEGATIVE_DENSITY = ('"density" value="1"', '"density" value="-1"', "must be positive")
REPEATED_KEY = ('name="end"', 'name="end" value="9"/><Parameter name="end"', "repeated")
UNKNOWN_MATERIAL = ('value="gas"', 'value="air"', "unknown material 'air'")
WRONG_UNIT = ('"0.2"', '"0.2 mm"', "wrong unit")


class BadCases(ProgramTest):
    def check_refusal(self, *slips, ranks=1):
        text = SOD
        for right, wrong, _ in slips:
            text = text.replace(right, wrong, 1)
        (self.folder / "bad.xml").write_text(text)
        said = self.ghostwave("run", "bad.xml", "--output", "results", status=2, ranks=ranks).stderr
        faults = [line for line in said.splitlines() if line.startswith("bad.xml:")]
        self.assertEqual(len(faults), len(slips), said)
        for fault, (right, _, cause) in zip(faults, slips):
            line = SOD[:SOD.index(right)].count("\n") + 1
            self.assertRegex(fault, f"^bad.xml:{line}: .*{cause}")
        self.assertFalse((self.folder / "results").exists())

    def test_each_slip_is_named(self):
        for slip in (DECIMAL_COMMA, HUGE_GRID, MISSPELT_KEY, NEGATIVE_DENSITY, REPEATED_KEY, UNKNOWN_MATERIAL,
                     WRONG_UNIT):
            with self.subTest(slip[1]):
                self.check_refusal(slip)

    def test_faults_of_every_kind_print_together_and_once_under_mpi(self):
        self.check_refusal(WRONG_UNIT, MISSPELT_KEY, UNKNOWN_MATERIAL, NEGATIVE_DENSITY, ranks=2)

    def test_a_fault_in_the_grid_hides_no_others(self):
        self.check_refusal(HUGE_GRID, UNKNOWN_MATERIAL)
        self.check_refusal(MISSPELT_GRID_KEY, UNKNOWN_MATERIAL, LONG_CORNER)

    def test_a_decimal_comma_is_not_taken_for_a_third_component(self):
        def check(velocity, status):
            return self.ghostwave("check", CASES / "euler_speed.xml", status=status, *(
                "--set", "regions.new.material=gas", "--set", "regions.new.density=1",
                "--set", "regions.new.pressure=1", "--set", f"regions.new.velocity={velocity}")).stderr

        self.assertIn("ambiguous", check("{0, -1,5 km/s}", 2))
        for velocity in ("{0,1,5}", "{0, 1, 5}", "{0, pow(2,3), 5}"):
            self.assertEqual(check(velocity, 0), "")

    def test_a_shipped_case_with_a_line_lost_or_a_value_swapped_is_valid_or_refused(self):
        values = ["0", "-1", "1e-300", "1e300", "{}", "{0}", "{1e300, 0}", "1/x", "vacuum", "solid"]
        chance = random.Random(5)
        for trial in range(40):
            name = chance.choice(["sod.xml", "c4_slab.xml", "water_air.xml"])
            lines = (CASES / name).read_text().split("\n")
            at = chance.choice([i for i, line in enumerate(lines) if 'value="' in line])
            swapped = lines[at].split('value="')[0] + f'value="{chance.choice(values)}"/>'
            lines[at] = swapped if trial % 4 else ""
            (self.folder / "mutant.xml").write_text("\n".join(lines))
            done = subprocess.run(command("check", "mutant.xml"), cwd=self.folder, capture_output=True,
                                  encoding="utf-8", timeout=60)
            with self.subTest(trial=trial, line=lines[at]):
                self.assertIn(done.returncode, (0, 2), done.stderr)
                if done.returncode == 2:
                    self.assertRegex(done.stderr, r"^mutant.xml:\d+: ")
