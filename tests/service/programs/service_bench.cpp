// The API's latency and the server's memory while 200 WebSockets watch a DQN job, one of them stalled.
// Run it from the project's root: service_bench [SECONDS]
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <list>
#include <thread>

#include "server/system/clock.h"
#include "tests/service/support/test_server.h"

namespace pathloom::service {
namespace {

constexpr int kWatchers = 200, kRounds = 6;

class Audience {
 public:
  Audience(const TestServer& server, const std::string& job) : stalled_(server.watch(job)) {
    for (int i = 1; i < kWatchers; ++i) {
      threads_.emplace_back([this, socket = server.watch(job)](const std::stop_token& stop) mutable {
        try {
          while (!stop.stop_requested() && socket.read_message()) ++messages;
        } catch (const Disconnected&) {
          std::fputs("a watcher was dropped\n", stderr);
        }
      });
    }
  }
  ~Audience() {
    for (std::jthread& thread : threads_) thread.request_stop();
  }

  std::atomic<long> messages = 0;

 private:
  Socket stalled_;
  std::list<std::jthread> threads_;
};

// Sorted, of a mix of reads and a write that goes to the disk, on one connection.
std::vector<double> measure_latencies_ms(const TestServer& server, const std::string& job, double seconds) {
  const Words requests = {server.request("GET", "/api/jobs/" + job), server.request("GET", "/api/jobs"),
                          server.request("GET", "/api/plans"),
                          server.request("POST", "/api/models", triangle_json("triangle"))};
  Socket socket(server.port);
  std::vector<double> latencies_ms;
  for (const double end_s = steady_s() + seconds; steady_s() < end_s; usleep(10000)) {
    const double start_s = steady_s();
    socket.send(requests[latencies_ms.size() % requests.size()]);
    if (const Reply reply = socket.read_reply(); reply.status >= 400) throw std::runtime_error(reply.body);
    latencies_ms.push_back((steady_s() - start_s) * 1e3);
  }
  std::sort(latencies_ms.begin(), latencies_ms.end());
  return latencies_ms;
}

void run_benchmark(double seconds) {
  const TestServer server({}, Program::kPathloom);
  const std::string model = server.call("POST", "/api/models?example=wheel&size=30").id();
  const std::string job =
      server.post("/api/jobs", {{"model", model}, {"options", {{"planner", "dqn"}}}}).id();
  Audience audience(server, job);

  std::puts("time_s  watchers  messages  requests  p50_ms  p99_ms  max_ms  server_mib");
  for (int round = 1; round <= kRounds; ++round) {
    const std::vector<double> ms = measure_latencies_ms(server, job, seconds / kRounds);
    if (server.get("/api/jobs/" + job).json().at("state") != "running") {
      throw std::runtime_error("the job ended first; measure for fewer seconds");
    }
    std::printf("%6.0f  %8.0f  %8ld  %8zu  %6.1f  %6.1f  %6.1f  %10.1f\n", round * seconds / kRounds,
                server.metric("pathloom_watchers"), audience.messages.exchange(0), ms.size(),
                ms[ms.size() / 2], ms[ms.size() * 99 / 100], ms.back(),
                server.metric("process_resident_memory_bytes") / (1 << 20));
  }
}

}  // namespace
}  // namespace pathloom::service

int main(int argc, char** argv) {
  try {
    pathloom::service::run_benchmark(argc > 1 ? std::stod(argv[1]) : 30);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "service_bench: %s\n", error.what());
    return 1;
  }
}
