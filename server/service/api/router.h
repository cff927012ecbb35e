// The one way in for every request: it checks the caller, finds the route, and turns failures into errors.
#pragma once

#include "server/service/api/route.h"
#include "server/service/http/page_files.h"

namespace pathloom::service {

std::vector<Route> all_routes();

class Router {
 public:
  Router(Context& context, PageFiles& page) : context_(context), page_(page) {}

  Response answer(const Request& request);

 private:
  // For the log and the metrics. It holds the route's pattern, since a path may hold a share link's key.
  struct Trace {
    std::string route = "other", caller, cause;
  };

  Response dispatch(const Request& request, Trace& trace);
  Response answer_api(const Request& request, const std::string& path, Trace& trace);
  Response answer_page(const Request& request, const std::string& path);

  Context& context_;
  PageFiles& page_;
  const std::vector<Route> routes_ = all_routes();
};

}  // namespace pathloom::service
