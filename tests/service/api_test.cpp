// Models, jobs, live events, plans and links, as a script uses them.
#include <gtest/gtest.h>

#include <numeric>
#include <sstream>

#include "server/system/files.h"
#include "tests/service/support/openapi.h"
#include "tests/service/support/test_server.h"

namespace pathloom::service {
namespace {

using testing::IsSubstring;

// What a page would know from a job's messages.
struct View {
  std::vector<int> edges;
  std::map<std::string, Value> latest;  // by type
  Words types;

  // False once the server has closed.
  bool follow(Socket& socket) {
    const std::optional<std::string> text = socket.read_message();
    if (!text) return false;
    const Value message = Value::parse(*text);
    types.push_back(message.at("type"));
    if (text->size() < 20000) check_message(message);
    if (types.back() == "steps") {
      EXPECT_LE(message.at("first"), edges.size());
      EXPECT_EQ(message.at("axis").size(), 3 * message.at("to").size());
      edges.resize(message.at("first"));
      for (const int edge : message.at("edge")) edges.push_back(edge);
    }
    latest[types.back()] = message;
    return true;
  }
  void follow_until(Socket& socket, const std::string& type) {
    while (!latest.contains(type)) ASSERT_TRUE(follow(socket));
  }
  void follow_to_end(Socket& socket) {
    while (follow(socket)) {
    }
    EXPECT_EQ(socket.close_code, 1000);
    EXPECT_EQ(types.back(), "job");
  }
  const Value& job() { return latest.at("job").at("job"); }
};

Value summary_of(const TestServer& server, const Value& job) {
  return server.get("/api/plans/" + job.at("plan").get<std::string>()).json().at("summary");
}

Reply post_files(const TestServer& server, const Headers& files) {
  std::string form;
  for (const auto& [name, bytes] : files) {
    form.append("--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"").append(name);
    form.append("\"\r\n\r\n").append(bytes).append("\r\n");
  }
  return server.call("POST", "/api/models", form + "--b--\r\n",
                     {{"Content-Type", "multipart/form-data; boundary=b"}});
}

TEST(OpenApi, TheCheckerRefusesWhatIsNotDescribed) {
  const auto check = [](const char* body) {
    check_reply("GET", "/api/health", {200, {{"content-type", "application/json"}}, body});
  };
  EXPECT_NO_THROW(check(R"({"status": "ok", "version": "1"})"));
  for (const char* body :
       {R"({"status": "ok"})", R"({"status": "ok", "version": 1})", R"({"status": "so-so", "version": "1"})",
        R"({"status": "ok", "version": "1", "more": 1})"}) {
    EXPECT_THROW(check(body), std::runtime_error) << body;
  }
}

TEST(Models, ComeFromJsonFilesAndExamples) {
  const TestServer server;
  const std::string id = server.add_model("triangle");
  EXPECT_EQ(server.get("/api/models/" + id + "/model.json").body, triangle_json("triangle"));
  EXPECT_EQ(server.get("/api/models/" + id).json().at("size_mm"), Value({30, 40, 0}));

  // As `curl --data-binary` sends it, and longer than httplib allows such a form to be.
  const std::string obj = "v 0 0 0\nv 9 0 0\nv 0 9 9\nf 1 2 3\n" + std::string(9000, '\n');
  const Headers as_curl = {{"Content-Type", "application/x-www-form-urlencoded"}};
  EXPECT_EQ(
      server.call("POST", "/api/models?file=sail.obj&process=wireframe", obj, as_curl).json().at("edges"), 3);
  const Reply pair =
      post_files(server, {{"NodeA.txt", "0 0 0\n9 0 0\n0 9 9\n"}, {"EdgeA.txt", "0 1\n1 2\n"}});
  EXPECT_EQ(pair.json().at("edges"), 2);
  EXPECT_EQ(server.call("POST", "/api/models?file=sail.obj&scale=2", obj).json().at("size_mm"),
            Value({18, 18, 18}));
  const std::string example = server.get("/api/examples").json().at("examples").at(0).at("id");
  EXPECT_GT(server.call("POST", "/api/models?example=" + example).json().at("nodes"), 10);

  EXPECT_EQ(server.get("/api/models").json().at("models").size(), 5);
  EXPECT_EQ(server.get("/api/models?limit=1&offset=2").json().at("models"), Value::array({pair.json()}));
  EXPECT_EQ(server.remove("/api/models/" + id).status, 204);
  EXPECT_EQ(server.get("/api/models/" + id).outcome(), "404 not_found");
}

TEST(Requests, BadOnesAreRefusedWithTheirCause) {
  const TestServer server;
  const std::string job = R"({"model": ")" + server.add_model("triangle") + "\", ";
  const std::vector<Words> cases = {
      {"/api/models?file=a.obj", "v 0 0 0\nv 1 x 0\n", "a.obj"},
      {"/api/models?file=a.obj&colour=red", "v 0 0 0\n", "'colour'"},
      {"/api/models?file=a.obj&process=knit", "v 0 0 0\n", "knit"},
      {"/api/models?example=unicorn", "", "unicorn"},
      {"/api/models", "v 0 0 0\n", "?file="},
      {"/api/models", "", "send a model"},
      {"/api/plans", "{}", "plan"},
      {"/api/jobs", "{", "not JSON"},
      {"/api/jobs", "[]", "object"},
      {"/api/jobs", "{}", "'model'"},
      {"/api/jobs", std::string(100000, '['), "nested"},
      {"/api/jobs", job + R"("option": {}})", "'option'"},
      {"/api/jobs", job + R"("options": {"rings": 0}})", "rings"},
      {"/api/jobs", job + R"("options": {"ring": 2}})", "'ring'"},
      {"/api/jobs", job + R"("reuse_priors": 1})", "true or false"},
      {"/api/jobs", job + R"("name": ")" + std::string(201, 'n') + "\"}", "200 bytes"},
  };
  for (const Words& request : cases) {
    const Reply reply = server.call("POST", request[0], request[1]);
    ASSERT_EQ(reply.outcome(), "400 bad_input") << request[2];
    EXPECT_PRED_FORMAT2(IsSubstring, request[2], reply.message());
  }
  EXPECT_EQ(server.post("/api/jobs", {{"model", "none"}}).outcome(), "404 not_found");
  EXPECT_EQ(server.get("/api/jobs").json().at("jobs").size(), 0);
  EXPECT_EQ(server.metric(R"(pathloom_http_requests_total{route="POST /api/models",status="400"})"), 6);
}

TEST(Requests, NamesStayText) {
  const TestServer server;
  const std::string name = "=cmd()'); DROP TABLE plans;--\r\nX-Evil: 1\x1b[2J<b>../\xc3\xa9";
  const Value job = server.await_end(server.add_job(name));
  const std::string plan = "/api/plans/" + job.at("plan").get<std::string>();
  EXPECT_EQ(server.get(plan).json().at("name"), name);
  const Reply csv = server.get(plan + "/plan.csv");
  EXPECT_EQ(csv.headers.at("content-disposition"), "attachment");
  EXPECT_EQ(csv.body.find("cmd"), std::string::npos);
  EXPECT_EQ(server.call("POST", "/api/models?file=%ff.obj", "v 0 0 0\nv 1 1 1\nl 1 2\n").json().at("name"),
            "\uFFFD");

  Words logged_names;
  std::istringstream log(server.log());
  for (std::string line; std::getline(log, line);)
    logged_names.push_back(Value::parse(line).value("name", ""));
  EXPECT_EQ(std::count(logged_names.begin(), logged_names.end(), name), 1);
  EXPECT_EQ(server.log().find('\x1b'), std::string::npos);
}

TEST(Jobs, WaitTheirTurnInABoundedQueue) {
  const TestServer server({"--max-queued", "2"});
  const std::string first = server.add_job("gated"), second = server.add_job("b"),
                    third = server.add_job("c");
  server.await_best(first);
  const Value waiting = server.get("/api/jobs/" + second).json();
  EXPECT_EQ(waiting.at("state"), "queued");
  EXPECT_EQ(server.get("/api/jobs").json().at("jobs").at(2).at("state"), "running");
  EXPECT_EQ(server.post("/api/jobs", {{"model", waiting.at("model")}}).outcome(), "429 queue_full");
  EXPECT_EQ(server.remove("/api/jobs/" + first).outcome(), "409 conflict");
  EXPECT_EQ(server.remove("/api/models/" + waiting.at("model").get<std::string>()).outcome(), "409 conflict");

  EXPECT_EQ(server.post("/api/jobs/" + second + "/cancel").json().at("state"), "cancelled");
  server.open_gate();
  EXPECT_EQ(server.await_end(third).at("state"), "done");
  EXPECT_EQ(server.post("/api/jobs/" + first + "/cancel").json().at("state"), "done");
  EXPECT_EQ(server.remove("/api/jobs/" + first).status, 204);
  const Value plans = server.get("/api/plans").json().at("plans");
  ASSERT_EQ(plans.size(), 2);
  EXPECT_EQ(plans[0].at("job"), third);
  EXPECT_EQ(plans[1].at("job"), first);
}

TEST(Jobs, CancellingKeepsTheBestPlanSoFar) {
  const TestServer server({"--stop-grace", "0.5", "--parallel-jobs", "3"});
  const std::string planless = server.add_job("planless");
  for (const std::string& id : {server.add_job("gated"), server.add_job("deaf")}) {
    server.await_best(id);
    EXPECT_EQ(server.post("/api/jobs/" + id + "/cancel").status, 202);
    const Value job = server.await_end(id);
    EXPECT_EQ(job.at("state"), "cancelled");
    EXPECT_EQ(summary_of(server, job).at("planner"), "first");
  }
  EXPECT_EQ(server.post("/api/jobs/" + planless + "/cancel").json().at("state"), "running");
  const Value job = server.await_end(planless);
  EXPECT_EQ(job.at("state"), "cancelled");
  EXPECT_EQ(job.at("plan"), nullptr);
  EXPECT_EQ(job.at("error"), nullptr);
}

TEST(Jobs, FailAloneAndSayWhy) {
  const TestServer server({"--job-memory", "150"});
  const std::string crashing = server.add_job("crashing");
  server.await_best(crashing);
  server.open_gate();
  const Value crashed = server.await_end(crashing);
  EXPECT_EQ(crashed.at("state"), "failed");
  EXPECT_EQ(crashed.at("error").at("code"), "crashed");
  EXPECT_EQ(summary_of(server, crashed).at("planner"), "first");

  EXPECT_EQ(server.await_end(server.add_job("hoarding")).at("error").at("code"), "out_of_memory");
  EXPECT_EQ(server.await_end(server.add_job("unprintable")).at("error"),
            Value({{"code", "no_plan"}, {"message", "strut 1 floats"}, {"edges", {1}}}));
  EXPECT_EQ(server.await_end(server.add_job("triangle")).at("state"), "done");
  EXPECT_EQ(server.metric("pathloom_jobs{state=\"failed\"}"), 3);
}

TEST(Jobs, StopAtTheTimeLimit) {
  const TestServer server({"--job-time", "0.2", "--stop-grace", "0.2"});
  for (const char* script : {"gated", "deaf"}) {
    EXPECT_EQ(server.await_end(server.add_job(script)).at("error").at("code"), "time_limit") << script;
  }
}

TEST(Jobs, ReusePriorsOnlyWhenAsked) {
  const TestServer server;
  // The scripted planner notes the priors that it was given, and appends its seed to them.
  const auto priors_seen = [&](int seed, bool reuse, int rings = 6) {
    const Value fields = {{"options", {{"seed", seed}, {"rings", rings}}}, {"reuse_priors", reuse}};
    return summary_of(server, server.await_end(server.add_job("triangle", fields))).at("notes").at(0);
  };
  EXPECT_EQ(priors_seen(1, false), "priors: ");
  EXPECT_EQ(priors_seen(2, true), "priors: 1");
  EXPECT_EQ(priors_seen(3, false), "priors: ");
  EXPECT_EQ(priors_seen(4, true, 3), "priors: ");
  EXPECT_EQ(priors_seen(5, true), "priors: 12");
  EXPECT_EQ(server.get("/api/priors").json().at("priors").size(), 2);
  EXPECT_EQ(server.remove("/api/priors").status, 204);
  EXPECT_EQ(priors_seen(6, true), "priors: ");
}

TEST(Events, ALateWatcherCatchesUp) {
  const TestServer server;
  const std::string job = server.add_job("gated");
  server.await_best(job);
  Socket socket = server.watch(job);
  View view;
  view.follow_until(socket, "best");
  EXPECT_EQ(view.types, Words({"job", "steps", "decision", "best"}));
  EXPECT_EQ(view.edges, std::vector({0, 1, 2}));
  EXPECT_EQ(view.latest["steps"].at("prior_similarity"), Value({0, 0.75, 0}));
  EXPECT_EQ(view.latest["decision"], Value::parse(R"({"type": "decision", "step": 1, "from": 1, "to": 2,
      "candidates": [{"node": 2, "value": 1.5}, {"node": 0, "value": -0.5}], "local_nodes": [1, 2, 0],
      "returns": [-1, 2], "loss": 0, "prior_similarity": 0.75})"));

  await([&] { return view.follow(socket) && view.job().at("progress").at("remaining_s").is_number(); });
  EXPECT_EQ(view.job().at("progress").at("stage"), "gate");
  server.open_gate();
  view.follow_to_end(socket);
  EXPECT_EQ(view.job(), server.await_end(job));

  Socket afterwards = server.watch(job);
  View brief;
  brief.follow_to_end(afterwards);
  EXPECT_EQ(brief.types, Words({"job"}));
}

TEST(Events, AStalledWatcherHoldsUpNobodyAndMissesNoStep) {
  const TestServer server;
  const std::string job = server.add_job("flooding");
  Socket stalled = server.watch(job), eager = server.watch(job);
  View slow, fast;
  slow.follow_until(stalled, "steps");
  server.open_gate();  // the path begins again, with far more steps than the sockets can buffer
  fast.follow_to_end(eager);
  EXPECT_EQ(fast.job().at("state"), "done");

  slow.follow_to_end(stalled);
  std::vector<int> edges(100000);
  std::iota(edges.begin(), edges.end(), 1000);
  EXPECT_TRUE(fast.edges == edges);
  EXPECT_TRUE(slow.edges == edges);
}

TEST(Plans, AreVerifiedOnImportAndCanBeRefined) {
  const TestServer server;
  Value plan = server.get("/api/plans/" + server.add_plan() + "/plan.json").json();
  plan["metrics"] = {{"length_mm", 1}};
  const Value imported = server.post("/api/plans?name=copy", plan).json();
  EXPECT_EQ(imported.at("name"), "copy");
  EXPECT_DOUBLE_EQ(imported.at("summary").at("metrics").at("length_mm"), 30 + 40 + 50);

  const Value refined = server.await_end(server.post("/api/jobs", {{"refine", imported.at("id")}}).id());
  EXPECT_EQ(summary_of(server, refined).at("planner"), "final+refine");

  plan["strokes"][0]["nodes"] = {0, 1};
  EXPECT_PRED_FORMAT2(IsSubstring, "not valid", server.post("/api/plans", plan).message());
}

TEST(Shares, ReadOnePlanAndNothingElseUntilRevoked) {
  const TestServer server;
  const std::string plan = "/api/plans/" + server.add_plan();
  const Value view = {{"step", 2}, {"colour", "sag"}};
  const Value share = server.post(plan + "/shares", {{"view", view}}).json();
  const std::string key = share.at("key"), shared = "/api/shared/" + key;
  EXPECT_EQ(key.size(), 48);
  EXPECT_EQ(server.get(plan + "/shares").json().at("shares"), Value::array({share}));
  EXPECT_EQ(server.post(plan + "/shares", {{"view", {{"x", std::string(5000, 'x')}}}}).status, 400);

  EXPECT_EQ(server.get(shared, bearer("")).json().at("view"), view);
  for (const char* file : {"/plan.json", "/plan.csv"}) {
    EXPECT_EQ(server.get(shared + file, bearer("")).body, server.get(plan + file).body);
  }
  EXPECT_EQ(server.get(plan, bearer(key)).status, 401);
  EXPECT_EQ(server.call("DELETE", "/api/shares/" + key, "", bearer("")).status, 401);
  EXPECT_EQ(server.get("/api/shared/" + share.at("plan").get<std::string>(), bearer("")).status, 404);

  const std::string other =
      "/api/shared/" + server.post(plan + "/shares").json().at("key").get<std::string>();
  EXPECT_EQ(server.remove("/api/shares/" + key).status, 204);
  EXPECT_EQ(server.get(shared + "/plan.json").outcome(), "404 not_found");
  EXPECT_EQ(server.get(other).status, 200);
  EXPECT_EQ(server.remove(plan).status, 204);
  EXPECT_EQ(server.get(other).status, 404);
  EXPECT_EQ(server.get("/api/jobs").json().at("jobs").at(0).at("plan"), nullptr);
}

TEST(RealPlanners, GiveTheCommandLinesPlanForEachProcess) {
  const TestServer server({}, Program::kPathloom);
  EXPECT_FALSE(server.get("/api/options").json().at("plan").empty());
  for (const std::string example : {"dome", "wheel", "gear"}) {
    SCOPED_TRACE(example);
    const std::string model = server.call("POST", "/api/models?size=0.1&example=" + example).id();
    const Value options = {{"planner", "dqn"}, {"rings", 2}, {"seed", 7}};
    const Value job =
        server.await_end(server.post("/api/jobs", {{"model", model}, {"options", options}}).id());
    ASSERT_EQ(job.at("state"), "done") << job;

    write_file_atomically(server.folder / "model.json",
                          server.get("/api/models/" + model + "/model.json").body);
    const Exit exit = server.run(
        {"plan", "model.json", "--planner", "dqn", "--rings", "2", "--seed", "7", "-o", "plan.csv"});
    ASSERT_EQ(exit.status, 0) << exit.errors;
    EXPECT_EQ(server.get("/api/plans/" + job.at("plan").get<std::string>() + "/plan.csv").body,
              read_file(server.folder / "plan.csv"));
  }
  EXPECT_EQ(server.get("/api/priors").json().at("priors").size(), 3);
}

TEST(RealPlanners, ShowTheirLearningLive) {
  const TestServer server({}, Program::kPathloom);
  const std::string model = server.call("POST", "/api/models?example=wheel&size=10").id();
  const std::string job =
      server.post("/api/jobs", {{"model", model}, {"options", {{"planner", "dqn"}}}}).id();
  Socket socket = server.watch(job);
  View view;
  view.follow_until(socket, "decision");
  EXPECT_FALSE(view.edges.empty());
  EXPECT_FALSE(view.latest["decision"].at("local_nodes").empty());
  EXPECT_FALSE(view.latest["decision"].at("returns").empty());
  server.post("/api/jobs/" + job + "/cancel");
  view.follow_to_end(socket);
  EXPECT_EQ(view.job().at("state"), "cancelled");
}

}  // namespace
}  // namespace pathloom::service
