// Runs programs as a user would, in a scratch folder.
#pragma once

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "server/system/files.h"
#include "tests/support/expectations.h"

namespace pathloom::testing {

struct Outcome {
  int status = -1;
  std::string out, err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

class InScratchFolder : public ::testing::Test {
 protected:
  InScratchFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "pathloom-cli-XXXXXX";
    folder = mkdtemp(pattern.data());
  }
  ~InScratchFolder() override { remove_all(folder); }

  static std::string program() {
    const char* programs = std::getenv("PATHLOOM_BIN");
    return std::filesystem::absolute(programs == nullptr ? "build/bin" : programs) / "pathloom";
  }

  pid_t launch(const std::string& path, std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), path);
    std::vector<char*> pointers(arguments.size() + 1);
    std::transform(arguments.begin(), arguments.end(), pointers.begin(),
                   [](std::string& word) { return word.data(); });
    const pid_t child = fork();
    if (child != 0) return child;
    if (chdir(folder.c_str()) == 0) {
      dup2(open("stdout", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
      dup2(open("stderr", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDERR_FILENO);
      execv(path.c_str(), pointers.data());
    }
    _exit(127);
  }

  Outcome await(pid_t child) const {
    int status = 0;
    waitpid(child, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(folder / "stdout"),
            read_file(folder / "stderr")};
  }

  Outcome pathloom(const std::vector<std::string>& arguments) const {
    return await(launch(program(), arguments));
  }
  void write(const std::string& name, const std::string& text) const {
    write_file_atomically(folder / name, text);
  }

  std::filesystem::path folder;
};

}  // namespace pathloom::testing
