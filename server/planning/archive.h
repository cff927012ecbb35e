// Planners' values as bytes, exactly, for checkpoints and for workers.
#pragma once

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "common/model/random.h"
#include "server/planning/stages/stage.h"

namespace pathloom {

// Raise it with any change to what is packed, or to what a planner makes of a seed. Checkpoints and tasks of
// another revision are refused.
inline constexpr int kPlanningRevision = 8;

using Packer = cereal::PortableBinaryOutputArchive;
using Unpacker = cereal::PortableBinaryInputArchive;

template <typename... Values>
std::string pack(const Values&... values) {
  std::ostringstream bytes;
  Packer{bytes}(values...);
  return std::move(bytes).str();
}

// Reads the first values that were packed. Throws std::runtime_error if the bytes run out.
template <typename... Values>
void unpack(std::string_view bytes, Values&... values) {
  std::istringstream stream{std::string(bytes)};
  Unpacker{stream}(values...);
}

void serialize(auto& archive, Vec3& v) { archive(v.x, v.y, v.z); }
void serialize(auto& archive, Edge& edge) { archive(edge.a, edge.b); }
void serialize(auto& archive, Move& move) { archive(move.from, move.to, move.edge); }
void serialize(auto& archive, Stroke& stroke) { archive(stroke.nodes, stroke.axes); }
void serialize(auto& archive, Figure& figure) { archive(figure.name, figure.value); }
void serialize(auto& archive, StrutMaterial& m) {
  archive(m.diameter_mm, m.young_mpa, m.shear_mpa, m.density_kg_m3);
}
void serialize(auto& archive, Model& m) {
  archive(m.name, m.nodes, m.edges, m.triangles, m.grounded, m.material);
}
void serialize(auto& archive, Candidate& c) {
  archive(c.strokes, c.planner, c.statistics, c.optimal, c.notes, c.precedence);
}

void save(auto& archive, const Random& random) { archive(random.state()); }
void load(auto& archive, Random& random) {
  std::uint64_t state = 0;
  archive(state);
  random = Random(state);
}

void save(auto& archive, const PlanOptions& options) {
  PlanOptions copy = options;
  std::map<std::string, std::string> texts;
  for (const Option& option : bind_options(copy)) texts[option.name] = option.text();
  archive(texts);
}
void load(auto& archive, PlanOptions& options) {
  std::map<std::string, std::string> texts;
  archive(texts);
  const std::vector<Option> bound = bind_options(options);
  for (const auto& [name, text] : texts) find_option(bound, name).set(text);
}

}  // namespace pathloom
