#include <csignal>

#include "tests/cli/program.h"

namespace pathloom::testing {
namespace {

class Resume : public InScratchFolder {
 protected:
  static std::vector<std::string> plan_wheel(const std::vector<std::string>& more) {
    std::vector<std::string> words{"plan", "example:wheel",      "--planner", "dqn", "--rings",
                                   "4",    "--checkpoint-every", "0.02"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  Outcome end_at_a_checkpoint(int signal) const {
    const pid_t child = launch(program(), plan_wheel({"-o", "broken.json"}));
    for (int tries = 0; tries < 60000 && !exists(checkpoint); ++tries) usleep(1000);
    kill(child, signal);
    return await(child);
  }

  std::filesystem::path checkpoint = folder / "broken.json.checkpoint";
};

TEST_F(Resume, GivesThePlanOfAnUnbrokenRun) {
  ASSERT_EQ(pathloom(plan_wheel({"-o", "unbroken.json"})).status, 0);
  EXPECT_FALSE(exists(folder / "unbroken.json.checkpoint"));
  for (const int signal : {SIGKILL, SIGINT}) {
    const Outcome ended = end_at_a_checkpoint(signal);
    if (signal == SIGINT) {
      EXPECT_CONTAINS(ended.err, "add --resume");
    }
    ASSERT_TRUE(exists(checkpoint));
    const Outcome resumed = pathloom(plan_wheel({"-o", "broken.json", "--resume"}));
    EXPECT_EQ(resumed.status, 0);
    EXPECT_EQ(resumed.err.find("afresh"), std::string::npos);
    EXPECT_TRUE(read_file(folder / "broken.json") == read_file(folder / "unbroken.json"));
    EXPECT_FALSE(exists(checkpoint));
    remove(folder / "broken.json");
  }
}

TEST_F(Resume, LeavesAnotherRunsCheckpointAlone) {
  end_at_a_checkpoint(SIGKILL);
  const std::string saved = read_file(checkpoint);
  const Outcome refused = pathloom(plan_wheel({"-o", "broken.json", "--resume", "--seed", "2"}));
  EXPECT_EQ(refused.status, 2);
  EXPECT_CONTAINS(refused.err,
                  "broken.json.checkpoint: the checkpoint is of another model, or of other options");
  EXPECT_CONTAINS(pathloom({"plan", "example:wheel", "--planner", "euler", "-o", "broken.json"}).err,
                  "--resume could go on");
  EXPECT_TRUE(read_file(checkpoint) == saved);
  EXPECT_CONTAINS(pathloom(plan_wheel({"--resume"})).err, "--resume needs the -o");
}

}  // namespace
}  // namespace pathloom::testing
