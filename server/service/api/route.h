// What a route is, and what it is given. docs/api.md and docs/openapi.json describe each one.
#pragma once

#include "common/formats/plan_json.h"
#include "server/service/api/access.h"
#include "server/service/api/metrics.h"
#include "server/service/jobs/job_queue.h"
#include "server/service/relay/machine_relay.h"

namespace pathloom::service {

// The parts of the server that routes work on.
struct Context {
  const Settings& settings;
  const Access& access;
  Store& store;
  JobQueue& jobs;
  RequestMetrics metrics;
  MachineRelay machines;
  std::atomic<int> watchers = 0;
  std::atomic<bool> abandon_requests = false;  // the server has waited for them long enough
};

struct Call {
  Context& context;
  const Request& request;
  std::optional<TokenRecord> caller;
  std::string id;  // what stood in the pattern's braces

  // Sets the options from the query. Throws InputError for any other parameter.
  void read_query(const std::vector<Option>& options) const;
  Window read_window() const;
  // A small JSON body with only these fields.
  Json read_fields(std::initializer_list<std::string_view> known) const;
  // A body up to the server's limit.
  Body read_upload() const;
  // Throws InputError unless the request opens a WebSocket.
  void require_websocket() const;
};

struct Route {
  const char* method;
  const char* pattern;  // "/api/plans/{id}"
  Right right;
  Response (*answer)(const Call&);
};

std::vector<Route> model_routes();
std::vector<Route> job_routes();
std::vector<Route> plan_routes();
std::vector<Route> machine_routes();
std::vector<Route> admin_routes();

Response json_response(const Json& value, int status = 200);
Response download_response(std::string bytes, const char* content_type = "application/json");
inline Response no_content() { return {.status = 204}; }

// Throws InputError if a label from a caller is too long.
std::string checked_name(std::string name);
// A label taken from a file, cut to that length.
std::string shortened_name(const std::string& name);

}  // namespace pathloom::service
