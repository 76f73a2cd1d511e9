// The rate at which reactant turns into products.
#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "amr/kernel/simd.hpp"
#include "config/section.hpp"

namespace ghostwave::fluid {

namespace simd = amr::simd;

/// The state of the reactant and products together.
template <class V>
struct ReactingState {
  V reactant_fraction;  ///< λ, in (0, 1].
  V regime;  ///< A λ strictly between the same two switches. A law tests this, and not λ, to switch a term.
  V density;
  V pressure;
  V temperature;  ///< Meaningful only if the law asks for it.
};

struct RateProperties {
  double heat = 0;  ///< Released by a unit mass of reactant (J/kg).
  bool needs_temperature = false;
  std::vector<double> switches{};  ///< The values of λ at which the rate jumps.
};

class RateLaw {
 public:
  explicit RateLaw(RateProperties properties) : properties_(std::move(properties)) {}
  virtual ~RateLaw() = default;

  [[nodiscard]] const RateProperties& properties() const { return properties_; }

  /// -d(ln λ)/dt, which must not be negative (1/s).
  [[nodiscard]] virtual double decay_rate(const ReactingState<double>& state) const = 0;
  [[nodiscard]] virtual simd::Batch decay_rate(const ReactingState<simd::Batch>& state) const = 0;

 private:
  RateProperties properties_;
};

/// Makes a rate law from any value with `template <class V> V decay_rate(const ReactingState<V>&) const`.
template <class Law>
std::shared_ptr<const RateLaw> make_rate_law(const Law& law, const RateProperties& properties) {
  class Adapter final : public RateLaw {
   public:
    Adapter(const Law& held, const RateProperties& known) : RateLaw(known), law_(held) {}
    [[nodiscard]] double decay_rate(const ReactingState<double>& state) const override {
      return law_.decay_rate(state);
    }
    [[nodiscard]] simd::Batch decay_rate(const ReactingState<simd::Batch>& state) const override {
      return law_.decay_rate(state);
    }

   private:
    Law law_;
  };
  return std::make_shared<Adapter>(law, properties);
}

/// A value of the `type` key of `reaction`. `make` also gets the material's `eos` list.
struct RateLawType {
  config::Schema schema{};
  std::function<std::shared_ptr<const RateLaw>(const config::Section& reaction, const config::Section& eos)>
      make{};
};

inline config::Key heat_key() {
  return {.name = "heat", .meaning = "Heat of reaction.", .unit = "J/kg", .range = config::non_negative};
}

}  // namespace ghostwave::fluid
