// A schema with every feature, and a case that it accepts.
#pragma once

#include <catch2/catch.hpp>

#include "config/section.hpp"
#include "config/text/words.hpp"

namespace ghostwave::config {

inline Schema sample_schema() {
  const Schema eos{
      .name = "eos",
      .required = true,
      .selector = "type",
      .variants = {
          {.name = "ideal_gas", .keys = {{.name = "gamma", .range = {.lowest = 1, .excludes_lowest = true}}}},
          {.name = "stiffened_gas", .keys = {{.name = "gamma"}, {.name = "p_inf", .unit = "Pa"}}}}};
  return {
      .keys = {{.name = "end", .meaning = "When to stop.", .unit = "s", .range = positive},
               {.name = "cells", .kind = Kind::integers, .range = positive},
               {.name = "lower", .kind = Kind::reals, .unit = "m", .optional = true},
               {.name = "steps", .kind = Kind::integer, .optional = true},
               {.name = "moving", .kind = Kind::flag, .fallback = "true"},
               {.name = "edge", .kind = Kind::text, .fallback = "open", .choices = {"open", "reflective"}},
               {.name = "between", .kind = Kind::texts, .optional = true},
               {.name = "file", .kind = Kind::path, .optional = true},
               {.name = "density",
                .kind = Kind::expression,
                .unit = "kg/m^3",
                .range = positive,
                .optional = true},
               {.name = "velocity", .kind = Kind::expressions, .unit = "m/s", .optional = true}},
      .lists = {{.name = "materials",
                 .lists = {eos},
                 .required = true,
                 .named_entries = true,
                 .uses_library = true},
                {.name = "output", .keys = {{.name = "interval", .unit = "s", .fallback = "2 us"}}},
                {.name = "failure", .keys = {{.name = "strength"}}, .optional = true}}};
}

inline constexpr const char* sample_xml = R"xml(<ParameterList name="sample">
  <Parameter name="end" type="double" value="5 µs"/>
  <Parameter name="cells" value="{400, 20}"/>
  <Parameter name="density" value="1 + 0.2*sin(2*pi*x)"/>
  <Parameter name="velocity" value="{max(x, y), 2 km/s}"/>
  <ParameterList name="materials">
    <ParameterList name="zé 1.5">
      <ParameterList name="eos">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.4"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
)xml";

inline Section sample_with(const std::vector<std::string>& overrides) {
  return read_text(sample_xml, sample_schema(), overrides);
}

/// What the reader says of a case; empty if it accepts it.
inline std::string complaint(const std::string& xml, const std::vector<std::string>& overrides = {}) {
  try {
    read_text(xml, sample_schema(), overrides);
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace ghostwave::config
