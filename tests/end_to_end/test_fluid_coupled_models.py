"""Each fluid model against a solid."""

import unittest

import test_fluid_cases as fluids


class AgainstSolid(fluids.FluidTest):
    def test_each_model_follows_the_exact_solution(self):
        for model in fluids.MODELS:
            for velocity in (0, -400):
                with self.subTest(model, velocity=velocity):
                    plate = {"library": "elastic_aluminium"}
                    self.assert_follows_exact(fluids.two_materials(model, plate, {"velocity": [velocity]}))


if __name__ == "__main__":
    unittest.main()
