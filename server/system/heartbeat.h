// A file whose age tells a supervisor, such as a container's health check, that this process is well.
#pragma once

#include <atomic>
#include <string>

namespace pathloom {

class Heartbeat {
 public:
  // With no path it does nothing. Throws InputError if the file could not be made.
  explicit Heartbeat(std::string path);

  // Touches the file, at most once a second. Any thread may call.
  void beat();

 private:
  std::string path_;
  std::atomic<double> due_s_ = 0;
};

}  // namespace pathloom
