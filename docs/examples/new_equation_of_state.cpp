// The whole ghostwave program with one more equation of state, `murnaghan`, in every fluid model.
#include "fluid_module/models.hpp"
#include "orchestrator/command_line.hpp"

using namespace ghostwave;
namespace simd = amr::simd;

namespace {

/// Murnaghan's isentrope, p_ref = (K/n) ((ρ/ρ0)^n - 1), with a constant Grüneisen coefficient.
struct Murnaghan {
  double reference_density = 0;
  double bulk_modulus = 0;
  double n = 0;
  double gruneisen = 0;

  /// V is `double` or a vector of them.
  template <class V>
  [[nodiscard]] fluid::ReferenceState<V> at(const V& density) const {
    const V volume = 1.0 / density;
    const V power = simd::exp(n * simd::log(density / reference_density));
    const V pressure = bulk_modulus / n * (power - 1.0);
    return {.pressure = pressure,
            .pressure_slope = bulk_modulus * power * volume,
            .energy = bulk_modulus / n * ((power / (n - 1) + 1.0) * volume - n / (n - 1) / reference_density),
            .energy_slope = pressure * volume * volume,
            .gruneisen = V(gruneisen)};
  }
};

fluid::EquationOfStateType murnaghan() {
  return {
      .schema = {.name = "murnaghan",
                 .meaning = "p_ref = (K/n) ((ρ/ρ0)^n - 1).",
                 .keys = {fluid::reference_density_key(),
                          {.name = "K", .meaning = "Bulk modulus.", .unit = "Pa", .range = config::positive},
                          {.name = "n", .meaning = "dK/dp.", .range = {.lowest = 1, .excludes_lowest = true}},
                          fluid::gruneisen_key(),
                          fluid::cv_key(),
                          fluid::tensile_strength_key()}},
      .make = [](const config::Section& list) {
        const Murnaghan curves{.reference_density = list.real("density"),
                               .bulk_modulus = list.real("K"),
                               .n = list.real("n"),
                               .gruneisen = list.real("gruneisen")};
        return fluid::make_equation_of_state(curves, fluid::read_phase_properties(list));
      }};
}

}  // namespace

int main(int argc, char** argv) {
  fluid::Catalogue catalogue = fluid::standard_catalogue();
  catalogue.equations_of_state.push_back(murnaghan());

  // The fluid models built from this catalogue take the places of the standard ones.
  std::vector<coupling::Model> models = standard_models();
  for (const coupling::Model& extended : fluid::models(catalogue)) {
    for (coupling::Model& model : models) {
      if (model.schema.name == extended.schema.name) model = extended;
    }
  }
  return run_command_line(argc, argv, models);
}
