// Models, and what a form needs before it can make one or plan it.
#include "common/model/errors.h"
#include "common/model/examples.h"
#include "server/service/api/list_response.h"

namespace pathloom::service {
namespace {

Response get_options(const Call&) {
  PlanOptions plan;
  ImportOptions import;
  Json import_schema = option_schema_json(pathloom::bind_options(import));
  return json_response(
      {{"plan", option_schema_json(pathloom::bind_options(plan))}, {"import", import_schema}});
}

Response get_examples(const Call&) {
  Json examples = Json::array();
  for (const Example& example : list_examples()) {
    examples.push_back({{"id", example.id},
                        {"title", example.title},
                        {"description", example.description},
                        {"process", example.process}});
  }
  return json_response({{"examples", examples}});
}

LoadedModel load_example(const Call& call) {
  std::string id;
  double size = 1;
  call.read_query({{"example", &id}, {.name = "size", .field = &size, .low = 0.01, .high = 100}});
  return {make_example(id, size)};
}

LoadedModel load_upload(const Call& call) {
  ImportOptions import;
  std::string file_name;
  std::vector<Option> parameters = pathloom::bind_options(import);
  parameters.push_back({"file", &file_name});
  if (call.request.query.contains("process")) {
    PlanOptions plan;  // lends the option's choices
    parameters.push_back(find_option(pathloom::bind_options(plan), "process"));
    parameters.back().field = &import.process;
  }
  call.read_query(parameters);

  Body body = call.read_upload();
  if (body.files.empty() && file_name.empty()) {
    if (body.bytes.empty()) throw InputError("send a model as the body, as files in a form, or by ?example=");
    if (!call.request.query.empty()) throw InputError("import options need a file: name it with ?file=");
    try {
      return {read_model_json(body.bytes)};
    } catch (const InputError& error) {
      throw InputError(std::string(error.what()) +
                       " (for another format than a Pathloom model, add ?file=NAME)");
    }
  }
  if (body.files.empty()) body.files.push_back({file_name, std::move(body.bytes)});
  for (const NamedBytes& file : body.files) {
    if (checked_name(file.name).empty()) {
      throw InputError("each part of the form must be a file; give import options in the query");
    }
  }
  return read_model(body.files, import);
}

Response add_model(const Call& call) {
  const LoadedModel loaded = call.request.query.contains("example") ? load_example(call) : load_upload(call);
  const Model& model = loaded.model;
  const Vec3 size = model.nodes.empty() ? Vec3() : bounds(model.nodes).size();
  const Json facts = {{"nodes", model.nodes.size()},
                      {"edges", model.edges.size()},
                      {"size_mm", {size.x, size.y, size.z}},
                      {"warnings", loaded.warnings}};
  return json_response(record_json(call.context.store.add_model(shortened_name(model.name), to_text(facts),
                                                                write_model_json(model))),
                       201);
}

Response list_models(const Call& call) {
  return list_response("models", call.context.store.models(call.read_window()));
}

Response get_model(const Call& call) { return json_response(record_json(call.context.store.model(call.id))); }

Response download_model(const Call& call) {
  return download_response(call.context.store.model_json(call.id));
}

Response delete_model(const Call& call) {
  call.context.store.delete_model(call.id);
  return no_content();
}

}  // namespace

std::vector<Route> model_routes() {
  return {
      {"GET", "/api/options", Right::kRead, get_options},
      {"GET", "/api/examples", Right::kRead, get_examples},
      {"GET", "/api/models", Right::kRead, list_models},
      {"POST", "/api/models", Right::kPlan, add_model},
      {"GET", "/api/models/{id}", Right::kRead, get_model},
      {"DELETE", "/api/models/{id}", Right::kPlan, delete_model},
      {"GET", "/api/models/{id}/model.json", Right::kRead, download_model},
  };
}

}  // namespace pathloom::service
