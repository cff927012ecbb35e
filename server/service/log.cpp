#include "server/service/log.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <mutex>
#include <nlohmann/json.hpp>

#include "server/service/json.h"
#include "server/system/clock.h"

namespace pathloom::service {
namespace {

constexpr std::array<std::string_view, 3> kLevelNames = {"error", "info", "debug"};
// Keeps a line within what a pipe takes in one write.
constexpr std::size_t kMostFieldBytes = 500;

std::atomic<Level> log_level = Level::kInfo;

}  // namespace

Option log_option(std::string& level) {
  return {.name = "log",
          .field = &level,
          .help = "What to log on standard error",
          .choices = {"error", "info", "debug"}};
}

void set_log_level(std::string_view name) {
  log_level =
      static_cast<Level>(std::find(kLevelNames.begin(), kLevelNames.end(), name) - kLevelNames.begin());
}

void log_event(Level level, const char* event, std::initializer_list<LogField> fields) {
  if (level > log_level) return;
  Json entry = {{"time", utc_now()}, {"level", kLevelNames[static_cast<int>(level)]}, {"event", event}};
  for (const LogField& field : fields) {
    if (const auto* text = std::get_if<std::string>(&field.second)) {
      if (!text->empty()) entry[field.first] = text->substr(0, kMostFieldBytes);
    } else {
      std::visit([&](const auto& number) { entry[field.first] = number; }, field.second);
    }
  }
  // ASCII only, so that no name can steer a terminal.
  const std::string line = entry.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';

  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  pollfd output = {STDERR_FILENO, POLLOUT, 0};
  if (poll(&output, 1, 0) == 1) std::ignore = write(STDERR_FILENO, line.data(), line.size());
}

}  // namespace pathloom::service
