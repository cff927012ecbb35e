#include "server/service/jobs/job_process.h"

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <fstream>
#include <system_error>

#include "common/model/text.h"
#include "server/service/clock.h"
#include "server/service/descriptor.h"
#include "server/service/jobs/job_main.h"
#include "server/service/json.h"

namespace pathloom::service {
namespace {

constexpr int kWatchPeriodMs = 20;

// This program, started again with a socket as its standard input.
class JobProcess {
 public:
  JobProcess() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail(errno);
    socket_ = Descriptor(ends[0]);
    const Descriptor far_end(ends[1]);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, far_end.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    // In a group of its own, Ctrl-C in the terminal reaches only the server, which keeps the job queued.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    std::string program = "pathloom", command = kJobCommand;
    const std::array<char*, 3> arguments = {program.data(), command.data(), nullptr};
    // By /proc, it is the same build even after an upgrade has replaced the file.
    const int error = posix_spawn(&id_, "/proc/self/exe", &files, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) fail(error);
  }
  JobProcess(const JobProcess&) = delete;
  JobProcess& operator=(const JobProcess&) = delete;
  ~JobProcess() {
    if (id_ > 0) finish();
  }

  pid_t id() const { return id_; }
  int socket() const { return socket_.get(); }

  // Kills it if it still runs, and returns its wait status.
  int finish() {
    kill(id_, SIGKILL);
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

 private:
  [[noreturn]] static void fail(int error) {
    throw std::system_error(error, std::generic_category(), "cannot start the job's process");
  }

  pid_t id_ = 0;
  Descriptor socket_;
};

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
      case FrameKind::kEnd:
        complete_ = true;
        break;
      default:
        throw std::runtime_error("the job's process sent a damaged report");
    }
  }

  // Keeps the elapsed time moving while the planner is silent.
  void tick() {
    if (steady_s() - shown_s_ >= 1) show_progress();
  }

  bool complete() const { return complete_; }

  JobOutcome outcome(const std::string& overriding_error_json = "") const {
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
  bool complete_ = false;
};

std::string crash_error_text(int wait_status) {
  if (!WIFSIGNALED(wait_status)) {
    return job_error_text("crashed",
                          strprintf("the job's process left with status %d", WEXITSTATUS(wait_status)));
  }
  const int signal = WTERMSIG(wait_status);
  return job_error_text("crashed", strprintf("the job's process was ended by signal %d (%s)%s", signal,
                                             sigdescr_np(signal) ? sigdescr_np(signal) : "unknown",
                                             signal == SIGKILL ? ", perhaps for lack of memory" : ""));
}

}  // namespace

std::int64_t resident_bytes(pid_t process) {
  std::int64_t mapped_pages = 0, resident_pages = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

std::optional<JobOutcome> run_job_process(const JobInput& input, LiveJob& job, const Settings& settings,
                                          const std::atomic<bool>& abandon) {
  const std::string task = encode_frame(FrameKind::kModel, input.model_json) +
                           encode_frame(FrameKind::kPlanToRefine, input.plan_json) +
                           encode_frame(FrameKind::kOptions, input.options_json) +
                           encode_frame(FrameKind::kRun, input.priors);
  std::string_view unsent = task;
  JobProcess process;
  FrameReader reader(process.socket());
  Relay relay(job);
  const double deadline_s = steady_s() + settings.job_time_s;
  std::optional<double> kill_at_s;
  std::string time_error_json;

  while (!relay.complete()) {
    if (abandon) return std::nullopt;
    pollfd ready = {process.socket(), static_cast<short>(unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    poll(&ready, 1, kWatchPeriodMs);
    if (ready.revents & POLLOUT) {
      const ssize_t sent = send(process.socket(), unsent.data(), unsent.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
      if (sent > 0) unsent.remove_prefix(sent);
    }
    if (ready.revents & ~POLLOUT) {
      if (!reader.receive()) return relay.outcome(crash_error_text(process.finish()));
      while (std::optional<Frame> frame = reader.next()) relay.take(std::move(*frame));
      if (relay.complete()) break;
    }
    relay.tick();

    // Resident memory, not an address-space limit: threads and LibTorch map far more than they touch.
    if (resident_bytes(process.id()) > std::int64_t{settings.job_memory_mb} << 20) {
      return relay.outcome(job_error_text(
          "out_of_memory", strprintf("the job needed more than the server's limit of %d MiB (--job-memory)",
                                     settings.job_memory_mb)));
    }
    const bool overdue = steady_s() > deadline_s;
    if (!kill_at_s && (overdue || job.cancelling)) {
      if (overdue) {
        time_error_json = job_error_text(
            "time_limit",
            strprintf("the job ran past the server's limit of %g s (--job-time)", settings.job_time_s));
      }
      unsent = {};
      shutdown(process.socket(), SHUT_WR);
      kill_at_s = steady_s() + settings.stop_grace_s;
    }
    if (kill_at_s && steady_s() > *kill_at_s) break;
  }
  return relay.outcome(time_error_json);
}

}  // namespace pathloom::service
