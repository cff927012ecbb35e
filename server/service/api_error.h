#pragma once

#include <stdexcept>
#include <string>

namespace pathloom::service {

// A refusal whose message is fit for the caller. docs/api.md gives the code that goes with each status.
class ApiError : public std::runtime_error {
 public:
  ApiError(int status, const std::string& message) : std::runtime_error(message), status_(status) {}

  int status() const { return status_; }

 private:
  int status_;
};

}  // namespace pathloom::service
