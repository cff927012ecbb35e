// The side that wants tasks done: it queues them, serves their input and gathers their results.
#pragma once

#include "server/planning/tasks.h"

namespace pathloom::service {

// It waits out a broker that is down, and a queue without workers, until the tasks' `poll` throws.
Dispatch dispatch_through(const std::string& nats_url);

}  // namespace pathloom::service
