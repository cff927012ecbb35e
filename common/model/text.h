#pragma once

#include <string>

namespace pathloom {

// printf into a string; neither toolchain has std::format.
[[gnu::format(printf, 1, 2)]] std::string strprintf(const char* format, ...);

// "1 strut", "3 struts".
std::string counted(long long count, const std::string& noun);

}  // namespace pathloom
