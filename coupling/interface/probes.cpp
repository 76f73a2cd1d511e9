#include "coupling/interface/probes.hpp"

namespace ghostwave::coupling {
void Means::clear() {
  terms_.clear();
  ends_.clear();
}

void Means::close(double total) {
  for (std::size_t i = ends_.empty() ? 0 : ends_.back(); i < terms_.size(); ++i) terms_[i].weight /= total;
  ends_.push_back(static_cast<int>(terms_.size()));
}

amr::Columns Means::of(amr::ConstColumns states, int variables, amr::Table& result) const {
  const amr::Columns means = result.reshape(variables, count());
  // Four variables at a time share the work of reading the terms.
  constexpr int together = 4;
  for (int next = 0; next < variables; next += together) {
    std::array<int, together> q{};
    for (int k = 0; k < together; ++k) q[k] = std::min(next + k, variables - 1);
    for (int mean = 0, first = 0; mean < count(); first = ends_[mean++]) {
      std::array<double, together> base{};
      for (int k = 0; k < together; ++k) base[k] = states[q[k]][terms_[first].index];
      std::array<double, together> sum = base;
      for (int i = first + 1; i < ends_[mean]; ++i) {
        for (int k = 0; k < together; ++k)
          sum[k] += terms_[i].weight * (states[q[k]][terms_[i].index] - base[k]);
      }
      for (int k = 0; k < together; ++k) means[q[k]][mean] = sum[k];
    }
  }
  return means;
}

void Probes::clear() {
  means_.clear();
  cells_.clear();
}

bool Probes::add(const Body& body, const Neighbourhood& around, std::ptrdiff_t at, const Vector3& surface,
                 const Vector3& inward) {
  constexpr double depth = 0.25;         // Just inside, so that some corner is real.
  constexpr double least_weight = 0.01;  // Below it, the real corners are not the nearest real cells.
  Vector3 point = surface + depth * inward;
  for (double& along : point) along = std::clamp(along, -1.0, 1.0);

  const double* level_set = body.level_set();
  double total = 0;
  const auto include = [&](std::ptrdiff_t cell, const Vector3& /*position*/, double weight) {
    if (level_set[cell] > 0) return;
    means_.include(static_cast<int>(cells_.size()), weight);
    cells_.push_back(cell);
    total += weight;
  };
  for_each_corner(body, at, point, include);
  if (total < least_weight) {
    for (const auto& member : around) {
      const double squared = 0.25 + dot(member.apart - point, member.apart - point);
      include(at + member.step, member.apart, 1 / (squared * squared));
    }
  }
  if (total == 0) return false;
  means_.close(total);
  return true;
}

amr::ConstColumns Probes::read(const Body& body) {
  const amr::Columns primitive = primitive_.reshape(body.variables(), static_cast<int>(cells_.size()));
  body.participant().to_primitive(body.gather(cells_, stored_), primitive);
  return means_.of(primitive, body.variables(), result_);
}

}  // namespace ghostwave::coupling
