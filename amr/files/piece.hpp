#pragma once

#include "amr/grid/view.hpp"

namespace ghostwave::amr {

/// One block of a checkpoint. Every rank lists all the pieces, in one order whatever the rank count.
struct Piece {
  Box box{};
  int variables = 0;
  View view{};  ///< Where the values of `box` lie, on the one rank that holds them; null on the others.
};

}  // namespace ghostwave::amr
