// `pathloom worker`: takes tasks from the queue, and runs each in a process of its own.
#pragma once

#include <functional>

#include "common/options/option.h"

namespace pathloom::service {

struct WorkerSettings {
  std::string nats;
  std::optional<int> threads;
  int task_memory_mb = 4096;
  std::string heartbeat, log = "info";
};

// The options, pointing into `settings`.
std::vector<Option> bind_options(WorkerSettings& settings);

// Works until `should_stop` holds, and then hands its tasks back. Throws InputError if it cannot start.
// Tasks run in this same program: see jobs/job_main.h.
void work(const WorkerSettings& settings, const std::function<bool()>& should_stop);

}  // namespace pathloom::service
