#pragma once

#include <string>
#include <string_view>

namespace pathloom::service {

// `level` runs from 1, the fastest, to 9, the smallest.
std::string gzip(std::string_view bytes, int level);

}  // namespace pathloom::service
