// One start of a stage, as a worker's task.
#pragma once

#include "server/planning/stages/stage.h"

namespace pathloom {

std::string start_task(const PlanningRun& run, const StageSpec& spec, int start,
                       const std::string& saved_state, double checkpoint_period_s);
void run_start_task(std::string_view body, const SendMessage& send);
std::vector<StartNews> read_start_news(std::string_view message);

}  // namespace pathloom
