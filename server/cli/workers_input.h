// --nats, for the commands that plan.
#pragma once

#include "server/service/workers/broker.h"
#include "server/service/workers/task_owner.h"

namespace pathloom {

struct WorkersInput {
  std::string url;

  Option bind() {
    return service::nats_option(url, "Have `pathloom worker`s do the work, through this NATS broker");
  }
  // Empty without --nats. Throws InputError if the broker does not answer.
  Dispatch connect() const {
    if (url.empty()) return {};
    service::check_broker(url);
    return service::dispatch_through(url);
  }
};

}  // namespace pathloom
