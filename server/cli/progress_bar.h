// Progress and time left on standard error: a bar on a terminal, and a line now and then elsewhere.
#pragma once

#include <chrono>

#include "server/planning/planner.h"

namespace pathloom {

class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  // The given hooks, made to show progress here and to stop on Ctrl-C.
  PlanHooks hooks(PlanHooks given = {});
  double elapsed_s() const;

 private:
  void show(const Progress& progress);

  bool on_terminal_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::string stage_;
  double stage_began_s_ = 0, shown_s_ = 0;
};

}  // namespace pathloom
