#include "coupling/scheme/storage.hpp"

#include "coupling/cut_cell/fields.hpp"
#include "coupling/forces/gravity.hpp"

namespace ghostwave::coupling {

amr::FieldSpec make_state_spec(const Problem& problem, const Material& material) {
  amr::FieldSpec spec{
      .variables = material.traits.variables,
      .blank = material.sample,
      .check = [participant = material.participant](amr::ConstColumns stored, double* physical) {
        participant->check(stored, physical);
      }};
  if (problem.grid.base.has_gravity() && !material.traits.rigid) {
    spec.extrapolate = [material](const amr::Geometry& grid, const amr::View& view) {
      continue_weight(material, grid, view);
    };
  }
  return spec;
}

std::vector<amr::FieldSpec> field_specs(const Problem& problem) {
  std::vector<amr::FieldSpec> specs;
  for (const Material& material : problem.materials) {
    amr::FieldSpec spec = make_state_spec(problem, material);
    if (problem.has_interfaces && problem.method == Method::cut_cell) {
      specs.push_back(cut_cell::extend_field_spec(material, problem.grid.base, std::move(spec)));
      continue;
    }
    if (problem.has_interfaces) {
      spec.outside = spec.size();
      const auto add = [&](const char* name, double blank) {
        spec.variables.push_back({.name = name, .transport = amr::Transport::passive});
        spec.blank.push_back(blank);
      };
      add("level_set", band::far);
      add("bond", bond::none);
      spec.finest_only.resize(spec.size(), false);
      spec.finest_only[spec.outside + plane::bond] = true;
    }
    for (int plane = 0; plane < memory_planes(material.patches); ++plane) {
      spec.variables.push_back({.name = "boundary_memory", .transport = amr::Transport::passive});
      spec.blank.push_back(0);
    }
    specs.push_back(std::move(spec));
  }
  return specs;
}

}  // namespace ghostwave::coupling
