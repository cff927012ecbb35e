#include "server/bench/benchmarks.h"
#include "server/bench/timed_networks.h"
#include "server/learning/dqn.h"

namespace pathloom {
namespace {

constexpr int kComparedSteps = 12;

}  // namespace

void bench_network(const BenchContext& context) {
  for (const Model& model : models_or_examples(context, {"vase", "wheel", "gear"}, 1)) {
    const Problem problem = make_problem(model, context.options);
    TimedNetworks tandem({"torch", "tuned"});
    const auto tuned = make_network("tuned");
    PriorLibrary priors(problem.options.learning.prior_count);
    DqnChooser compared(problem, tandem, priors, problem.options.seed),
        alone(problem, *tuned, priors, problem.options.seed);
    Stopwatch compared_time, all_time;
    double compared_steps = 0, steps = 0;
    const auto choose = [&](ProcessState& process, const std::vector<Move>& legal, StepReport& report) {
      poll_bench(context);
      if (process.fraction_done() * kComparedSteps <= compared_steps) return alone(process, legal, report);
      compared_time.time([&] { compared(process, legal, report); });
      ++compared_steps;
    };
    const auto process = start_process(problem, problem.options.seed);
    all_time.time([&] { plan_step_by_step(*process, choose, [&](const StepReport&) { ++steps; }); });
    const double tuned_s = compared_time.seconds() - tandem.seconds(0);
    const double torch_s = compared_time.seconds() - tandem.seconds(1);
    context.on_row({model.name,
                    problem.options.process,
                    {{"tuned_step_ms", 1e3 * tuned_s / compared_steps},
                     {"torch_step_ms", 1e3 * torch_s / compared_steps},
                     {"step_speed_up", torch_s / tuned_s},
                     {"network_speed_up", tandem.seconds(0) / tandem.seconds(1)},
                     {"whole_plan_step_ms",
                      1e3 * (all_time.seconds() - compared_time.seconds()) / (steps - compared_steps)}}});
  }
}

}  // namespace pathloom
