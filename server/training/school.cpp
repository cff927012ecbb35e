#include "server/training/school.h"

#include <mutex>
#include <numeric>

#include "common/plan/assessment.h"
#include "common/process/registry.h"
#include "common/search/learned_planner.h"
#include "server/planning/registry.h"
#include "server/system/parallel.h"

namespace pathloom {
namespace {

constexpr int kExaminedModels = 96;
constexpr int kPlansExamined = 2;  // of each model
constexpr int kLeastLessons = 16;  // a few given models are repeated, so that all threads have work
constexpr int kMostDrawsForLesson = 50;

Lesson make_lesson(Model model, const PlanOptions& options) {
  auto problem = std::make_unique<Problem>(make_problem(model, options));
  std::unique_ptr<ProcessState> empty_print = start_process(*problem, options.seed);
  return {std::move(model), std::move(problem), std::move(empty_print)};
}

Lesson draw_lesson(PlanOptions options, Random random) {
  const auto practice_model = planning_of(options.process).practice_model;
  if (practice_model == nullptr)
    throw InputError(options.process + " generates no models, so name some to train on");
  if (const auto vary = planning_of(options.process).syllabus.vary_options) vary(random, options);
  for (int draws = 1;; ++draws) {
    try {
      return make_lesson(practice_model(random), options);
    } catch (const NoPlanError&) {
      if (draws == kMostDrawsForLesson) throw;
    }
  }
}

}  // namespace

double Lesson::cost_with(const ScoringNetwork& network, std::uint64_t seed) const {
  const std::unique_ptr<ProcessState> print = empty_print->copy_with_seed(seed);
  const Toolpath toolpath = plan_with_network(*print, network);
  const std::optional<double> estimate = print->cost_so_far();
  return estimate ? *estimate : assess(*problem, toolpath).cost;
}

School::School(const std::vector<Model>& models, const PlanOptions& options, const PlanHooks& hooks,
               bool is_linear)
    : options_(options), hooks_(hooks), is_linear_(is_linear), random_(options.seed) {
  const double share = std::min(std::sqrt(options.effort), 1.0);
  const std::size_t repeated = models.empty() ? 0 : models.size() * ((kLeastLessons - 1) / models.size() + 1);
  lessons_.resize(models.empty() ? std::lround(share * planning_of(options.process).syllabus.lessons)
                                 : repeated);
  examination_.resize(models.empty() ? std::lround(share * kExaminedModels) : repeated);
  report("preparing", 0);
  for (std::vector<Lesson>* set : {&lessons_, &examination_}) {
    // The examination is the same for every seed, so that runs can be compared.
    const std::uint64_t first_seed = set == &lessons_ ? random_.next() : 0;
    in_parallel(static_cast<int>(set->size()), [&](int i) {
      (*set)[i] = models.empty() ? draw_lesson(options, Random(Random(first_seed + i).next()))
                                 : make_lesson(models[i % models.size()], options);
    });
  }
}

int School::scaled(double count) const { return std::max(1, static_cast<int>(count * options_.effort)); }

void School::in_parallel(int count, const std::function<void(int)>& task) const {
  std::mutex one_at_a_time;
  parallel_for(count, options_.threads, [&](int i) {
    if (const std::scoped_lock lock(one_at_a_time); hooks_.should_stop && hooks_.should_stop())
      throw Cancelled();
    task(i);
  });
}

void School::report(const std::string& method, double fraction) const {
  if (hooks_.should_stop && hooks_.should_stop()) throw Cancelled();
  if (hooks_.on_progress) hooks_.on_progress({method, fraction});
}

void School::examine(const ScoringNetwork& network, const std::string& method, double plans) {
  std::vector<double> costs(examination_.size());
  in_parallel(static_cast<int>(costs.size()), [&](int i) {
    for (int plan = 0; plan < kPlansExamined; ++plan)
      costs[i] += examination_[i].cost_with(network, i + plan * costs.size()) / kPlansExamined;
  });
  const double cost = std::accumulate(costs.begin(), costs.end(), 0.0) / costs.size();
  if (result_.curve.empty() || cost < result_.cost) {
    result_.network = network;
    result_.cost = cost;
  }
  result_.curve.push_back({method, plans, cost});
}

}  // namespace pathloom
