#include "server/service/jobs/upload.h"

#include <nlohmann/json.hpp>

#include "common/model/errors.h"
#include "common/model/examples.h"
#include "common/model/text.h"
#include "common/plan/assessment.h"
#include "server/service/api_error.h"
#include "server/service/jobs/child_process.h"
#include "server/service/json.h"
#include "server/service/relay/program_task.h"

namespace pathloom::service {
namespace {

std::string encode_upload(Upload upload) {
  const Json description = {{"kind", upload.kind},
                            {"process", upload.options.process},
                            {"options", option_values_json(pathloom::bind_options(upload.options))},
                            {"example", upload.example},
                            {"example_size", upload.example_size}};
  std::string task = encode_frame(FrameKind::kUpload, to_text(description));
  for (const NamedBytes& file : upload.files) {
    task += encode_frame(FrameKind::kFileName, file.name);
    task += encode_frame(FrameKind::kFileBytes, file.bytes);
  }
  task += encode_frame(FrameKind::kRun);
  return task;
}

Upload decode_upload(std::vector<Frame> task) {
  const Json description = Json::parse(task.front().bytes);
  Upload upload{.kind = description.at("kind"),
                .example = description.at("example"),
                .example_size = description.at("example_size")};
  upload.options.process = description.at("process");
  apply_option_values(description.at("options"), pathloom::bind_options(upload.options));
  for (Frame& frame : task) {
    if (frame.kind == FrameKind::kFileName) upload.files.push_back({frame.bytes, ""});
    if (frame.kind == FrameKind::kFileBytes) upload.files.back().bytes = std::move(frame.bytes);
  }
  return upload;
}

LoadedModel load_model(const Upload& upload) {
  if (upload.kind == Upload::Kind::kExample) return {make_example(upload.example, upload.example_size)};
  if (upload.kind == Upload::Kind::kModelFiles) return read_model(upload.files, upload.options);
  try {
    return {read_model_json(upload.files.at(0).bytes)};
  } catch (const InputError& error) {
    throw InputError(std::string(error.what()) +
                     " (for another format than a Pathloom model, add ?file=NAME)");
  }
}

Accepted accept_model(const LoadedModel& loaded) {
  const Model& model = loaded.model;
  const Vec3 size = model.nodes.empty() ? Vec3() : bounds(model.nodes).size();
  const Json facts = {{"nodes", model.nodes.size()},
                      {"edges", model.edges.size()},
                      {"size_mm", {size.x, size.y, size.z}},
                      {"warnings", loaded.warnings}};
  return {model.name, to_text(facts), write_model_json(model)};
}

Accepted accept_plan(Plan plan) {
  // A file's own figures are only claims.
  const Problem problem = make_problem(plan.model, plan.options);
  const Assessment assessment = assess(problem, plan.strokes);
  plan.options = problem.options;
  if (!assessment.valid()) throw InputError("the plan is not valid: " + assessment.faults.front());
  plan.metrics = assessment.metrics;
  plan.warnings = assessment.warnings;
  PlanText text = plan_text(plan);
  return {plan.model.name, std::move(text.summary_json), std::move(text.json)};
}

void check_ending(const Ending& ending, const Settings& settings) {
  switch (ending.kind) {
    case Ending::Kind::kFinished:
      return;
    case Ending::Kind::kAbandoned:
      throw ApiError(503, "the server is stopping");
    case Ending::Kind::kOutOfMemory:
      throw ApiError(413,
                     strprintf("reading it needed more than the server's limit of %d MiB (--upload-memory)",
                               settings.upload_memory_mb));
    case Ending::Kind::kOverdue:
      throw ApiError(413, strprintf("reading it took longer than the server's limit of %g s (--upload-time)",
                                    settings.upload_time_s));
    case Ending::Kind::kCrashed:
      throw ApiError(500, "the process that read it " + ending.crash);
  }
}

}  // namespace

Accepted accept_upload(Upload upload, const Settings& settings, const std::atomic<bool>& abandon) {
  const std::string task = encode_upload(std::move(upload));
  std::map<FrameKind, std::string> reply;
  Supervision supervision{settings.upload_memory_mb, settings.upload_time_s};
  supervision.on_frame = [&](Frame frame) { reply[frame.kind] = std::move(frame.bytes); };
  supervision.should_stop = [] { return false; };
  supervision.should_abandon = [&] { return abandon.load(); };
  check_ending(run_child_process(task, supervision), settings);

  if (reply.contains(FrameKind::kError)) {
    const Json error = Json::parse(reply[FrameKind::kError]);
    const std::string code = error.at("code");
    throw ApiError(code == "crashed" ? 500 : code == "out_of_memory" ? 413 : 400, error.at("message"));
  }
  return {std::move(reply[FrameKind::kName]), std::move(reply[FrameKind::kFacts]),
          std::move(reply[FrameKind::kContent])};
}

Accepted read_upload_task(std::vector<Frame> task) {
  const Upload upload = decode_upload(std::move(task));
  if (upload.kind == Upload::Kind::kProgram)
    return {.json = program_answer(upload.files.at(0).bytes, upload.files.at(1).bytes)};
  if (upload.kind == Upload::Kind::kPlanJson) return accept_plan(read_plan_json(upload.files.at(0).bytes));
  return accept_model(load_model(upload));
}

}  // namespace pathloom::service
