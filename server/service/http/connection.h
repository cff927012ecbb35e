// One client's socket, with a bound on every wait and on every byte read.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <optional>
#include <string>
#include <string_view>

#include "server/system/descriptor.h"

namespace pathloom::service {

class Connection {
 public:
  enum class Fault { kNone, kClosed, kTooSlow, kTooLarge };

  Connection(Descriptor socket, std::string peer, double timeout_s)
      : socket_(std::move(socket)), peer_(std::move(peer)), timeout_s_(timeout_s) {}

  // Waits for a request's line and headers, and allows `read` just those. Returns nothing if the client
  // leaves or stays silent. Throws ApiError if they are too long or too slow.
  std::optional<std::string> await_head();
  // Lets `read` go on for so many more bytes.
  void allow(std::size_t bytes);
  // Negative after a fault.
  ssize_t read(char* destination, std::size_t size);
  Fault fault() const { return fault_; }
  bool write(std::string_view bytes);

  // Closing with bytes unread would reset the connection, and the client might never see the answer.
  void close_gently();
  // A second descriptor of the socket, for another owner.
  Descriptor duplicate() const;
  int socket() const { return socket_.get(); }
  const std::string& peer() const { return peer_; }

  // These three may be called from another thread.
  std::optional<double> awaiting_since_s() const;
  void stop_reading();
  void abort();

 private:
  bool wait_for(short event, double deadline_s) const;
  Fault receive(double deadline_s);

  Descriptor socket_;
  std::string peer_;
  double timeout_s_;
  std::string buffer_;
  std::size_t consumed_ = 0, allowed_ = 0;
  double body_deadline_s_ = 0;
  Fault fault_ = Fault::kNone;
  std::atomic<double> awaiting_since_s_ = 0;
};

}  // namespace pathloom::service
