#include <iostream>
#include <memory>

#include "server/cli/command.h"
#include "server/service/jobs/job_main.h"
#include "server/service/service.h"
#include "server/service/workers/worker.h"

namespace pathloom {

Command serve_command() {
  const auto settings = std::make_shared<service::Settings>();
  const auto run = [settings] {
    service::serve(
        *settings, [](const std::string& url) { std::cout << url << '\n'
                                                          << std::flush; }, interrupted);
    return kExitDone;
  };
  return {"serve", "Serve the page and the API, and print the URL to open", {}, bind_options(*settings), run};
}

Command worker_command() {
  const auto settings = std::make_shared<service::WorkerSettings>();
  const auto run = [settings] {
    service::work(*settings, interrupted);
    return kExitDone;
  };
  return {
      "worker", "Do the planning of servers and commands that use --nats", {}, bind_options(*settings), run};
}

Command run_job_command() {
  return {.name = service::kJobCommand, .run = [] { return service::job_main({make_plan, refine_plan}); }};
}

}  // namespace pathloom
