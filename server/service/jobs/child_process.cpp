#include "server/service/jobs/child_process.h"

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <system_error>

#include "common/model/text.h"
#include "server/service/jobs/job_main.h"
#include "server/system/clock.h"
#include "server/system/descriptor.h"

namespace pathloom::service {
namespace {

constexpr int kWatchPeriodMs = 20;

// This program, started again with a socket as its standard input.
class ChildProcess {
 public:
  ChildProcess() {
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
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() {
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
    throw std::system_error(error, std::generic_category(), "cannot start a process");
  }

  pid_t id_ = 0;
  Descriptor socket_;
};

std::string describe_crash(int wait_status) {
  if (!WIFSIGNALED(wait_status)) return strprintf("left with status %d", WEXITSTATUS(wait_status));
  const int signal = WTERMSIG(wait_status);
  return strprintf("was ended by signal %d (%s)%s", signal,
                   sigdescr_np(signal) ? sigdescr_np(signal) : "unknown",
                   signal == SIGKILL ? ", perhaps for lack of memory" : "");
}

}  // namespace

std::int64_t resident_bytes(pid_t process) {
  std::int64_t mapped_pages = 0, resident_pages = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

Ending run_child_process(std::string_view task, const Supervision& supervision) {
  ChildProcess process;
  FrameReader reader(process.socket());
  const double deadline_s = steady_s() + supervision.time_s;
  std::optional<double> kill_at_s;
  Ending ending;

  while (!kill_at_s || steady_s() < *kill_at_s) {
    if (supervision.should_abandon()) return {Ending::Kind::kAbandoned};
    pollfd ready = {process.socket(), static_cast<short>(task.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    poll(&ready, 1, kWatchPeriodMs);
    if (ready.revents & POLLOUT) {
      const ssize_t sent = send(process.socket(), task.data(), task.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
      if (sent > 0) task.remove_prefix(sent);
    }
    if (ready.revents & ~POLLOUT) {
      if (!reader.receive()) return {Ending::Kind::kCrashed, describe_crash(process.finish())};
      while (std::optional<Frame> frame = reader.next()) {
        if (frame->kind == FrameKind::kEnd) return ending;
        supervision.on_frame(std::move(*frame));
      }
    }

    // Resident memory, not an address-space limit: threads and LibTorch map far more than they touch.
    if (resident_bytes(process.id()) > std::int64_t{supervision.memory_mb} << 20)
      return {Ending::Kind::kOutOfMemory};
    const bool asked = supervision.should_stop(), overdue = steady_s() > deadline_s;
    if (!kill_at_s && (asked || overdue)) {
      if (overdue) ending.kind = Ending::Kind::kOverdue;
      task = {};
      shutdown(process.socket(), SHUT_WR);
      kill_at_s = steady_s() + supervision.stop_grace_s;
    }
  }
  return ending;
}

}  // namespace pathloom::service
