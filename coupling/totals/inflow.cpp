#include "coupling/totals/inflow.hpp"

namespace ghostwave::coupling {

namespace {

/// The area of a cell's lower face, signed as the inward normal if it is a boundary, and else zero.
double inward_area(const amr::Geometry& grid, const amr::Index& cell, int axis) {
  if (grid.periodic(axis) || (cell[axis] != 0 && cell[axis] != grid.cells[axis])) return 0;
  const double volume = grid.volume_for(axis == 0 ? grid.face_weight(cell[0]) : grid.weight(cell[0]));
  return (cell[axis] == 0 ? volume : -volume) / grid.spacing[axis];
}

}  // namespace

std::vector<long long> Inflow::digits() const {
  std::vector<long long> row;
  for (const ExactSum& sum : sums_) std::ranges::copy(sum.digits(), std::back_inserter(row));
  return row;
}

std::vector<long long> Inflow::carried(std::vector<long long> digits) {
  ExactSum::Digits own{};
  for (auto next = digits.begin(); next != digits.end();) {
    std::copy_n(next, own.size(), own.begin());
    next = std::ranges::copy(ExactSum(own).digits(), next).out;
  }
  return digits;
}

std::vector<Amounts> Inflow::values(const std::vector<long long>& digits) {
  ExactSum::Digits own{};
  std::vector<Amounts> all(digits.size() / (own.size() * Amounts().size()));
  auto next = digits.begin();
  for (Amounts& amounts : all) {
    for (double& amount : amounts) {
      next = std::ranges::copy_n(next, std::ssize(own), own.begin()).in;
      amount = ExactSum(own).value();
    }
  }
  return all;
}

void add_amounts(const Conserved& conserved, amr::ConstColumns stored, std::ptrdiff_t point, double factor,
                 Amounts& sum) {
  for (int axis = 0; axis < 3; ++axis) sum[axis] += factor * stored[conserved.momentum + axis][point];
  sum[energy_amount] += factor * stored[conserved.energy][point];
  for (const int mass : conserved.masses) sum[mass_amount] += factor * stored[mass][point];
  if (conserved.masses.size() > 1) sum[phase_amount] += factor * stored[conserved.masses.back()][point];
}

void BoundaryTaps::add(const Body& body, const amr::Geometry& grid, const amr::Box& cells,
                       std::vector<amr::FluxTap>& taps) {
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    for (const int face : {cells.lower[axis], cells.upper[axis]}) {
      const amr::Box faces = cells.with(axis, face, face + 1);
      if (inward_area(grid, faces.lower, axis) == 0) continue;
      if (used_ == patches_.size()) patches_.emplace_back();
      Patch& patch = patches_[used_++];
      patch.axis = axis;
      const amr::View sums = patch.sums.reshape(faces, body.variables() + 1);
      std::fill_n(sums.data, sums.plane() * sums.variables, 0.0);
      taps.push_back({axis, sums});
    }
  }
}

void BoundaryTaps::book(const Body& body, const amr::Geometry& grid, Inflow& inflow) {
  for (std::size_t i = 0; i < used_; ++i) {
    // Its planes are numbered as the state's are.
    const amr::View fluxes = patches_[i].sums.view();
    Amounts sum{};
    amr::for_each_cell(fluxes.box, [&](const amr::Index& face) {
      add_amounts(body.properties->conserved(), fluxes.columns(), fluxes.offset(face),
                  inward_area(grid, face, patches_[i].axis), sum);
    });
    inflow.add(body.material, sum, 1);
  }
}

}  // namespace ghostwave::coupling
