// Measurements of speed and quality. Times compare only within one run.
#pragma once

#include <array>
#include <ctime>

#include "server/planning/planner.h"

namespace pathloom {

struct BenchRow {
  std::string model, variant;
  Figures figures;
  std::string study;  // in that suite alone
};

struct BenchContext {
  std::vector<Model> models;  // if empty, each suite generates its own
  PlanOptions options;
  int seeds = 3;
  std::string only;  // the one study or process to run, or "" for all
  PlanHooks hooks;
  std::function<void(BenchRow)> on_row;
  std::function<void(const std::string& study, const std::string& svg)> on_plot;  // optional
};

// The tuned backend against LibTorch's, on the very same episodes.
void bench_network(const BenchContext& context);
// Where a DQN step's time goes, on generated models and on ones ten times as large.
void bench_steps(const BenchContext& context);
// Incremental FEA against a fresh sparse solve.
void bench_fea(const BenchContext& context);
// Time, memory and figures of the chosen planner.
void bench_planner(const BenchContext& context);
// The cost of its plans, and their processor time, over several seeds.
void bench_costs(const BenchContext& context);
// The mean cost of a network's plans over generated models that no training sees, over several seeds.
void bench_unseen(const BenchContext& context);
// The mean of two or more costs, and their standard deviation.
Figures cost_with_spread(const std::vector<double>& costs);
// As bench_planner for `global`, on generated models and on ones ten times as large.
void bench_scaling(const BenchContext& context);
// The same for the chosen planner, on solid lattices of 5,000 to 100,000 struts.
void bench_lattices(const BenchContext& context);
// The memory of a metal part of 50 layers and of 500, planning time over scan time, and a layer of a million
// cells.
void bench_part(const BenchContext& context);
// Whole fibre parts: `only` may be time, memory or stiffness.
void bench_composite(const BenchContext& context);
// The time to read a file, against one a tenth of its size.
void bench_reading(const BenchContext& context);
// The paper's studies of the learner, and the control without learning.
void bench_studies(const BenchContext& context);
std::vector<std::string> study_names();

struct LargeExample {
  const char* id;
  double size;  // gives 16,000 fibre edges, 200,000 cells or 40,000 struts

  std::string process() const;
};
inline constexpr std::array kLargeExamples{LargeExample{"wheel", 52}, LargeExample{"gear", 46},
                                           LargeExample{"vase", 82}};

class Stopwatch {
 public:
  explicit Stopwatch(clockid_t clock = CLOCK_MONOTONIC) : clock_(clock) {}

  // Runs `work`, and adds its time.
  template <typename Work>
  void time(Work work) {
    const double began_s = now_s();
    work();
    seconds_ += now_s() - began_s;
  }
  double seconds() const { return seconds_; }

 private:
  double now_s() const {
    timespec now{};
    clock_gettime(clock_, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
  }

  clockid_t clock_;
  double seconds_ = 0;
};

// The context's models, or else these examples at that size.
std::vector<Model> models_or_examples(const BenchContext& context, const std::vector<std::string>& ids,
                                      double size);
// Throws Cancelled if the user has said stop.
void poll_bench(const BenchContext& context);

}  // namespace pathloom
