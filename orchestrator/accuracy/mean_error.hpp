// Internal. The mean absolute error of a finished run: against the exact solution, or against a finer run.
#pragma once

#include <array>
#include <vector>

#include "orchestrator/accuracy/exact_solution.hpp"

namespace ghostwave {

inline constexpr std::array compared_fields{coupling::field::density,    coupling::field::velocity_x,
                                            coupling::field::velocity_y, coupling::field::velocity_z,
                                            coupling::field::pressure,   coupling::field::stress_xx,
                                            coupling::field::stress_xy};

/// A number for each of `compared_fields`. Vacuum counts as zero in all of them.
using Compared = std::array<double, compared_fields.size()>;

/// Over the finest cells, at their centres. Collective; the result is on rank 0.
Compared mean_error(Simulation& simulation, const amr::Geometry& grid, const ExactSolution& exact);

/// The base level's cells, x fastest, averaged in blocks `ratio` cells wide. Collective; the result is on
/// rank 0.
std::vector<Compared> block_means(Simulation& simulation, int ratio, MPI_Comm communicator);

Compared mean_difference(const std::vector<Compared>& first, const std::vector<Compared>& second);

}  // namespace ghostwave
