// The time that a part of 40 different layers takes on one single-threaded worker, and on two.
#include <sys/wait.h>

#include <cstdio>

#include "server/system/clock.h"
#include "server/system/files.h"
#include "tests/service/support/test_cluster.h"

namespace pathloom::service {
namespace {

void compare_workers() {
  TestCluster cluster;
  write_file_atomically(cluster.folder / "part.obj", frustum_obj(3, 40));
  const auto time_part = [&](const std::string& output, const Words& flags) {
    Words words{"part", "part.obj", "--layer-height", "0.05", "--planner", "global", "-o", output};
    words.insert(words.end(), flags.begin(), flags.end());
    const double began_s = steady_s();
    Background& command = cluster.start(words);
    siginfo_t ending{};
    waitid(P_PID, command.process, &ending, WEXITED | WNOWAIT);  // `end` waits only a minute
    if (command.end() != 0) throw std::runtime_error(command.log());
    return steady_s() - began_s;
  };
  const double alone_s = time_part("alone.json", {"--threads", "1"});
  cluster.add_worker();
  const double one_s = time_part("one.json", {"--nats", cluster.url});
  cluster.add_worker();
  const double two_s = time_part("two.json", {"--nats", cluster.url});
  if (read_file(cluster.folder / "one.json") != read_file(cluster.folder / "two.json"))
    throw std::runtime_error("the plans differ");
  std::printf(
      "one thread, no broker  %.1f s\none worker             %.1f s\ntwo workers            %.1f s\nspeed-up "
      "              %.2f\n",
      alone_s, one_s, two_s, one_s / two_s);
}

}  // namespace
}  // namespace pathloom::service

int main() {
  try {
    pathloom::service::compare_workers();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "workers_bench: %s\n", error.what());
    return 1;
  }
}
