// Saved plans must open in every later version: add fields, but never change what one means.
#include "common/formats/plan_json.h"

#include "common/formats/cell_table.h"
#include "common/formats/json_field.h"
#include "common/formats/text_input.h"
#include "common/model/limits.h"
#include "common/model/shape.h"

namespace pathloom {
namespace {

constexpr int kJsonVersion = 1;
constexpr const char* kPlanFormat = "pathloom-plan";
constexpr const char* kModelFormat = "pathloom-model";

// Whole numbers go without ".0". JSON has no NaN or infinity: they become null.
Json brief_number(double value) {
  if (!std::isfinite(value)) return nullptr;
  if (std::abs(value) < 1e15 && value == std::floor(value)) return static_cast<std::int64_t>(value);
  return value;
}

Json points_json(const std::vector<Vec3>& points) {
  Json list = Json::array();
  for (const Vec3& point : points) {
    for (const double value : {point.x, point.y, point.z}) list.push_back(brief_number(value));
  }
  return list;
}

std::vector<Vec3> points_from(const JsonField& field) {
  const std::vector<double> values = field.numbers(3);
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < values.size(); i += 3)
    points.push_back({values[i], values[i + 1], values[i + 2]});
  return points;
}

std::optional<CellTable> cells_of(const Model& model) {
  return model.edges.empty() ? CellTable::of(model.nodes) : std::nullopt;
}

// An ordered object copies its members whenever it grows, so room is made before the long lists go in.
Json roomy_object() {
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(16);
  return object;
}

void add_model_fields(Json& json, const Model& model, const std::optional<CellTable>& cells) {
  json["name"] = model.name;
  if (const auto& material = model.material) {
    json["material"] = {{"diameter_mm", material->diameter_mm},
                        {"young_mpa", material->young_mpa},
                        {"shear_mpa", material->shear_mpa},
                        {"density_kg_m3", material->density_kg_m3}};
  }
  if (!model.grounded.empty()) json["grounded"] = model.grounded;
  if (cells) {
    json["cells"] = {{"x", cells->x()},
                     {"y", cells->y()},
                     {"z", cells->z()},
                     {"along", cells->along_x() ? "x" : "y"},
                     {"runs", cells->runs()}};
  } else {
    json["nodes"] = points_json(model.nodes);
  }
  std::vector<NodeId> ends, corners;
  for (const Edge& edge : model.edges) ends.insert(ends.end(), {edge.a, edge.b});
  for (const Triangle& triangle : model.triangles)
    corners.insert(corners.end(), triangle.begin(), triangle.end());
  if (!ends.empty()) json["edges"] = ends;
  if (!corners.empty()) json["triangles"] = corners;
}

Model model_from(const JsonField& field, std::optional<CellTable>& cells) {
  Model model;
  if (field.has("name")) model.name = field["name"].text();
  if (field.has("cells")) {
    const JsonField table = field["cells"];
    const std::string along = table["along"].text();
    if (along != "x" && along != "y") table["along"].refuse("must be x or y");
    cells.emplace(table["x"].numbers(), table["y"].numbers(), table["z"].number(), along == "x",
                  table["runs"].indices(kMostPoints + 1, 3));
  }
  model.nodes = cells ? cells->nodes() : points_from(field["nodes"]);
  const std::size_t count = model.nodes.size();
  check_limit(count, kMostPoints, "nodes");
  for (const Vec3& node : model.nodes) check_point(node);
  const auto nodes_in = [&](const char* key, std::size_t group) {
    return field.has(key) ? field[key].indices(count, group) : std::vector<int>();
  };
  const std::vector<int> ends = nodes_in("edges", 2), corners = nodes_in("triangles", 3);
  for (std::size_t i = 0; i < ends.size(); i += 2) model.edges.push_back({ends[i], ends[i + 1]});
  for (std::size_t i = 0; i < corners.size(); i += 3) {
    model.triangles.push_back({corners[i], corners[i + 1], corners[i + 2]});
  }
  model.grounded = nodes_in("grounded", 1);
  if (field.has("material")) {
    const JsonField material = field["material"];
    model.material = {material["diameter_mm"].positive(), material["young_mpa"].positive(),
                      material["shear_mpa"].positive(), material["density_kg_m3"].positive()};
  }
  return model;
}

Json stroke_json(const Stroke& stroke, const std::optional<CellTable>& cells) {
  if (cells && stroke.axes.empty()) {
    const std::vector<NodeId> corners = cells->corners(stroke.nodes);
    if (!corners.empty() && cells->path(corners) == stroke.nodes) return {{"corners", corners}};
  }
  Json json = {{"nodes", stroke.nodes}};
  if (!stroke.axes.empty()) json["axes"] = points_json(stroke.axes);
  return json;
}

Stroke stroke_from(const JsonField& field, std::size_t node_count, const std::optional<CellTable>& cells) {
  Stroke stroke;
  if (cells && field.has("corners")) {
    stroke.nodes = cells->path(field["corners"].indices(node_count));
    if (stroke.nodes.empty()) field["corners"].refuse("must be joined by rows and columns of cells");
  } else {
    stroke.nodes = field["nodes"].indices(node_count);
  }
  if (field.has("axes")) {
    stroke.axes = points_from(field["axes"]);
    if (stroke.axes.size() != stroke.nodes.size()) field["axes"].refuse("must hold 3 numbers for each node");
  }
  return stroke;
}

Figures figures_from(const JsonField& plan, const char* key) {
  Figures figures;
  if (!plan.has(key)) return figures;
  const JsonField field = plan[key];
  for (const std::string& name : field.keys())
    figures.push_back({name, field.has(name) ? field[name].number() : NAN});
  return figures;
}

std::vector<std::string> texts_from(const JsonField& plan, const char* key) {
  std::vector<std::string> texts;
  for (std::size_t i = 0; plan.has(key) && i < plan[key].size(); ++i)
    texts.push_back(plan[key].item(i).text());
  return texts;
}

// Returns the document's format.
std::string check_version(const JsonField& document) {
  const std::string format = document.has("format") ? document["format"].text() : "";
  if (format == "pathloom-part")
    document.refuse("is the plan of a whole part, which cannot be opened as one model");
  if (format != kPlanFormat && format != kModelFormat) document.refuse("is not a Pathloom plan or model");
  const double version = document["version"].positive();
  if (version > kJsonVersion) {
    document.refuse(
        strprintf("has version %g, but this Pathloom reads up to %d; update it", version, kJsonVersion));
  }
  return format;
}

std::string json_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json value_json(bool value) { return value; }
Json value_json(double value) { return brief_number(value); }
Json value_json(int value) { return value; }
Json value_json(const std::string& value) { return value; }
template <typename Number>
Json value_json(const std::optional<Number>& value) {
  return value ? value_json(*value) : nullptr;
}

Json option_value_json(const Option& option) {
  return std::visit([](const auto* value) { return value_json(*value); }, option.field);
}

void apply_option_value(const Json& value, const Option& option) {
  if (value.is_structured())
    throw InputError("--" + option.name + " must be one value, not a list or an object");
  option.set(value.is_null() ? "" : value.is_string() ? value.get<std::string>() : value.dump());
}

}  // namespace

Json figures_json(const Figures& figures) {
  Json json = Json::object();
  for (const Figure& figure : figures) json[figure.name] = brief_number(figure.value);
  return json;
}

Json plan_summary_json(const Plan& plan) {
  return {{"process", plan.options.process},
          {"planner", plan.planner},
          {"optimal", plan.optimal},
          {"metrics", figures_json(plan.metrics)},
          {"statistics", figures_json(plan.statistics)},
          {"notes", plan.notes},
          {"warnings", plan.warnings}};
}

std::string write_plan_json(const Plan& plan) {
  Json json = roomy_object();
  json["format"] = kPlanFormat;
  json["version"] = kJsonVersion;
  json.update(plan_summary_json(plan));
  PlanOptions options = plan.options;
  json["options"] = option_values_json(bind_options(options));
  const std::optional<CellTable> cells = cells_of(plan.model);
  add_model_fields(json["model"] = roomy_object(), plan.model, cells);
  Json& strokes = json["strokes"] = Json::array();
  for (const Stroke& stroke : plan.strokes) strokes.push_back(stroke_json(stroke, cells));
  return json_text(json);
}

Plan read_plan_json(std::string_view text) {
  const Json json = parse_json(text);
  const JsonField document(json);
  if (check_version(document) != kPlanFormat) document.refuse("is a model, not a plan");
  Plan plan;
  std::optional<CellTable> cells;
  plan.model = model_from(document["model"], cells);
  plan.planner = document["planner"].text();
  plan.optimal = document.has("optimal") && document["optimal"].flag();
  plan.metrics = figures_from(document, "metrics");
  plan.statistics = figures_from(document, "statistics");
  plan.notes = texts_from(document, "notes");
  plan.warnings = texts_from(document, "warnings");

  const std::vector<Option> options = bind_options(plan.options);
  const JsonField values = document["options"];
  for (const std::string& name : values.keys()) {
    const auto option =
        std::find_if(options.begin(), options.end(), [&](const Option& o) { return o.name == name; });
    if (option == options.end()) {
      plan.warnings.push_back("ignored the option " + in_quotes(name) + ", which this version does not have");
    } else {
      apply_option_value(values[name].json(), *option);
    }
  }

  const JsonField strokes = document["strokes"];
  double steps = 0;
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    plan.strokes.push_back(stroke_from(strokes.item(i), plan.model.nodes.size(), cells));
    check_limit(steps += plan.strokes.back().nodes.size(), 4 * kMostLines, "waypoints");
  }
  return plan;
}

std::string write_model_json(const Model& model) {
  Json json = roomy_object();
  json["format"] = kModelFormat;
  json["version"] = kJsonVersion;
  add_model_fields(json, model, cells_of(model));
  return json_text(json);
}

Model read_model_json(std::string_view text) {
  const Json json = parse_json(text);
  const JsonField document(json);
  std::optional<CellTable> cells;
  return model_from(check_version(document) == kPlanFormat ? document["model"] : document, cells);
}

Json option_values_json(const std::vector<Option>& options) {
  Json values = Json::object();
  for (const Option& option : options) values[option.name] = option_value_json(option);
  return values;
}

void apply_option_values(const Json& values, const std::vector<Option>& options) {
  const JsonField field(values, "options");
  for (const std::string& name : field.keys())
    apply_option_value(values.at(name), find_option(options, name));
}

Json option_schema_json(const std::vector<Option>& options) {
  Json schema = Json::array();
  for (const Option& option : options) {
    const Option::Field& field = option.field;
    const bool optional_int = std::holds_alternative<std::optional<int>*>(field);
    const bool optional = optional_int || std::holds_alternative<std::optional<double>*>(field);
    const char* type = std::holds_alternative<bool*>(field)                  ? "boolean"
                       : std::holds_alternative<std::string*>(field)         ? "string"
                       : optional_int || std::holds_alternative<int*>(field) ? "integer"
                                                                             : "number";
    schema.push_back({{"name", option.name},
                      {"type", type},
                      {"value", option_value_json(option)},
                      {"help", option.help},
                      {"unit", option.unit},
                      {"min", brief_number(option.low)},
                      {"max", brief_number(option.high)},
                      {"choices", option.choices},
                      {"optional", optional},
                      {"group", option.group},
                      {"expert", option.expert}});
  }
  return schema;
}

}  // namespace pathloom
