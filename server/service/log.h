// The server's log: one JSON object a line, on standard error.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "common/options/option.h"

namespace pathloom::service {

enum class Level { kError, kInfo, kDebug };

Option log_option(std::string& level);
// Takes "error", "info" or "debug".
void set_log_level(std::string_view name);

using LogField = std::pair<const char*, std::variant<std::string, int, double>>;

// Drops the line, rather than wait, if nobody is reading the log.
void log_event(Level level, const char* event, std::initializer_list<LogField> fields = {});

}  // namespace pathloom::service
