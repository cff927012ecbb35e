// Plans, and the links that share them.
#include "common/formats/waypoint_csv.h"
#include "common/model/errors.h"
#include "server/service/api/list_response.h"
#include "server/service/jobs/upload.h"

namespace pathloom::service {
namespace {

constexpr std::size_t kMostViewBytes = 4 << 10;

Response plan_as_json(Store& store, const std::string& id) { return download_response(store.plan_json(id)); }

Response plan_as_csv(Store& store, const std::string& id) {
  return download_response(write_waypoint_csv(read_plan_json(store.plan_json(id))), "text/csv");
}

Response import_plan(const Call& call) {
  std::string name;
  call.read_query({{"name", &name}});
  name = checked_name(name);
  Body body = call.read_upload();
  Upload upload{Upload::Kind::kPlanJson};
  upload.files.push_back({"", std::move(body.files.size() == 1 ? body.files[0].bytes : body.bytes)});
  Context& context = call.context;
  Accepted plan = accept_upload(std::move(upload), context.settings, context.abandon_requests);
  if (name.empty()) name = shortened_name(plan.name);
  return json_response(
      record_json(context.store.add_plan(name, {std::move(plan.facts_json), std::move(plan.json)})), 201);
}

Response list_plans(const Call& call) {
  return list_response("plans", call.context.store.plans(call.read_window()));
}

Response get_plan(const Call& call) { return json_response(record_json(call.context.store.plan(call.id))); }

Response delete_plan(const Call& call) {
  call.context.store.delete_plan(call.id);
  return no_content();
}

Json share_json(const Call& call, const ShareRecord& share) {
  return {{"key", share.key},
          {"plan", share.plan},
          {"created", share.created},
          {"view", Json::parse(share.view_json)},
          {"url", call.context.access.page_url(call.request) + "#share=" + share.key}};
}

Response add_share(const Call& call) {
  const Json view = call.read_fields({"view"}).value("view", Json::object());
  const std::string view_json = to_text(view);
  if (!view.is_object() || view_json.size() > kMostViewBytes) {
    throw InputError("'view' must be an object of at most 4 KiB");
  }
  return json_response(share_json(call, call.context.store.add_share(call.id, view_json)), 201);
}

Response list_shares(const Call& call) {
  Json shares = Json::array();
  for (const ShareRecord& share : call.context.store.shares(call.id, call.read_window())) {
    shares.push_back(share_json(call, share));
  }
  return json_response({{"shares", shares}});
}

Response revoke_share(const Call& call) {
  call.context.store.delete_share(call.id);
  return no_content();
}

Response get_shared(const Call& call) {
  const ShareRecord share = call.context.store.share(call.id);
  const PlanRecord plan = call.context.store.plan(share.plan);
  return json_response({{"name", plan.name},
                        {"view", Json::parse(share.view_json)},
                        {"summary", Json::parse(plan.summary_json)}});
}

using PlanWriter = Response (*)(Store&, const std::string& id);

template <PlanWriter Write>
Response download_plan(const Call& call) {
  return Write(call.context.store, call.id);
}

template <PlanWriter Write>
Response download_shared(const Call& call) {
  return Write(call.context.store, call.context.store.share(call.id).plan);
}

}  // namespace

std::vector<Route> plan_routes() {
  return {
      {"GET", "/api/plans", Right::kRead, list_plans},
      {"POST", "/api/plans", Right::kPlan, import_plan},
      {"GET", "/api/plans/{id}", Right::kRead, get_plan},
      {"DELETE", "/api/plans/{id}", Right::kPlan, delete_plan},
      {"GET", "/api/plans/{id}/plan.json", Right::kRead, download_plan<plan_as_json>},
      {"GET", "/api/plans/{id}/plan.csv", Right::kRead, download_plan<plan_as_csv>},
      // Listing gives away the keys, which outlive the token that read them.
      {"GET", "/api/plans/{id}/shares", Right::kPlan, list_shares},
      {"POST", "/api/plans/{id}/shares", Right::kPlan, add_share},
      {"DELETE", "/api/shares/{key}", Right::kPlan, revoke_share},
      {"GET", "/api/shared/{key}", Right::kNone, get_shared},
      {"GET", "/api/shared/{key}/plan.json", Right::kNone, download_shared<plan_as_json>},
      {"GET", "/api/shared/{key}/plan.csv", Right::kNone, download_shared<plan_as_csv>},
  };
}

}  // namespace pathloom::service
