#include "amr/parallel/transfer.hpp"

#include "amr/grid/copy.hpp"

namespace ghostwave::amr {

void Transfer::add(const End& from, const End& to, int tag) {
  const int rank = communicator_->rank();
  if (from.rank != rank && to.rank != rank) return;
  auto& list = from.rank == to.rank ? local_ : from.rank == rank ? outgoing_ : incoming_;
  list.push_back({from, to, tag});
}

void Transfer::connect() {
  std::vector<long long> sent(communicator_->size(), 0);
  std::vector<long long> received(communicator_->size(), 0);
  for (Copy& item : outgoing_) {
    item.position = sent[item.to.rank];
    sent[item.to.rank] += item.from.box.cells() * item.from.view.variables;
  }
  for (Copy& item : incoming_) {
    item.position = received[item.from.rank];
    received[item.from.rank] += item.to.box.cells() * item.to.view.variables;
  }
  courier_ = std::make_unique<Courier>(*communicator_, sent, received);
}

void Transfer::run(std::span<const Changes> changed) {
  const auto for_each = [&](const std::vector<Copy>& copies, const auto& make) {
    communicator_->team().for_each(copies.size(), [&](int index, int /*thread*/) { make(copies[index]); });
  };
  const auto copy_locally = [&] {
    for_each(local_, [&](const Copy& item) {
      if (changed.empty()) return copy(item.from.view, item.from.box, item.to.view, item.to.box.lower);
      copy_changes(item.from.view, item.from.box, item.to.view, item.to.box.lower, changed[item.tag]);
    });
  };
  if (communicator_->size() == 1) return copy_locally();

  if (!courier_) connect();
  for_each(outgoing_, [&](const Copy& item) {
    const End& from = item.from;
    copy(from.view, from.box, {courier_->outbox(item.to.rank) + item.position, from.box, from.view.variables},
         from.box.lower);
  });
  courier_->deliver(copy_locally);
  for_each(incoming_, [&](const Copy& item) {
    const End& to = item.to;
    copy({courier_->inbox(item.from.rank) + item.position, to.box, to.view.variables}, to.box, to.view,
         to.box.lower);
  });
}

}  // namespace ghostwave::amr
