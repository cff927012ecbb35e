// HTTP on one connection, parsed and written by cpp-httplib.
#pragma once

#include "server/service/http/connection.h"
#include "server/service/http/message.h"
#include "server/service/http/websocket_hub.h"

namespace pathloom::service {

// Answers requests until the connection ends, or passes to `hub` as a WebSocket.
void serve_http(Connection& connection, const Handler& handler, WebSocketHub& hub);

// Answers with an error, where no request could be parsed.
void refuse(Connection& connection, int status, const std::string& message);

}  // namespace pathloom::service
