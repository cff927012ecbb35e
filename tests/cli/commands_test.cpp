#include <csignal>
#include <sstream>

#include "common/model/vec3.h"
#include "tests/cli/program.h"

namespace pathloom::testing {
namespace {

class Commands : public InScratchFolder {
 protected:
  Commands() {
    write("NodeTent.txt", "0 0 0\n60 0 0\n30 50 0\n30 17 25\n");
    write("EdgeTent.txt", "0 1\n1 2\n2 0\n0 3\n1 3\n2 3\n");
  }
};

TEST_F(Commands, PlanThenVerify) {
  const Outcome planned = pathloom({"plan", "NodeTent.txt", "--json", "-o", "tent.json"});
  ASSERT_EQ(planned.status, 0) << planned.err;
  const Outcome verified = pathloom({"verify", "tent.json", "--json"});
  EXPECT_EQ(verified.status, 0);
  EXPECT_EQ(verified.json()["metrics"]["peak_sag_mm"], planned.json()["metrics"]["peak_sag_mm"]);
  EXPECT_CONTAINS(pathloom({"verify", "tent.json", "--sag-tolerance", "0"}).err, "above the tolerance");

  ASSERT_EQ(pathloom({"plan", "NodeTent.txt", "--planner", "peeling", "-o", "tent.csv"}).status, 0);
  std::string csv = read_file(folder / "tent.csv");
  EXPECT_TRUE(csv.starts_with("stroke,x,y,z,ax,ay,az\n"));
  EXPECT_EQ(pathloom({"verify", "NodeTent.txt", "tent.csv"}).status, 0);
  EXPECT_EQ(pathloom({"plan", "NodeTent.txt", "--from", "tent.csv", "--json"}).json()["planner"],
            "given+refine");
  write("short.csv", csv.substr(0, csv.find("\n1,") + 1));
  const Outcome incomplete = pathloom({"verify", "NodeTent.txt", "short.csv"});
  EXPECT_EQ(incomplete.status, 1);
  EXPECT_CONTAINS(incomplete.out, "struts left out");
}

TEST_F(Commands, InspectAndCompare) {
  const nlohmann::json report = pathloom({"inspect", "NodeTent.txt", "--json"}).json();
  EXPECT_EQ(report["nodes"], 4);
  EXPECT_EQ(report["edges"], 6);
  EXPECT_EQ(report["size_mm"], nlohmann::json({60, 50, 25}));
  const Outcome table = pathloom({"compare", "NodeTent.txt"});
  EXPECT_EQ(table.status, 0);
  for (const char* word : {"peeling", "dqn", "global", "peak sag (mm)"}) EXPECT_CONTAINS(table.out, word);
}

TEST_F(Commands, BadInputExitsWithTwoAndLeavesFilesAlone) {
  write("kept.csv", "precious");
  write("NodeBad.txt", "0 0 0\n1 1 1\n2 oops 2\n");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"plan", "NodeBad.txt", "-o", "kept.csv"}, "NodeBad.txt"},
      {{"plan", "NodeBad.txt"}, "3"},
      {{"plan", "absent.obj"}, "absent.obj: cannot read"},
      {{"plan", "NodeTent.txt", "--rings", "0", "-o", "kept.csv"}, "--rings is '0'"},
      {{"plan", "NodeTent.txt", "-o", "plan.docx"}, "must end in"},
      {{"plan", "NodeTent.txt", "-o", "nowhere/plan.csv"}, "cannot write"},
      {{"plan", "NodeTent.txt", "-o", "EdgeTent.txt"}, "would overwrite the model"},
      {{"plan", "NodeTent.txt", "--planner", "dqn", "--priors", "kept.csv"}, "priors file"},
      {{"plan", "NodeTent.txt", "--colour"}, "--colour"},
      {{"verify", "kept.csv"}, "verify MODEL"},
      {{}, "Subcommands"},
  };
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = pathloom(arguments);
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_CONTAINS(outcome.err, cause);
    EXPECT_EQ(outcome.out, "");
  }
  EXPECT_EQ(read_file(folder / "kept.csv"), "precious");
}

TEST_F(Commands, AnUnprintableModelExitsWithOneAndNamesTheStruts) {
  write("loose.obj", "v 0 0 0\nv 0 0 9\nv 5 0 20\nv 9 0 20\nl 1 2\nl 3 4\n");
  const Outcome outcome = pathloom({"plan", "loose.obj", "-o", "loose.csv"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_CONTAINS(outcome.err, "1 strut: 2-3");
  EXPECT_FALSE(exists(folder / "loose.csv"));
}

TEST_F(Commands, BothBackendsPlanAndKeepPriors) {
  for (const char* backend : {"tuned", "torch"}) {
    const Outcome outcome = pathloom(
        {"plan", "NodeTent.txt", "--planner", "dqn", "--backend", backend, "--priors", "p.priors", "--json"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_GT(outcome.json()["statistics"]["learned_steps"], 0);
    EXPECT_TRUE(read_file(folder / "p.priors").starts_with("pathloom-priors"));
  }
}

TEST_F(Commands, TrainsPriorsThatAPlanStartsFrom) {
  ASSERT_EQ(pathloom({"train", "--process", "wireframe", "--rings", "2", "-o", "warm.priors"}).status, 0);
  const std::size_t trained = read_file(folder / "warm.priors").size();
  EXPECT_EQ(pathloom({"plan", "NodeTent.txt", "--planner", "dqn", "--rings", "2", "--priors", "warm.priors"})
                .status,
            0);
  EXPECT_GT(trained, 10 * 17640 * sizeof(float)) << "ten networks";
  EXPECT_EQ(pathloom({"train", "example:wheel", "--rings", "2", "-o", "warm.priors"}).status, 2);
}

TEST_F(Commands, APartsLoneCellsGetVectorsThatAMachineLights) {
  write("pin.obj",
        "v 0 0 0\nv .05 0 0\nv .05 .05 0\nv 0 .05 0\nv 0 0 .05\nv .05 0 .05\nv .05 .05 .05\nv 0 .05 .05\n"
        "f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
  ASSERT_EQ(pathloom({"part", "pin.obj", "--contours", "0", "-o", "pin.cli"}).status, 0);
  EXPECT_CONTAINS(read_file(folder / "pin.cli"), "$$HATCHES/1,1,0.0000,0.0250,0.0500,0.0250");
}

TEST_F(Commands, APartsHatchesLeaveNoSeamBetweenTilesNorPassABareBorder) {
  write("slab.obj",
        "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nv 0 0 .05\nv 2 0 .05\nv 2 1 .05\nv 0 1 .05\n"
        "f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
  // The number of hatches, and their whole length.
  const auto hatches_in = [&](const std::string& name) {
    std::string text = read_file(folder / name);
    std::replace(text.begin(), text.end(), ',', ' ');
    std::istringstream numbers(text.substr(text.find(' ', text.find("$$HATCHES"))));
    std::pair<int, double> hatches;
    numbers >> hatches.first;
    for (Vec3 from, to; numbers >> from.x >> from.y >> to.x >> to.y;) hatches.second += distance(from, to);
    return hatches;
  };
  for (const auto& [contours, rows, row_mm] : {std::tuple("1", 18, 1.9), std::tuple("0", 20, 1.95)}) {
    for (const char* output : {"slab.cli", "slab.json"})
      ASSERT_EQ(
          pathloom({"part", "slab.obj", "--stripe", "0.5", "--contours", contours, "-o", output}).status, 0);
    ASSERT_EQ(pathloom({"export", "slab.json", "-o", "exported.cli"}).status, 0);
    for (const char* program : {"slab.cli", "exported.cli"}) {
      const auto [count, length_mm] = hatches_in(program);
      EXPECT_GE(count, 3 * rows) << "each row crosses several tiles";
      EXPECT_NEAR(length_mm, rows * row_mm, 1e-3) << program << " with contours: " << contours;
    }
  }
}

TEST_F(Commands, APartBelowThePlatformIsRaisedForAMachineOnly) {
  write("sunk.obj", "v 0 0 -3\nv 2 0 -3\nv 0 2 -3\nv 0 0 -2\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
  EXPECT_CONTAINS(pathloom({"part", "sunk.obj", "-o", "sunk.cli"}).err, "raised the part by 3 mm");
  EXPECT_CONTAINS(read_file(folder / "sunk.cli"), "$$GEOMETRYSTART\n$$LAYER/0.0000\n$$LAYER/0.0500\n");
  EXPECT_CONTAINS(read_file(folder / "sunk.cli"),
                  "$$DIMENSION/0000000000.0250,0000000000.0250,0000000000.0000,0000000001.");
  ASSERT_EQ(pathloom({"part", "sunk.obj", "-o", "sunk.json"}).status, 0);
  EXPECT_CONTAINS(read_file(folder / "sunk.json"), R"("z_mm":-2.9500,)");
}

TEST_F(Commands, AFibrePartGoesFromAnOutlineToItsProgramInOneStep) {
  write(
      "plate.svg",
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm" viewBox="0 0 99 99"><rect width="40" height="30"/></svg>)");
  write("mine.ini", "perimeters = 3\n");
  const Outcome direct = pathloom({"part", "plate.svg", "--thickness", "2", "--slicer-profile", "mine.ini",
                                   "-o", "direct.gcode", "--json"});
  ASSERT_EQ(direct.status, 0) << direct.err;
  EXPECT_GT(direct.json().at("program").at("estimates").at("fibre_mm"), 300);
  EXPECT_FALSE(exists(folder / "direct.gcode.json"));
  ASSERT_EQ(pathloom({"part", "plate.svg", "--thickness", "2", "--walls", "3", "-o", "part.json"}).status, 0);
  EXPECT_EQ(
      pathloom({"export", "part.json", "-o", "later.gcode", "--json"}).json().at("estimates").at("fibre_mm"),
      direct.json().at("program").at("estimates").at("fibre_mm"));
  EXPECT_CONTAINS(pathloom({"part", "plate.svg", "-o", "a.gcode"}).err, "needs a --thickness");
  EXPECT_CONTAINS(pathloom({"part", "plate.svg", "--contours", "2", "-o", "a.gcode"}).err,
                  "--contours does not go with --process ccf");
  EXPECT_CONTAINS(
      pathloom({"part", "plate.svg", "--thickness", "2", "--set", "x-max=20", "-o", "a.gcode"}).err,
      "the machine reaches");
  EXPECT_FALSE(exists(folder / "a.gcode.json"));
}

TEST_F(Commands, APartWithoutOneOfItsHatchesIsNeitherValidNorExported) {
  write("wedge.obj", "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
  ASSERT_EQ(pathloom({"part", "wedge.obj", "-o", "wedge.json"}).status, 0);
  EXPECT_EQ(pathloom({"verify", "wedge.json", "--json"}).json().at("metrics").at("layers"), 20);
  nlohmann::json part = nlohmann::json::parse(read_file(folder / "wedge.json"));
  part["layers"][3]["hatches"].erase(1);
  write("gap.json", part.dump());
  const Outcome verified = pathloom({"verify", "gap.json"});
  EXPECT_EQ(verified.status, 1);
  EXPECT_CONTAINS(verified.out, "layer 3: its hatches leave out");
  EXPECT_CONTAINS(pathloom({"export", "gap.json", "-o", "gap.ovf"}).err, "the part is not valid: layer 3");
  EXPECT_FALSE(exists(folder / "gap.ovf"));
}

TEST_F(Commands, EachBenchmarkReportsItsFigures) {
  const std::vector<std::pair<std::string, std::string>> suites{{"network", "step_speed_up"},
                                                                {"steps", "network_ms"},
                                                                {"fea", "candidate_speed_up"},
                                                                {"planner", "memory_mb"},
                                                                {"studies", "episodes"}};
  for (const auto& [suite, name] : suites) {
    const Outcome outcome = pathloom({"bench", suite, "NodeTent.txt", "--json"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_GT(outcome.json().at(0)["figures"].at(name), 0) << suite;
  }
}

TEST_F(Commands, ComparesNetworksOnUnseenModels) {
  const std::vector<std::string> bench{"bench", "unseen", "--process", "ccf", "--effort", "0.01", "--json"};
  const auto shipped = pathloom(bench).json().at(0)["figures"];
  EXPECT_EQ(shipped.at("models"), 3);
  ASSERT_EQ(pathloom({"train", "--planner", "learned", "--process", "ccf", "--method", "none", "--effort",
                      "0.01", "-o", "none.json"})
                .status,
            0);
  std::vector<std::string> untrained = bench;
  untrained.insert(untrained.end(), {"--network", "none.json"});
  EXPECT_GT(pathloom(untrained).json().at(0)["figures"].at("cost"), shipped.at("cost"));
  EXPECT_CONTAINS(pathloom({"bench", "unseen"}).err, "needs a --process");
  EXPECT_CONTAINS(pathloom({"bench", "unseen", "NodeTent.txt"}).err, "generates its models");
}

TEST_F(Commands, PlotsAStudyWithTheModelsNameAsText) {
  write("<b>&\xff.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 3 3 9\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
  ASSERT_EQ(pathloom({"bench", "studies", "<b>&\xff.obj", "--only", "rings", "--plots", "plots"}).status, 0);
  const char* inspect =
      "import xml.etree.ElementTree as tree; svg = tree.parse('plots/rings.svg').getroot();"
      "print(len(svg.findall('.//{*}circle')), ascii(list(svg.itertext())))";
  const std::string found = await(launch("/usr/bin/python3", {"-c", inspect})).out;
  EXPECT_TRUE(found.starts_with("57 ")) << "3 series in the key, and at 6 points in 3 charts: " << found;
  EXPECT_CONTAINS(found, "'<b>&?: cost'");
}

TEST_F(Commands, TheOptionsPageIsCurrent) {
  EXPECT_EQ(read_file("docs/options.md"), pathloom({"options"}).out);
}

TEST_F(Commands, CtrlCStopsCleanly) {
  const pid_t child = launch(
      program(), {"plan", "example:gear", "--planner", "exhaustive", "--rings", "10", "-o", "gear.csv"});
  const auto catches_interrupt = [&] {
    const std::string status = read_file("/proc/" + std::to_string(child) + "/status");
    return (std::stoull(status.substr(status.find("SigCgt:") + 7), nullptr, 16) >> (SIGINT - 1) & 1U) != 0;
  };
  for (int waited_ms = 0; waited_ms < 60000 && !catches_interrupt(); ++waited_ms) usleep(1000);
  kill(child, SIGINT);
  const Outcome outcome = await(child);
  EXPECT_EQ(outcome.status, 130);
  EXPECT_CONTAINS(outcome.err, "stopped before any plan was complete");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 4)
      << "the model and the two streams";
}

}  // namespace
}  // namespace pathloom::testing
