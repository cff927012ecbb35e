#include "server/bench/benchmarks.h"
#include "server/learning/dqn.h"

namespace pathloom {
namespace {

constexpr int kComparedSteps = 12;

// Hands every call to both backends and times each. The tuned one's answers steer the episodes.
class Tandem final : public QNetwork {
 public:
  Stopwatch tuned_time, torch_time;

  void begin(const State& first, const Weights& weights, double learning_rate) override {
    both([&](QNetwork& network) { network.begin(first, weights, learning_rate); });
  }
  void evaluate(Copy copy, const std::vector<Query>& queries, std::vector<float>& values) override {
    both([&](QNetwork& network) { network.evaluate(copy, queries, values); });
  }
  float train(const std::vector<Sample>& batch) override {
    float loss = 0;
    both([&](QNetwork& network) { loss = network.train(batch); });
    return loss;
  }
  void sync_target() override {
    both([](QNetwork& network) { network.sync_target(); });
  }
  void store_weights(Weights& weights) const override { tuned_->store_weights(weights); }
  void store_last_gradient(Weights& gradient) const override { tuned_->store_last_gradient(gradient); }

 private:
  template <typename Call>
  void both(Call call) {
    torch_time.time([&] { call(*torch_); });
    tuned_time.time([&] { call(*tuned_); });
  }

  std::unique_ptr<QNetwork> tuned_ = make_network("tuned"), torch_ = make_network("torch");
};

}  // namespace

void bench_network(const BenchContext& context) {
  for (const Model& model : models_or_examples(context, {"vase", "wheel", "gear"}, 1)) {
    const Problem problem = make_problem(model, context.options);
    Tandem tandem;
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
    const double tuned_s = compared_time.seconds() - tandem.torch_time.seconds();
    const double torch_s = compared_time.seconds() - tandem.tuned_time.seconds();
    context.on_row({model.name,
                    problem.options.process,
                    {{"tuned_step_ms", 1e3 * tuned_s / compared_steps},
                     {"torch_step_ms", 1e3 * torch_s / compared_steps},
                     {"step_speed_up", torch_s / tuned_s},
                     {"network_speed_up", tandem.torch_time.seconds() / tandem.tuned_time.seconds()},
                     {"whole_plan_step_ms",
                      1e3 * (all_time.seconds() - compared_time.seconds()) / (steps - compared_steps)}}});
  }
}

}  // namespace pathloom
