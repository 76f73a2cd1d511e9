#pragma once

#include <vector>

#include "coupling/participant.hpp"
#include "fluid_module/catalogue.hpp"

namespace ghostwave::fluid {

/// The five fluid models: euler, reactive_euler, five_equation, reactive_five_equation and mini16.
std::vector<coupling::Model> models(const Catalogue& catalogue = standard_catalogue());

}  // namespace ghostwave::fluid
