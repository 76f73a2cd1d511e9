#include "coupling/problem/problem.hpp"

#include <ranges>

namespace ghostwave::coupling {

std::vector<double> Material::stored(const std::vector<double>& primitive) const {
  std::vector<double> state(primitive.size());
  participant->to_stored({primitive.data()}, {state.data()});
  return state;
}

field::Values Material::fields(const std::vector<double>& state) const {
  field::Values values{};
  participant->observe({state.data()}, {values.data()});
  return values;
}

double Material::spent_density() const {
  return traits.rigid || sample.empty() ? 0 : nature().spent_fraction * fields(sample)[field::density];
}

bool Problem::declares_conserved() const {
  return std::ranges::all_of(materials, [](const Material& one) { return one.traits.conserved.has_value(); });
}

bool Problem::has_fluids() const { return std::ranges::any_of(materials, &Material::is_fluid); }

bool Problem::is_driven() const {
  return std::ranges::any_of(materials, [](const Material& one) {
    return std::ranges::any_of(one.patches, [](const Patch& patch) { return patch.habits.drives; });
  });
}

Contact Problem::contact(int first, int second) const {
  if (!materials[first].nature().has_strength || !materials[second].nature().has_strength)
    return Contact::separate;
  const auto found = contacts.find(std::minmax(first, second));
  return found != contacts.end() ? found->second : Contact::separate;
}

double Problem::friction(int first, int second) const {
  const auto found = frictions.find(std::minmax(first, second));
  return found == frictions.end() ? 0 : found->second;
}

const Region* Problem::region_at(const amr::Point& point) const {
  for (const Region& region : std::views::reverse(regions)) {
    if (region.shape.distance(point) <= surface_tolerance()) return &region;
  }
  return nullptr;
}

std::vector<double> Problem::primitive_at(const Region& region, const amr::Point& point) const {
  std::vector<double> primitive(materials[region.material].variables());
  region.state(point, primitive);
  return primitive;
}

}  // namespace ghostwave::coupling
