// Internal.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "amr/parallel/changes.hpp"
#include "amr/parallel/tpetra.hpp"

namespace ghostwave::amr {

/// A list of box copies that can be run many times: directly within a rank, by one import between ranks.
class Transfer {
 public:
  /// One end of a copy. The view is needed only on its own rank.
  struct End {
    int rank = 0;
    View view{};
    Box box{};
  };

  explicit Transfer(Communicator& communicator) : communicator_(&communicator) {}

  /// Both of a copy's ranks must add it, in the same order among their others. No copy may write what another
  /// reads or writes. `tag` names its source to `run`.
  void add(const End& from, const End& to, int tag = 0);

  /// Collective. If `changed` is given, copies within a rank take only `changed[tag]`.
  void run(std::span<const Changes> changed = {});

 private:
  struct Copy {
    End from;
    End to;
    int tag = 0;
    long long position = 0;  ///< In the stream between its two ranks.
  };

  void connect();

  Communicator* communicator_;
  std::vector<Copy> local_;
  std::vector<Copy> outgoing_;
  std::vector<Copy> incoming_;
  std::unique_ptr<Courier> courier_;
};

}  // namespace ghostwave::amr
