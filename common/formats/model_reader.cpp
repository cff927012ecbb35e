#include "common/formats/model_reader.h"

#include "common/formats/node_table_reader.h"
#include "common/formats/plan_json.h"
#include "common/formats/shape_readers.h"
#include "common/formats/text_input.h"
#include "common/model/clean_up.h"
#include "common/model/limits.h"

namespace pathloom {
namespace {

std::string base_name(const std::string& path) { return path.substr(path.find_last_of("/\\") + 1); }

std::string extension_of(const std::string& path) {
  const std::string name = base_name(path);
  return lower_case(name.substr(std::min(name.rfind('.'), name.size())));
}

bool is_table(const std::string& path) {
  const std::string extension = extension_of(path);
  return extension == ".txt" || extension == ".csv" || extension == ".tsv";
}

// "NodeBunny.txt" and "EdgeBunny.txt" are both "Bunny".
std::string model_name(const std::string& path) {
  std::string name = base_name(path);
  name.resize(name.size() - extension_of(path).size());
  if (is_table(path) && name.size() > 5 && (name.starts_with("Node") || name.starts_with("Edge")))
    name.erase(0, 4);
  return printable(name);
}

}  // namespace

std::vector<Option> bind_options(ImportOptions& o) {
  std::vector<Option> options{
      {"node-columns", &o.node_columns, "What a node table's columns hold, as in id,x,y,z,skip"},
      {"edge-columns", &o.edge_columns, "What an edge table's columns hold, as in skip,from,to"},
      {"index-base", &o.index_base, "Whether an edge table counts nodes from 0 or from 1", "", 0, 1},
      {.name = "decimal",
       .field = &o.decimal,
       .help = "A table's decimal mark",
       .choices = {"auto", "point", "comma"}},
  };
  for (Option& option : options) option.group = "import";
  return options;
}

std::vector<std::string> readable_extensions() { return {".txt", ".csv", ".tsv", ".obj", ".json"}; }

LoadedModel read_model(const std::vector<NamedBytes>& files, const ImportOptions& options) {
  const bool tables = std::all_of(files.begin(), files.end(), [](const auto& f) { return is_table(f.name); });
  if (files.empty() || files.size() > (tables ? 2 : 1)) {
    throw InputError("a model is one file, or a table of nodes and a table of edges");
  }
  const NamedBytes& file = files[0];
  const std::string extension = extension_of(file.name);
  if (extension == ".json" && decode_text(file.bytes).find("\"pathloom-") != std::string::npos) {
    return {in_file(file.name, [&] { return read_model_json(file.bytes); })};
  }
  Shape shape = tables ? read_node_tables(files, options) : in_file(file.name, [&] {
    if (extension == ".obj") return read_obj(file.bytes);
    if (extension == ".json") return read_frame_json(file.bytes);
    throw InputError("this kind of file cannot be read; use .txt, .csv, .obj or .json");
  });
  if (shape.points.empty()) throw InputError(printable(file.name) + ": there are no points in the file");
  for (Vec3& point : shape.points) point = point * shape.unit_mm.value_or(1);
  LoadedModel loaded{{}, shape.warnings};
  loaded.model = to_model(std::move(shape), loaded.warnings);
  loaded.model.name = model_name(file.name);
  if (!loaded.model.edges.empty()) report_connectivity(loaded.model, loaded.warnings);
  return loaded;
}

std::string companion_name(const std::string& file_name) {
  if (!is_table(file_name)) return "";
  const std::size_t start = file_name.size() - base_name(file_name).size();
  std::string companion;
  std::size_t earliest = std::string::npos;
  for (const auto& pair : {std::array{"Node", "Edge"}, {"node", "edge"}, {"NODE", "EDGE"}}) {
    for (const int side : {0, 1}) {
      const std::size_t at = file_name.find(pair[side], start);
      if (at >= earliest) continue;
      earliest = at;
      companion = std::string(file_name).replace(at, 4, pair[1 - side]);
    }
  }
  return companion;
}

}  // namespace pathloom
