// Reading what a caller sent. A small file can ask for any amount of work, so it is read in a process of its
// own, where it cannot take the server and its running jobs down.
#pragma once

#include <atomic>

#include "common/formats/model_reader.h"
#include "server/service/jobs/channel.h"
#include "server/service/settings.h"

namespace pathloom::service {

struct Upload {
  enum class Kind { kExample, kModelJson, kModelFiles, kPlanJson, kProgram };

  Kind kind = Kind::kModelFiles;
  std::vector<NamedBytes>
      files;  // the JSON kinds have one, with no name; a program, its plan and its request
  ImportOptions options;
  std::string example;
  double example_size = 1;
};

// A model or a verified plan, ready for the store.
struct Accepted {
  std::string name;
  std::string facts_json;  // a plan's summary
  std::string json;
};

// The server's side. Throws ApiError for a bad upload, and for one that passes a limit.
Accepted accept_upload(Upload upload, const Settings& settings, const std::atomic<bool>& abandon);

// The process's side.
Accepted read_upload_task(std::vector<Frame> task);

}  // namespace pathloom::service
