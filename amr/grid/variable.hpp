#pragma once

#include <string>

namespace ghostwave::amr {

/// How a stored variable moves, which decides how levels exchange it.
enum class Transport {
  conserved,  ///< q_t + div(flux) = sources. Refluxed.
  advected,   ///< q_t + div(q u) - q div(u) = sources. Refluxed with the face velocity.
  passive,    ///< Has no flux: a cached root, say. Never refluxed, and interpolated as a constant.
};

struct Variable {
  std::string name{};
  Transport transport = Transport::conserved;
  unsigned odd_axes = 0;  ///< Bit `a` is set if a mirror normal to axis `a` changes the sign.
};

}  // namespace ghostwave::amr
