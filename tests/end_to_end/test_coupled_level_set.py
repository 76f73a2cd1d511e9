"""The paper's method, `coupling.method = level_set`."""

import test_coupled_interfaces
from harness import CASES, ProgramTest
from materials import assert_same_fields
from validation.boundaries import dropped_bar
from validation.friction import slabs
from validation.gravity import tank_case

LEVEL_SET = "coupling.method=level_set"
Interfaces = test_coupled_interfaces.Interfaces


class LevelSet(ProgramTest):
    overrides = (LEVEL_SET,)

    plane_wave = Interfaces.plane_wave
    test_copper_against_gas = Interfaces.test_stressed_copper_against_gas_has_the_exact_plateaus
    test_two_fluids = Interfaces.test_two_fluids_have_the_exact_star_state
    test_an_oblique_interface = Interfaces.test_an_oblique_interface_gives_the_one_dimensional_answer
    test_a_body_drifts = Interfaces.test_a_body_drifts_with_the_gas_unstressed_and_whole
    test_a_retreating_wall = Interfaces.test_a_liquid_leaves_a_void_behind_a_retreating_wall

    def test_ranks_and_a_restart_change_no_bit(self):
        case = CASES / "rod_on_plate.xml", "grid.cells={24, 48}", "grid.tile=16", "time.end=2e-6"
        whole = self.run_case(*case, "output.checkpoint_interval=1e-6")
        resumed = self.run_case(*case, options=("--restart", whole.folder / "checkpoint_0000.h5"), ranks=3)
        assert_same_fields(whole, resumed)
        self.assertIs(whole.summary["conserved"], False)

    def test_what_it_cannot_compute_is_refused(self):
        for case, cause in [(CASES / "spall_plate.xml", "failure"), (dropped_bar(1), "wall"),
                            (slabs(0.2, 1, 0), "friction"), (tank_case("grid", 1), "gravity")]:
            refused = self.ghostwave("check", self.write_case(case), "--set", LEVEL_SET, status=2)
            self.assertRegex(refused.stderr, f"coupling.method: level_set cannot compute .*{cause}")


del Interfaces  # Its own module runs it.
