// Turns the bytes of a user's files into a clean model.
#pragma once

#include <string>
#include <vector>

#include "common/model/model.h"
#include "common/options/option.h"

namespace pathloom {

struct NamedBytes {
  std::string name;  // picks the format, and appears in messages
  std::string bytes;
};

struct ImportOptions {
  std::string process = "auto";  // copied from the plan's options: it decides what a mesh or outline becomes

  // For tables that could be read in two ways.
  std::string node_columns, edge_columns;
  std::string decimal = "auto";
  std::optional<int> index_base;
};

// The options, pointing into `options`, in the group "import".
std::vector<Option> bind_options(ImportOptions& options);

struct LoadedModel {
  Model model;
  std::vector<std::string> warnings;  // what clean-up did, and what looks wrong
};

// `files` is one model file, or a node table and its edge table in either order. A plan yields its model.
// Throws InputError with the file's name, the line and the cause.
LoadedModel read_model(const std::vector<NamedBytes>& files, const ImportOptions& options = {});

// What read_model takes, in lower case and with the dot: ".obj".
std::vector<std::string> readable_extensions();

// The other half of a Node/Edge pair ("EdgeBunny.txt" for "NodeBunny.txt", and back), or "".
std::string companion_name(const std::string& file_name);

}  // namespace pathloom
