#include "server/planning/stages/stage_runner.h"

#include <numeric>

#include "server/planning/stages/start_task.h"
#include "server/system/parallel.h"

namespace pathloom {

StageRunner::StageRunner(PlanningRun& run, const Toolpath& given)
    : run_(run), write_after_s_(steady_s() + checkpoint_period_s()) {
  const PlanHooks& hooks = run.hooks();
  if (!hooks.on_checkpoint && hooks.resume_from.empty()) return;
  checkpoint_.fingerprint =
      run_fingerprint(run.model(), run.problem().options, hooks.priors ? *hooks.priors : "", given);
  if (hooks.resume_from.empty()) return;
  checkpoint_ = read_checkpoint(hooks.resume_from, checkpoint_.fingerprint);
  run.add_time_spent(checkpoint_.spent_s);
}

std::optional<Candidate> StageRunner::run(const StageSpec& spec) {
  stage_name_ = spec.name();
  // What a checkpoint holds comes first, so that a stop does not lose it.
  if (++stage_index_ == checkpoint_.stages.size()) checkpoint_.stages.emplace_back();
  if (record().best) run_.offer(*record().best);
  run_.report_progress(stage_name_, 0);
  const std::unique_ptr<Stage> stage = make_stage(run_, spec);
  stage->offer_stopgap();
  const std::vector<int> starts = begin_stage(stage->starts());
  if (!run_.hooks().dispatch) {
    run_on_threads(*stage, starts);
  } else if (!starts.empty()) {
    run_on_workers(spec, starts);
  }
  if (run_.hooks().priors && !record().priors.empty()) *run_.hooks().priors = record().priors;
  return record().best;
}

// Returns the starts that are still to run.
std::vector<int> StageRunner::begin_stage(int starts) {
  record().done.resize(starts);
  fractions_.assign(record().done.begin(), record().done.end());
  std::vector<int> left;
  for (int start = 0; start < starts; ++start) {
    if (!record().done[start]) left.push_back(start);
  }
  return left;
}

void StageRunner::run_on_threads(const Stage& stage, const std::vector<int>& starts) {
  parallel_for(static_cast<int>(starts.size()), run_.problem().options.threads, [&](int i) {
    const int index = starts[i];
    Start start(index, saved_state(index), checkpoint_period_s(),
                [&](StartNews news) { take_any(index, std::move(news)); });
    stage.run(start);
    finish(index);
  });
}

void StageRunner::run_on_workers(const StageSpec& spec, const std::vector<int>& starts) {
  bool heard = false;
  Tasks tasks{.count = static_cast<int>(starts.size())};
  tasks.input = [&](int i) {
    return start_task(run_, spec, starts[i], saved_state(starts[i]), checkpoint_period_s());
  };
  tasks.on_message = [&](int i, std::string_view message) {
    heard = true;
    for (StartNews& news : read_start_news(message)) take_any(starts[i], std::move(news));
  };
  tasks.on_done = [&](int i) { finish(starts[i]); };
  tasks.poll = [&] { heard ? run_.poll() : run_.report_progress(kWaitingForWorker, 0); };
  run_.hooks().dispatch(tasks);
}

double StageRunner::checkpoint_period_s() const {
  return run_.hooks().on_checkpoint ? run_.hooks().checkpoint_period_s : HUGE_VAL;
}

std::string StageRunner::saved_state(int start) {
  const std::lock_guard lock(mutex_);
  const auto state = record().states.find(start);
  return state == record().states.end() ? "" : state->second;
}

void StageRunner::take_any(int start, StartNews news) {
  std::visit([&](auto& each) { take(start, std::move(each)); }, news);
}

void StageRunner::take(int start, StartProgress progress) {
  const std::lock_guard lock(mutex_);
  write_checkpoint_if_due();
  fractions_[start] = std::clamp(progress.fraction, fractions_[start], 1.0);
  run_.report_progress(stage_name_, std::reduce(fractions_.begin(), fractions_.end()) / fractions_.size());
}

void StageRunner::take(int /*start*/, const StepReport& step) { run_.report_step(step); }

void StageRunner::take(int /*start*/, HeldPlan held) {
  run_.hold(std::move(held.candidate), held.estimated_cost);
}

void StageRunner::take(int /*start*/, OfferedPlan offered) {
  const auto is_best = [&](double cost) {
    return !record().best || std::pair(cost, offered.candidate.precedence) <
                                 std::pair(record().best_cost, record().best->precedence);
  };
  std::unique_lock lock(mutex_);
  // A worker's word is enough to discard a plan, but not to keep one.
  if (offered.cost && !is_best(*offered.cost)) return;
  lock.unlock();
  const Assessment assessment = run_.offer(offered.candidate);
  lock.lock();
  if (!assessment.valid() || !is_best(assessment.cost)) return;
  record().best = std::move(offered.candidate);
  record().best_cost = assessment.cost;
}

void StageRunner::take(int /*start*/, LearnedPriors priors) {
  const std::lock_guard lock(mutex_);
  record().priors = std::move(priors.bytes);
}

void StageRunner::take(int start, StartState state) {
  const std::lock_guard lock(mutex_);
  record().states[start] = std::move(state.bytes);
  unwritten_ = true;
  write_checkpoint_if_due();
}

void StageRunner::finish(int start) {
  const std::lock_guard lock(mutex_);
  record().done[start] = true;
  record().states.erase(start);
  fractions_[start] = 1;
  unwritten_ = true;
  write_checkpoint_if_due();
}

// The caller holds the mutex. However many starts save their states, at most two writes fall in a period.
void StageRunner::write_checkpoint_if_due() {
  if (!unwritten_ || steady_s() < write_after_s_) return;
  checkpoint_.spent_s = run_.time_spent_s();
  run_.report_checkpoint(write_checkpoint(checkpoint_));
  unwritten_ = false;
  write_after_s_ = steady_s() + checkpoint_period_s() / 2;
}

}  // namespace pathloom
