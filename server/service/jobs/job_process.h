// Runs a job in a process of its own, so that a crash or a runaway fails that job alone.
#pragma once

#include <sys/types.h>

#include "server/service/jobs/live_job.h"
#include "server/service/settings.h"
#include "server/service/store/store.h"

namespace pathloom::service {

// Relays the job's reports to `job` until it ends, is cancelled or passes a limit. Once `abandon` is set,
// it kills the process and returns nothing.
std::optional<JobOutcome> run_job_process(const JobInput& input, LiveJob& job, const Settings& settings,
                                          const std::atomic<bool>& abandon);

// 0 if there is no such process.
std::int64_t resident_bytes(pid_t process);

}  // namespace pathloom::service
