#include "server/service/jobs/job_run.h"

#include "common/model/text.h"
#include "server/service/jobs/child_process.h"
#include "server/service/jobs/job_error.h"
#include "server/system/clock.h"

namespace pathloom::service {
namespace {

// Turns a job's frames into changes of its live state, and keeps what its outcome needs.
class Relay {
 public:
  explicit Relay(LiveJob& job) : job_(job) {}

  void take(Frame frame) {
    switch (frame.kind) {
      case FrameKind::kStage:
        stage_ = std::move(frame.bytes);
        break;
      case FrameKind::kFraction:
        fraction_ = items_of<double>(frame.bytes).at(0);
        show_progress();
        break;
      case FrameKind::kNewPath:
        job_.begin_path();
        break;
      case FrameKind::kSteps:
        job_.add_steps(items_of<PathStep>(frame.bytes));
        break;
      case FrameKind::kDecision:
        job_.set_decision(std::move(frame.bytes));
        break;
      case FrameKind::kSummary:
        summary_json_ = std::move(frame.bytes);
        break;
      case FrameKind::kPlan:
        job_.set_best({summary_json_, std::move(frame.bytes)});
        break;
      case FrameKind::kPriors:
        priors_ = std::move(frame.bytes);
        break;
      case FrameKind::kError:
        error_json_ = std::move(frame.bytes);
        break;
      default:
        throw std::runtime_error("the job's process sent a damaged report");
    }
  }

  // Keeps the elapsed time moving while the planner is silent.
  void tick() {
    if (steady_s() - shown_s_ >= 1) show_progress();
  }

  JobOutcome outcome(const std::string& overriding_error_json) const {
    const std::string& error_json = overriding_error_json.empty() ? error_json_ : overriding_error_json;
    const auto best = job_.best();
    return {error_json.empty() ? "done" : "failed", best ? *best : PlanText(), error_json, priors_};
  }

 private:
  void show_progress() {
    job_.set_progress(stage_, fraction_);
    shown_s_ = steady_s();
  }

  LiveJob& job_;
  std::string stage_ = "starting", summary_json_, priors_, error_json_;
  double fraction_ = 0, shown_s_ = steady_s();
};

std::string ending_error_text(const Ending& ending, const Settings& settings) {
  switch (ending.kind) {
    case Ending::Kind::kOutOfMemory:
      return job_error_text("out_of_memory",
                            strprintf("the job needed more than the server's limit of %d MiB (--job-memory)",
                                      settings.job_memory_mb));
    case Ending::Kind::kOverdue:
      return job_error_text(
          "time_limit",
          strprintf("the job ran past the server's limit of %g s (--job-time)", settings.job_time_s));
    case Ending::Kind::kCrashed:
      return job_error_text("crashed", "the job's process " + ending.crash);
    default:
      return "";
  }
}

}  // namespace

std::optional<JobOutcome> run_job(const JobInput& input, LiveJob& job, const Settings& settings,
                                  const std::atomic<bool>& abandon,
                                  const std::function<void(const std::string&)>& on_checkpoint) {
  const std::string task =
      encode_frame(FrameKind::kModel, input.model_json) +
      encode_frame(FrameKind::kPlanToRefine, input.plan_json) +
      encode_frame(FrameKind::kOptions, input.options_json) +
      encode_frame(FrameKind::kBroker, settings.nats) +
      encode_frame(FrameKind::kCheckpointPeriod, bytes_of(&settings.checkpoint_period_s)) +
      encode_frame(FrameKind::kCheckpoint, input.checkpoint) + encode_frame(FrameKind::kRun, input.priors);
  Relay relay(job);
  Supervision supervision{settings.job_memory_mb, settings.job_time_s, settings.stop_grace_s};
  supervision.on_frame = [&](Frame frame) {
    if (frame.kind == FrameKind::kCheckpoint) return on_checkpoint(frame.bytes);
    relay.take(std::move(frame));
  };
  supervision.should_stop = [&] {
    relay.tick();
    return job.cancelling.load();
  };
  supervision.should_abandon = [&] { return abandon.load(); };
  const Ending ending = run_child_process(task, supervision);
  if (ending.kind == Ending::Kind::kAbandoned) return std::nullopt;
  return relay.outcome(ending_error_text(ending, settings));
}

}  // namespace pathloom::service
