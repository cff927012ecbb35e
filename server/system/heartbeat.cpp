#include "server/system/heartbeat.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "server/system/clock.h"
#include "server/system/descriptor.h"
#include "server/system/files.h"

namespace pathloom {

Heartbeat::Heartbeat(std::string path) : path_(std::move(path)) {
  if (!path_.empty()) check_writable(path_);
}

void Heartbeat::beat() {
  if (path_.empty() || steady_s() < due_s_) return;
  due_s_ = steady_s() + 1;
  const Descriptor file(open(path_.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
  futimens(file.get(), nullptr);
}

}  // namespace pathloom
