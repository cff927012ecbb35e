// Plans, models and options as JSON. Plans and models carry a version; a newer one is refused.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "common/plan/plan.h"

namespace pathloom {

using Json = nlohmann::ordered_json;

// Readers throw InputError, naming the field and the cause. They check shape and ranges, not the rules
// of the process: that is `assess`.
std::string write_plan_json(const Plan& plan);
Plan read_plan_json(std::string_view text);
std::string write_model_json(const Model& model);
Model read_model_json(std::string_view text);

// Everything but the model, options and strokes: process, planner, optimal, metrics, statistics, notes,
// warnings.
Json plan_summary_json(const Plan& plan);
Json figures_json(const Figures& figures);

// An object from option names to values; null for one that is unset.
Json option_values_json(const std::vector<Option>& options);
void apply_option_values(const Json& values, const std::vector<Option>& options);
// For forms: a list of {name, type, value, help, unit, min, max, choices, optional, group, expert}.
// The type is boolean, integer, number or string; min and max are null where there is no bound.
Json option_schema_json(const std::vector<Option>& options);

}  // namespace pathloom
