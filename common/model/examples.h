// Models made in code, so that a new user needs no file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/model/model.h"

namespace pathloom {

struct Example {
  std::string id;  // "example:<id>" stands for it on the command line
  std::string title, description;
  std::string process;
};

std::vector<Example> list_examples();

// `size` multiplies the count of edges or cells, roughly, at the same strut length or pitch.
// Throws InputError, listing the ids, for an unknown one.
Model make_example(std::string_view id, double size = 1);

}  // namespace pathloom
