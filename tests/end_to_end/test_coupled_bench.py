"""The coupled rows of `bench` run. What they measure is not judged here."""

import json

from harness import ProgramTest


class CoupledBench(ProgramTest):
    def test_each_row_is_a_ratio(self):
        rows = json.loads(self.ghostwave("bench", "--quick", "--only", "coupled").stdout)["coupled"]
        self.assertEqual(set(rows), {"body_in_air", "two_threads", "planning"})
        self.assertGreater(min(rows.values()), 0)

    def test_a_missing_build_is_refused(self):
        self.assertIn("--against: absent is not a file",
                      self.ghostwave("bench", "--against", "absent", status=2).stderr)
