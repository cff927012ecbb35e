// The server: the page, the API and its WebSockets on one port, over a store and a queue of jobs.
#pragma once

#include <functional>

#include "server/service/settings.h"

namespace pathloom::service {

// Calls `on_ready` with the owner's URL once requests are taken, and serves until `should_stop` holds.
// Throws InputError if it cannot start. Jobs run in this same program: see jobs/job_main.h.
void serve(const Settings& settings, const std::function<void(const std::string& url)>& on_ready,
           const std::function<bool()>& should_stop);

}  // namespace pathloom::service
