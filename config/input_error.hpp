#pragma once

#include <stdexcept>

namespace ghostwave::config {

/// The user's mistake, as opposed to a broken invariant. One line for each fault: "file:line: cause".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ghostwave::config
