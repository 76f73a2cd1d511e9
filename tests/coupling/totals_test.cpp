#include <catch2/catch.hpp>
#include <random>

#include "coupling/plane_cut.hpp"
#include "coupling/totals/exact_sum.hpp"

namespace ghostwave::coupling {

TEST_CASE("A plane cuts off the part of a cube that counting points finds") {
  std::mt19937 dice(1);
  std::uniform_real_distribution<double> between(-1, 1);
  for (int trial = 0; trial < 30; ++trial) {
    const Vector3 slope{between(dice), between(dice), trial % 3 == 0 ? 0 : between(dice)};
    const double level = 0.5 * between(dice);
    constexpr int points = 200000;
    int below = 0;
    for (int i = 0; i < points; ++i)
      below += level + 0.5 * dot(slope, {between(dice), between(dice), between(dice)}) < 0 ? 1 : 0;
    CHECK(part_below(level, slope) == Approx(1.0 * below / points).margin(0.005));
  }
}

TEST_CASE("The plane for a part cuts off that part, however nearly it lies along the grid") {
  std::mt19937 dice(2);
  std::uniform_real_distribution<double> unit(0, 1);
  double worst = 0;
  for (int trial = 0; trial < 100000; ++trial) {
    const auto component = [&] { return trial % 2 == 0 ? unit(dice) : std::pow(10, -18 * unit(dice)); };
    const Vector3 slope{component(), -component(), trial % 5 == 0 ? 0 : component()};
    const double part = unit(dice);
    const double error = std::abs(part_below(level_for(part, slope), slope) - part);
    if (!(error <= worst)) worst = error;
  }
  CHECK(worst < 1e-14);
}

TEST_CASE("An exact sum loses nothing to cancellation or to order") {
  std::mt19937 dice(3);
  std::uniform_real_distribution<double> between(-1, 1);
  std::vector<double> terms{-0.1};
  for (int i = 0; i < 1000; ++i) {
    const double term = between(dice) * std::pow(10, 40 * between(dice));
    terms.insert(terms.end(), {term, -term});
  }
  std::ranges::shuffle(terms, dice);
  ExactSum sum;
  for (const double term : terms) sum.add(term);
  CHECK(sum.value() == -0.1);
}

}  // namespace ghostwave::coupling
