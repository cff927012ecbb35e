// The built page. Each file is compressed once, and read again when it changes.
#pragma once

#include <filesystem>
#include <mutex>

#include "server/service/http/message.h"

namespace pathloom::service {

class PageFiles {
 public:
  // An empty `folder` stands for the page that was built or installed with this program.
  explicit PageFiles(const std::string& folder);

  // Throws ApiError 404.
  Response get(const Request& request, const std::string& path);

 private:
  struct File {
    std::filesystem::file_time_type modified;
    std::string bytes, gzipped, etag;
  };

  std::filesystem::path folder_;
  std::mutex mutex_;
  std::map<std::string, File> files_;
};

}  // namespace pathloom::service
