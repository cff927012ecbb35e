#include "server/service/http/api_client.h"

#include <httplib.h>

#include <nlohmann/json.hpp>

#include "common/formats/text_input.h"

namespace pathloom::service {

std::string ApiClient::call(const std::string& path, const std::string& body) const {
  const auto is_plain = [](const std::string& text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return c > ' ' && c <= '~' && c != '?'; });
  };
  if ((!url.starts_with("http://") && !url.starts_with("https://")) || !is_plain(url)) {
    throw InputError("--server must be like https://lab.example/pathloom/, with no token in it");
  }
  if (token.empty() || !is_plain(token)) throw InputError("give a token, in $PATHLOOM_TOKEN or --token");
  const std::size_t path_at = std::min(url.find('/', url.find("//") + 2), url.size());
  const std::string target = url.substr(path_at) + (url.ends_with('/') ? "api/" : "/api/") + path;

  httplib::Client client(url.substr(0, path_at));
  client.set_connection_timeout(10);
  client.set_read_timeout(150);
  client.set_bearer_token_auth(token);
  const httplib::Result result =
      body.empty() ? client.Get(target) : client.Post(target, body, "application/json");
  if (!result)
    throw std::runtime_error("cannot reach the server at " + url + ": " + httplib::to_string(result.error()));
  if (result->status < 300) return result->body;

  const nlohmann::json refusal = nlohmann::json::parse(result->body, nullptr, false);
  std::string message = "the server answers HTTP " + std::to_string(result->status);
  if (refusal.is_object()) message = printable(refusal.value("/error/message"_json_pointer, message));
  if (result->status == 400 || result->status == 404) throw InputError(message);
  throw std::runtime_error(message);
}

}  // namespace pathloom::service
