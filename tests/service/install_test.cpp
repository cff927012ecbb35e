#include <gtest/gtest.h>

#include <csignal>

#include "server/system/files.h"
#include "tests/service/support/test_server.h"

namespace pathloom::service {
namespace {

TEST(Install, ServesPlansAndLinksFromAMovedTree) {
  const std::filesystem::path page = build_folder() / "web/index.html";
  if (!exists(page)) GTEST_SKIP() << "the page is not built";
  TestServer server;
  server.stop(SIGTERM);
  const auto run_cmake = [&](Words arguments) {
    arguments.insert(arguments.begin(), CMAKE_PROGRAM);
    const Exit exit = server.run_program(arguments);
    EXPECT_EQ(exit.status, 0) << exit.output << exit.errors;
  };
  run_cmake({"--install", build_folder(), "--prefix", server.folder / "first"});
  const std::filesystem::path prefix = server.folder / "moved";
  rename(server.folder / "first", prefix);

  server.command = {prefix / "bin/pathloom", "serve", "--port", "0", "--data", "data"};
  server.start();
  EXPECT_EQ(server.get("/").body, read_file(page));
  const Value options = {{"planner", "dqn"}, {"backend", "torch"}, {"rings", 2}};
  const Value job = server.await_end(server.add_job("triangle", {{"options", options}}));
  EXPECT_EQ(job.at("state"), "done") << job;

  run_cmake({"-S", std::filesystem::absolute("tests/service/samples/consumer"), "-B", "consumer", "-G",
             "Ninja", "-DCMAKE_PREFIX_PATH=" + prefix.string()});
  run_cmake({"--build", "consumer"});
  EXPECT_EQ(server.run_program({server.folder / "consumer/consumer"}).output, "120 mm\n");
}

}  // namespace
}  // namespace pathloom::service
