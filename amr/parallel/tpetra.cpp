#include "amr/parallel/tpetra.hpp"

#include <Kokkos_Core.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_DistObject.hpp>
#include <Tpetra_Import.hpp>
#include <Tpetra_Map.hpp>
#include <Tpetra_MultiVector.hpp>
#include <cstdlib>
#include <deque>

#include "amr/parallel/stopwatch.hpp"

namespace ghostwave::amr {
namespace {

using Map = Tpetra::Map<int, long long>;
using Import = Tpetra::Import<int, long long>;

/// An element of a courier's maps is a packet of this many numbers. Maps of single numbers would cost more to
/// build, at each regrid, than the halos cost to send.
constexpr long long packet_size = 512;

/// Enough for the halos, restriction and refluxing of three levels.
constexpr std::size_t most_spare_routes = 12;

long long packets_for(long long numbers) { return (numbers + packet_size - 1) / packet_size; }

/// A distributed array of packets.
class Packets : public Tpetra::DistObject<double, int, long long, Map::node_type> {
 public:
  /// `count` is the number of this rank's elements in the map.
  Packets(const Teuchos::RCP<const Map>& map, long long count)
      : DistObject(map), values_(count * packet_size) {}

  [[nodiscard]] double* packet(long long index) { return values_.data() + index * packet_size; }
  [[nodiscard]] const double* packet(long long index) const { return values_.data() + index * packet_size; }

 private:
  template <class T>
  using Buffer = Kokkos::DualView<T*, buffer_device_type>;

  bool checkSizes(const Tpetra::SrcDistObject& /*source*/) override { return true; }
  [[nodiscard]] std::size_t constantNumberOfPackets() const override { return packet_size; }

  void packAndPrepare(const Tpetra::SrcDistObject& source, const Buffer<const int>& indices,
                      Buffer<double>& sent, Buffer<std::size_t> /*sizes*/,
                      std::size_t& constant_size) override {
    constant_size = packet_size;
    const std::size_t count = indices.extent(0);
    if (sent.extent(0) != count * packet_size) sent = Buffer<double>("sent", count * packet_size);
    const auto& from = dynamic_cast<const Packets&>(source);
    const auto chosen = indices.view_host();
    double* const numbers = sent.view_host().data();
    for (std::size_t i = 0; i < count; ++i) {
      std::copy_n(from.packet(chosen(i)), packet_size, numbers + i * packet_size);
    }
  }

  void unpackAndCombine(const Buffer<const int>& indices, Buffer<double> received,
                        Buffer<std::size_t> /*sizes*/, std::size_t /*constant_size*/,
                        Tpetra::CombineMode /*mode*/) override {
    const auto chosen = indices.view_host();
    const double* const numbers = received.view_host().data();
    for (std::size_t i = 0; i < indices.extent(0); ++i) {
      std::copy_n(numbers + i * packet_size, packet_size, packet(chosen(i)));
    }
  }

  std::vector<double> values_;
};

/// Kokkos only holds memory here. Left to Tpetra, it would start a thread on every core, in every rank.
void start_kokkos() {
  if (Kokkos::is_initialized()) return;
#if KOKKOS_VERSION >= 30700
  Kokkos::initialize(Kokkos::InitializationSettings().set_num_threads(1).set_disable_warnings(true));
#else
  Kokkos::InitArguments settings;
  settings.num_threads = 1;
  settings.disable_warnings = true;
  Kokkos::initialize(settings);
#endif
  std::atexit([] { Kokkos::finalize(); });
}

}  // namespace

struct Courier::Route {
  std::vector<long long> first_sent;  ///< The first packet for each rank.
  std::vector<long long> first_received;
  Packets sent;
  Packets received;
  Import import;
  Communicator::Traffic cost;
};

struct Communicator::Trilinos {
  Teuchos::RCP<const Teuchos::Comm<int>> all;
  Teuchos::RCP<const Teuchos::Comm<int>> alone;
  std::deque<std::unique_ptr<Courier::Route>> spare_routes{};  ///< The newest is first.
};

std::shared_ptr<Communicator::Trilinos> wrap_for_trilinos(MPI_Comm handle) {
  start_kokkos();
  return std::make_shared<Communicator::Trilinos>(Communicator::Trilinos{
      Teuchos::rcp(new Teuchos::MpiComm<int>(handle)), Teuchos::rcp(new Teuchos::SerialComm<int>())});
}

struct TileStorage::Vectors : Tpetra::MultiVector<double, int, long long> {
  using MultiVector::MultiVector;
};

TileStorage::TileStorage(const Communicator& communicator, const Box& box, int variables) {
  const auto numbers = Teuchos::rcp(new Map(box.cells() * variables + spare_numbers, 0,
                                            communicator.trilinos().alone, Tpetra::LocallyReplicated));
  vectors_ = std::make_unique<Vectors>(numbers, 1, false);
  view_ = {vectors_->getLocalViewHost(Tpetra::Access::OverwriteAll).data(), box, variables};
  std::fill_n(view_.data + box.cells() * variables, spare_numbers, 0.0);
}

TileStorage::~TileStorage() = default;

Courier::Courier(Communicator& communicator, const std::vector<long long>& sent,
                 const std::vector<long long>& received)
    : communicator_(communicator) {
  const int ranks = communicator.size();
  const auto& all = communicator.trilinos().all;
  const auto unknown_size = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
  std::vector<long long> first_sent(ranks + 1, 0);
  std::vector<long long> first_received(ranks + 1, 0);
  Communicator::Traffic cost;
  for (int rank = 0; rank < ranks; ++rank) {
    first_sent[rank + 1] = first_sent[rank] + packets_for(sent[rank]);
    first_received[rank + 1] = first_received[rank] + packets_for(received[rank]);
    cost.messages += sent[rank] > 0 ? 1 : 0;
  }
  cost.bytes = first_sent.back() * packet_size * static_cast<long long>(sizeof(double));

  // One reduction tells whether any rank sends, and which spare routes fail to fit on some rank.
  auto& spare = communicator.trilinos().spare_routes;
  std::vector<long long> objections{cost.messages};
  for (const auto& route : spare)
    objections.push_back(route->first_sent != first_sent || route->first_received != first_received ? 1 : 0);
  communicator.sum(objections);
  if (objections.front() == 0) return;
  if (const auto fit = std::ranges::find(objections, 0); fit != objections.end()) {
    const auto chosen = spare.begin() + (fit - objections.begin() - 1);
    route_ = std::move(*chosen);
    spare.erase(chosen);
    return;
  }

  // The source map numbers all outgoing packets; each rank learns where its own begin in every other's.
  const auto source =
      Teuchos::rcp(new Map(unknown_size, static_cast<std::size_t>(first_sent.back()), 0, all));
  std::vector<long long> starts(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    starts[rank] = sent[rank] > 0 ? source->getMinGlobalIndex() + first_sent[rank] : 0;
  }
  starts = communicator.all_to_all(starts);
  std::vector<long long> wanted;
  for (int rank = 0; rank < ranks; ++rank) {
    for (long long i = 0; i < packets_for(received[rank]); ++i) wanted.push_back(starts[rank] + i);
  }
  const auto target =
      Teuchos::rcp(new Map(unknown_size, wanted.data(), static_cast<int>(wanted.size()), 0, all));
  const auto settings = Teuchos::parameterList();
  settings->set("Send type", "Isend");  // The default blocks, so nothing would overlap.
  route_ = std::make_unique<Route>(Route{first_sent, first_received, Packets(source, first_sent.back()),
                                         Packets(target, first_received.back()),
                                         Import(source, target, settings), cost});
}

Courier::~Courier() {
  if (!route_) return;
  auto& spare = communicator_.trilinos().spare_routes;
  spare.push_front(std::move(route_));
  if (spare.size() > most_spare_routes) spare.pop_back();
}

double* Courier::outbox(int rank) { return route_->sent.packet(route_->first_sent[rank]); }
double* Courier::inbox(int rank) { return route_->received.packet(route_->first_received[rank]); }

void Courier::deliver(const std::function<void()>& meanwhile) {
  if (!route_) return meanwhile();
  Communicator::Traffic& traffic = communicator_.traffic();
  traffic.messages += route_->cost.messages;
  traffic.bytes += route_->cost.bytes;
  route_->received.beginImport(route_->sent, route_->import, Tpetra::INSERT);
  meanwhile();
  const Stopwatch stopwatch(traffic.waiting_seconds);
  route_->received.endImport(route_->sent, route_->import, Tpetra::INSERT);
}

}  // namespace ghostwave::amr
