#include "server/service/store/store.h"

#include "server/service/api_error.h"
#include "server/service/secrets.h"
#include "server/service/store/data_folder.h"
#include "server/service/store/schema.h"
#include "server/system/clock.h"

namespace pathloom::service {
namespace {

const std::string kNewestFirst = " ORDER BY sequence DESC LIMIT ? OFFSET ?";

const std::string kSelectModels = "SELECT id, name, created, facts FROM models";
ModelRecord to_model(const Rows& row) { return {row.text(0), row.text(1), row.text(2), row.text(3)}; }

const std::string kSelectPlans = "SELECT id, name, created, job, summary FROM plans";
PlanRecord to_plan(const Rows& row) {
  return {row.text(0), row.text(1), row.text(2), row.text(3), row.text(4)};
}

const std::string kSelectShares = "SELECT key, plan, created, view FROM shares";
ShareRecord to_share(const Rows& row) { return {row.text(0), row.text(1), row.text(2), row.text(3)}; }

const std::string kSelectTokens = "SELECT name, role, created FROM tokens";
TokenRecord to_token(const Rows& row) { return {row.text(0), row.text(1), row.text(2)}; }

const std::string kSelectJobs =
    "SELECT id, name, model, refine, options, reuse_priors, process, rings, state, created, started, "
    "finished, plan, error FROM jobs";
JobRecord to_job(const Rows& row) {
  return {.id = row.text(0),
          .name = row.text(1),
          .model = row.text(2),
          .refine = row.text(3),
          .options_json = row.text(4),
          .reuse_priors = row.number(5) != 0,
          .priors_key = {row.text(6), static_cast<int>(row.number(7))},
          .state = row.text(8),
          .created = row.text(9),
          .started = row.text(10),
          .finished = row.text(11),
          .plan = row.text(12),
          .error_json = row.text(13)};
}

PriorsRecord to_priors(const Rows& row) {
  return {{row.text(0), static_cast<int>(row.number(1))}, row.number(2), row.text(3)};
}

template <typename Record>
std::vector<Record> collect(Rows rows, Record (*convert)(const Rows&)) {
  std::vector<Record> records;
  while (rows.next()) records.push_back(convert(rows));
  return records;
}

ApiError no_such(const std::string& noun) { return {404, "there is no such " + noun}; }

}  // namespace

Store::Store(const std::filesystem::path& folder) : database_(open_store_file(make_store_file(folder))) {
  upgrade_store(database_);
}

Rows Store::row(const std::string& select, const char* noun, const std::string& key) {
  Rows rows = database_.query(select, {key});
  if (!rows.next()) throw no_such(noun);
  return rows;
}

void Store::delete_input(const std::string& noun, const std::string& job_column, const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (database_.number("SELECT count(*) FROM jobs WHERE state = 'queued' AND " + job_column + " = ?", {id})) {
    throw ApiError(409, "a job still needs this " + noun + "; cancel it, or wait for it to end");
  }
  if (!database_.change("DELETE FROM " + noun + "s WHERE id = ?", {id})) throw no_such(noun);
}

ModelRecord Store::add_model(const std::string& name, const std::string& facts_json,
                             const std::string& json) {
  const std::lock_guard lock(mutex_);
  ModelRecord model{new_id(), name, utc_now(), facts_json};
  database_.change("INSERT INTO models (id, name, created, facts, json) VALUES (?, ?, ?, ?, ?)",
                   {model.id, name, model.created, facts_json, json});
  return model;
}

ModelRecord Store::model(const std::string& id) {
  const std::lock_guard lock(mutex_);
  return to_model(row(kSelectModels + " WHERE id = ?", "model", id));
}

std::vector<ModelRecord> Store::models(Window window) {
  const std::lock_guard lock(mutex_);
  return collect(database_.query(kSelectModels + kNewestFirst, {window.limit, window.offset}), to_model);
}

std::string Store::model_json(const std::string& id) {
  const std::lock_guard lock(mutex_);
  return row("SELECT json FROM models WHERE id = ?", "model", id).text(0);
}

void Store::delete_model(const std::string& id) { delete_input("model", "model", id); }

PlanRecord Store::insert_plan(const std::string& name, const std::string& job_id, const PlanText& plan) {
  PlanRecord record{new_id(), name, utc_now(), job_id, plan.summary_json};
  database_.change("INSERT INTO plans (id, name, created, job, summary, json) VALUES (?, ?, ?, ?, ?, ?)",
                   {record.id, name, record.created, job_id, plan.summary_json, plan.json});
  return record;
}

PlanRecord Store::add_plan(const std::string& name, const PlanText& plan) {
  const std::lock_guard lock(mutex_);
  return insert_plan(name, "", plan);
}

PlanRecord Store::plan(const std::string& id) {
  const std::lock_guard lock(mutex_);
  return to_plan(row(kSelectPlans + " WHERE id = ?", "plan", id));
}

std::vector<PlanRecord> Store::plans(Window window) {
  const std::lock_guard lock(mutex_);
  return collect(database_.query(kSelectPlans + kNewestFirst, {window.limit, window.offset}), to_plan);
}

std::string Store::plan_json(const std::string& id) {
  const std::lock_guard lock(mutex_);
  return row("SELECT json FROM plans WHERE id = ?", "plan", id).text(0);
}

void Store::delete_plan(const std::string& id) { delete_input("plan", "refine", id); }

ShareRecord Store::add_share(const std::string& plan_id, const std::string& view_json) {
  const std::lock_guard lock(mutex_);
  ShareRecord share{new_secret(), plan(plan_id).id, utc_now(), view_json};
  database_.change("INSERT INTO shares (key, plan, created, view) VALUES (?, ?, ?, ?)",
                   {share.key, plan_id, share.created, view_json});
  return share;
}

ShareRecord Store::share(const std::string& key) {
  const std::lock_guard lock(mutex_);
  return to_share(row(kSelectShares + " WHERE key = ?", "share link; it may have been revoked", key));
}

std::vector<ShareRecord> Store::shares(const std::string& plan_id, Window window) {
  const std::lock_guard lock(mutex_);
  return collect(database_.query(kSelectShares + " WHERE plan = ?" + kNewestFirst,
                                 {plan(plan_id).id, window.limit, window.offset}),
                 to_share);
}

void Store::delete_share(const std::string& key) {
  const std::lock_guard lock(mutex_);
  if (!database_.change("DELETE FROM shares WHERE key = ?", {key})) throw no_such("share link");
}

JobRecord Store::add_job(JobRecord job) {
  const std::lock_guard lock(mutex_);
  // Looked up under the lock, since the input may have been deleted after the request was checked.
  const std::string input_name = job.refine.empty() ? model(job.model).name : plan(job.refine).name;
  if (job.name.empty()) job.name = input_name;
  job.id = new_id();
  job.created = utc_now();
  database_.change(
      "INSERT INTO jobs (id, name, model, refine, options, reuse_priors, process, rings, state, created) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, ?, 'queued', ?)",
      {job.id, job.name, job.model, job.refine, job.options_json, std::int64_t{job.reuse_priors},
       job.priors_key.process, job.priors_key.rings, job.created});
  return job;
}

JobRecord Store::job(const std::string& id) {
  const std::lock_guard lock(mutex_);
  return to_job(row(kSelectJobs + " WHERE id = ?", "job", id));
}

std::vector<JobRecord> Store::jobs(Window window) {
  const std::lock_guard lock(mutex_);
  return collect(database_.query(kSelectJobs + kNewestFirst, {window.limit, window.offset}), to_job);
}

std::vector<JobRecord> Store::recover_jobs() {
  const std::lock_guard lock(mutex_);
  const std::string unfinished = kSelectJobs + " WHERE state = 'queued' AND cancelling = ? ORDER BY sequence";
  for (const JobRecord& job : collect(database_.query(unfinished, {1}), to_job)) {
    PlanText best;
    {
      const Rows saved = row("SELECT best_summary, best_plan FROM jobs WHERE id = ?", "job", job.id);
      best = {saved.text(0), saved.text(1)};
    }
    finish_job(job, {"cancelled", best});
  }
  return collect(database_.query(unfinished, {0}), to_job);
}

JobInput Store::start_job(const JobRecord& job) {
  const std::lock_guard lock(mutex_);
  JobInput input{.options_json = job.options_json};
  if (job.refine.empty()) {
    input.model_json = model_json(job.model);
  } else {
    input.plan_json = plan_json(job.refine);
  }
  if (job.reuse_priors) {
    database_.change(
        "UPDATE jobs SET priors = coalesce((SELECT bytes FROM priors WHERE priors.process = jobs.process "
        "AND priors.rings = jobs.rings), x'') WHERE id = ? AND priors IS NULL",
        {job.id});
    input.priors = row("SELECT priors FROM jobs WHERE id = ?", "job", job.id).text(0);
  }
  if (Rows saved = database_.query("SELECT bytes FROM checkpoints WHERE job = ?", {job.id}); saved.next())
    input.checkpoint = saved.text(0);
  return input;
}

void Store::save_checkpoint(const std::string& job_id, const std::string& bytes) {
  const std::lock_guard lock(mutex_);
  database_.change("REPLACE INTO checkpoints (job, bytes) VALUES (?, ?)", {job_id, Blob{bytes}});
}

void Store::mark_cancelling(const std::string& id, const PlanText& best) {
  const std::lock_guard lock(mutex_);
  database_.change("UPDATE jobs SET cancelling = 1, best_summary = ?, best_plan = ? WHERE id = ?",
                   {best.summary_json, best.json, id});
}

JobRecord Store::finish_job(JobRecord job, const JobOutcome& outcome) {
  const std::lock_guard lock(mutex_);
  Transaction transaction(database_);
  job.state = outcome.state;
  job.finished = utc_now();
  job.error_json = outcome.error_json;
  job.progress.reset();
  if (!outcome.plan.empty()) job.plan = insert_plan(job.name, job.id, outcome.plan).id;
  database_.change(
      "UPDATE jobs SET state = ?, started = ?, finished = ?, plan = nullif(?, ''), error = ?, "
      "best_summary = NULL, best_plan = NULL, priors = NULL WHERE id = ?",
      {job.state, job.started, job.finished, job.plan, job.error_json, job.id});
  database_.change("DELETE FROM checkpoints WHERE job = ?", {job.id});
  // A job that learned from scratch does not displace what earlier ones built up.
  if (job.state == "done" && !outcome.priors.empty() &&
      (job.reuse_priors || priors_bytes(job.priors_key).empty()))
    replace_priors(job.priors_key, outcome.priors);
  transaction.commit();
  return job;
}

void Store::delete_job(const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (!job(id).ended()) throw ApiError(409, "the job has not ended; cancel it first");
  database_.change("DELETE FROM jobs WHERE id = ?", {id});
}

std::map<std::string, std::int64_t> Store::job_counts() {
  const std::lock_guard lock(mutex_);
  std::map<std::string, std::int64_t> counts;
  for (Rows rows = database_.query("SELECT state, count(*) FROM jobs GROUP BY state"); rows.next();) {
    counts[rows.text(0)] = rows.number(1);
  }
  return counts;
}

std::vector<PriorsRecord> Store::priors() {
  const std::lock_guard lock(mutex_);
  return collect(database_.query("SELECT process, rings, length(bytes), updated FROM priors ORDER BY 1, 2"),
                 to_priors);
}

std::string Store::priors_bytes(const PriorsKey& key) {
  const std::lock_guard lock(mutex_);
  Rows rows =
      database_.query("SELECT bytes FROM priors WHERE process = ? AND rings = ?", {key.process, key.rings});
  return rows.next() ? rows.text(0) : "";
}

void Store::replace_priors(const PriorsKey& key, const std::string& bytes) {
  const std::lock_guard lock(mutex_);
  database_.change("REPLACE INTO priors (process, rings, updated, bytes) VALUES (?, ?, ?, ?)",
                   {key.process, key.rings, utc_now(), Blob{bytes}});
}

void Store::delete_priors() {
  const std::lock_guard lock(mutex_);
  database_.change("DELETE FROM priors");
}

std::string Store::add_token(const TokenRecord& token) {
  const std::lock_guard lock(mutex_);
  std::string secret = new_secret();
  if (!database_.change("INSERT OR IGNORE INTO tokens (name, role, created, digest) VALUES (?, ?, ?, ?)",
                        {token.name, token.role, token.created, digest(secret)})) {
    throw ApiError(409, "there is already a token named '" + token.name + "'");
  }
  return secret;
}

std::optional<TokenRecord> Store::find_token(std::string_view secret) {
  const std::lock_guard lock(mutex_);
  // The time that a look-up by digest takes tells nothing about the secret.
  Rows rows = database_.query(kSelectTokens + " WHERE digest = ?", {digest(secret)});
  return rows.next() ? std::optional(to_token(rows)) : std::nullopt;
}

std::vector<TokenRecord> Store::tokens() {
  const std::lock_guard lock(mutex_);
  return collect(database_.query(kSelectTokens + " ORDER BY sequence DESC"), to_token);
}

void Store::delete_token(const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (!database_.change("DELETE FROM tokens WHERE name = ?", {name})) throw no_such("token");
}

std::int64_t Store::size_bytes() {
  const std::lock_guard lock(mutex_);
  return database_.number("PRAGMA page_count") * database_.number("PRAGMA page_size");
}

}  // namespace pathloom::service
