// The frame JSON of the robotic-extrusion benchmark: node_list, element_list and material_properties.
#include "common/formats/json_field.h"
#include "common/formats/shape_readers.h"
#include "common/formats/text_input.h"
#include "common/model/units.h"

namespace pathloom {
namespace {

constexpr double kGravityMS2 = 9.81;

// A material property in the first of `units`, each of which comes with its size in that one.
double material_property(const JsonField& material, const std::string& key,
                         std::initializer_list<std::pair<std::string_view, double>> units) {
  const double value = material[key].positive();
  if (!material.has(key + "_unit")) return value;
  const JsonField stated = material[key + "_unit"];
  std::string unit = lower_case(stated.text());
  std::erase(unit, '^');
  for (const auto& [name, factor] : units) {
    if (unit == name) return value * factor;
  }
  stated.refuse("is " + in_quotes(stated.text()) + ", which is not a known unit");
}

StrutMaterial read_frame_material(const JsonField& material) {
  const auto modulus_mpa = [&](const char* key) {
    return 10 *
           material_property(material, key, {{"kn/cm2", 1}, {"kn/m2", 1e-4}, {"mpa", 0.1}, {"gpa", 100}});
  };
  const double area_cm2 = material_property(
      material, "cross_sec_area",
      {{"centimeter2", 1}, {"cm2", 1}, {"millimeter2", 0.01}, {"mm2", 0.01}, {"meter2", 1e4}, {"m2", 1e4}});
  const double weight_kn_m3 =
      material_property(material, "density", {{"kn/m3", 1}, {"kg/m3", kGravityMS2 / 1000}});
  return {20 * std::sqrt(area_cm2 / kPi), modulus_mpa("youngs_modulus"), modulus_mpa("shear_modulus"),
          weight_kn_m3 * 1000 / kGravityMS2};
}

}  // namespace

Shape read_frame_json(std::string_view bytes) {
  const Json document = parse_json(bytes);
  const JsonField frame(document);
  if (!frame.has("node_list")) frame.refuse("is no Pathloom plan or model, nor a frame with a 'node_list'");
  Shape shape;
  const JsonField nodes = frame["node_list"], elements = frame["element_list"];
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const JsonField node = nodes.item(i), point = node["point"];
    if (node.has("node_id") && node["node_id"].number() != static_cast<double>(i)) {
      node["node_id"].refuse("must be " + std::to_string(i) + ", the node's place in the list");
    }
    const NodeId id = shape.add_point({point["X"].number(), point["Y"].number(), point["Z"].number()});
    if (node.has("is_grounded") && node["is_grounded"].flag()) shape.grounded.push_back(id);
  }
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const JsonField field = elements.item(i)["end_node_ids"];
    const std::vector<int> ends = field.indices(shape.points.size());
    if (ends.size() != 2) field.refuse("must name 2 nodes");
    shape.add_line(ends[0], ends[1]);
  }
  if (frame.has("material_properties")) shape.material = read_frame_material(frame["material_properties"]);
  if (frame.has("unit")) {
    shape.unit_mm = millimetres_in(lower_case(frame["unit"].text()));
    if (!shape.unit_mm)
      frame["unit"].refuse("is " + in_quotes(frame["unit"].text()) + ", which is not a known unit");
  }
  if (shape.grounded.empty()) {
    shape.warnings.emplace_back("the frame grounds no node, so those within 1 mm of the lowest are fixed");
  }
  return shape;
}

}  // namespace pathloom
