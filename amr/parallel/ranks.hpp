// Small questions to a plain MPI communicator.
#pragma once

#include <mpi.h>

#include <string>

namespace ghostwave::amr {

[[nodiscard]] int rank_in(MPI_Comm communicator);
[[nodiscard]] int ranks_in(MPI_Comm communicator);

/// Internal. Collective. The text of rank `root`, on every rank.
[[nodiscard]] std::string broadcast(std::string text, int root, MPI_Comm communicator);

}  // namespace ghostwave::amr
