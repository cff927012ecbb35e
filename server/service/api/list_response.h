#pragma once

#include <nlohmann/json.hpp>

#include "server/service/api/route.h"
#include "server/service/json.h"

namespace pathloom::service {

// {"plans": [record, ...]}
template <typename Record>
Response list_response(const char* name, const std::vector<Record>& records) {
  Json list = Json::array();
  for (const Record& record : records) list.push_back(record_json(record));
  return json_response({{name, list}});
}

}  // namespace pathloom::service
