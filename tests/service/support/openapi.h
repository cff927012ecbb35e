// Holds the server to docs/openapi.json. It is stricter than OpenAPI: a field that is not described is a
// fault.
#pragma once

#include "tests/service/support/client.h"

namespace pathloom::service {

const Value& openapi();

// Both throw std::runtime_error, naming the place, for what the file does not allow.
void check_reply(const std::string& method, const std::string& target, const Reply& reply);
void check_message(const Value& message);

}  // namespace pathloom::service
