// Why a job or a task failed, as the API's JSON, which is also how a failure passes between processes.
#pragma once

#include <string>
#include <vector>

#include "common/model/model.h"

namespace pathloom::service {

std::string job_error_text(const std::string& code, const std::string& message,
                           const std::vector<EdgeId>& edges = {});

// Of the exception that is being handled.
std::string current_job_error();
// The reverse: throws what `current_job_error` would describe so.
[[noreturn]] void throw_job_error(const std::string& text);

}  // namespace pathloom::service
