// Requests and responses, free of the HTTP libraries' heavy headers.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "common/formats/model_reader.h"

namespace pathloom::service {

struct Body {
  std::string bytes;
  std::vector<NamedBytes> files;  // in place of `bytes`, for multipart/form-data
};

struct Request {
  std::string method, path;
  std::map<std::string, std::string> query;
  std::map<std::string, std::string> headers;  // by lower-case name; repeats are joined with commas
  std::string peer;
  // Nothing is read until this is called, so a refusal costs no memory. Throws ApiError.
  std::function<Body(std::size_t most_bytes)> read_body;

  std::string header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? "" : found->second;
  }
  bool accepts_gzip() const { return header("accept-encoding").find("gzip") != std::string::npos; }
};

inline constexpr int kCloseNormal = 1000, kCloseGoingAway = 1001, kCloseRefused = 1008;

// What a WebSocket sends next. It is asked again only after all of that has gone.
struct FeedBatch {
  std::vector<std::string> messages;
  bool more = false;   // ask again at once, not after the usual pause
  int close_code = 0;  // unless 0, close after these
};
using Feed = std::function<FeedBatch()>;
// Takes what the peer sends, on the feed's thread. If it throws, the WebSocket closes.
using Sink = std::function<void(std::string_view message)>;

struct Response {
  int status = 200;
  std::string body;
  std::string content_type = "application/json";
  std::map<std::string, std::string> headers;
  Feed feed;  // if set, the connection becomes a WebSocket
  Sink sink;
};

using Handler = std::function<Response(const Request&)>;

}  // namespace pathloom::service
