#include "coupling/exact/newton.hpp"

#include <cmath>
#include <stdexcept>

#include "coupling/vectors.hpp"

namespace ghostwave::coupling {
namespace {

double triple_product(const std::array<amr::Point, 3>& m) { return dot(m[0], cross(m[1], m[2])); }

amr::Point residual_or_nan(const NewtonProblem& problem, const amr::Point& at) {
  try {
    amr::Point residual = problem.residual(at);
    std::fill(residual.begin() + problem.unknowns, residual.end(), 0.0);
    return residual;
  } catch (const std::domain_error&) {
    return {NAN, NAN, NAN};
  }
}

amr::Point newton_step(const NewtonProblem& problem, const amr::Point& at, const amr::Point& residual) {
  std::array<amr::Point, 3> columns{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int j = 0; j < problem.unknowns; ++j) {
    amr::Point nearby = at;
    nearby[j] += problem.probe;
    const amr::Point changed = residual_or_nan(problem, nearby);
    columns[j] = (1 / problem.probe) * (changed - residual);
  }
  amr::Point step{};
  for (int j = 0; j < problem.unknowns; ++j) {  // Cramer's rule.
    auto replaced = columns;
    replaced[j] = residual;
    step[j] = -triple_product(replaced) / triple_product(columns);
  }
  return step;
}

}  // namespace

amr::Point find_root(const NewtonProblem& problem, amr::Point guess) {
  constexpr int most_iterations = 60;
  constexpr int most_halvings = 12;
  amr::Point residual = residual_or_nan(problem, guess);
  bool improving = true;
  for (int iteration = 0; iteration < most_iterations && improving && length(residual) > problem.tolerance;
       ++iteration) {
    const amr::Point step = newton_step(problem, guess, residual);
    improving = false;
    for (int halvings = 0; halvings < most_halvings && !improving && std::isfinite(length(step));
         ++halvings) {
      const amr::Point next = guess + std::ldexp(1.0, -halvings) * step;
      const amr::Point left = residual_or_nan(problem, next);
      improving = length(left) < length(residual);
      if (improving) {
        guess = next;
        residual = left;
      }
    }
  }
  if (!(length(residual) <= problem.acceptable))
    throw std::domain_error("no set of waves joins the two states");
  return guess;
}

}  // namespace ghostwave::coupling
