"""Files that earlier releases wrote still open. Each folder under released/ stays as it was written."""

import itertools
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import ProgramTest, Run

RELEASES = sorted((Path(__file__).parent / "released").iterdir())


class Released(ProgramTest):
    def test_a_checkpoint_goes_on_by_either_method_as_it_did_in_its_own_release(self):
        for directory, method in itertools.product(RELEASES, ("cut_cell", "level_set")):
            with self.subTest(directory.name, method=method):
                resumed = self.run_case(directory / "case.xml", f"coupling.method={method}", ranks=2,
                                        options=("--restart", directory / "checkpoint.h5"))
                if method == "cut_cell":
                    self.assert_balanced(resumed)
                expected = Run(directory).fields(-1)
                names = ["density", "velocity_x", "velocity_y", "pressure"]
                for name in names + ["peak_pressure"] * ("subcycled" in directory.name):
                    ours = np.nan_to_num(resumed.fields().composite(name))
                    theirs = np.nan_to_num(expected.composite(name))
                    # The methods differ in the cells of a shock or a surface, so the mean is compared.
                    self.assertLessEqual(np.abs(ours - theirs).mean(), 0.02 * np.abs(theirs).max(), name)

    def test_a_reworded_citation_is_no_change_of_case(self):
        folder = RELEASES[0]
        run = self.run_case(folder / "case.xml", "materials.copper.source=A later edition",
                            options=("--restart", folder / "checkpoint.h5"))
        self.assertEqual(run.summary["status"], "finished")

    def test_fields_read_back_their_initial_state(self):
        for folder in RELEASES[:2]:
            fields = Run(folder).fields(0)
            self.assertEqual(fields.materials, ["copper", "c4"])
            assert_allclose(fields.sample("density", [[0.002, 0.007]]), [8930, 1590])
