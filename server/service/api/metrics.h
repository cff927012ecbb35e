// Counts of requests, in Prometheus's text format.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>

namespace pathloom::service {

// The two comment lines that open a metric.
std::string metric_heading(const char* name, const char* type, const char* help);

class RequestMetrics {
 public:
  // `route` is one of ours, never a caller's text.
  void count(const std::string& route, int status, double seconds);
  std::string text() const;

 private:
  static constexpr std::array kBoundsS = {0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10.0};

  struct RouteCounts {
    std::map<int, std::int64_t> by_status;
    std::array<std::int64_t, kBoundsS.size()> within_bound{};
    std::int64_t total = 0;
    double total_s = 0;
  };

  mutable std::mutex mutex_;
  std::map<std::string, RouteCounts> routes_;
};

}  // namespace pathloom::service
