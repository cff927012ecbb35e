#include "server/service/store/database.h"

#include <sqlite3.h>

#include "server/service/api_error.h"

namespace pathloom::service {
namespace {

// A backup from another process locks out writers while it reads.
constexpr int kBusyTimeoutMs = 60000;

void check_sqlite(sqlite3* connection, int status) {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
  // A quota or a file size limit shows as a failed write, not as SQLITE_FULL.
  if (status == SQLITE_FULL || sqlite3_extended_errcode(connection) == SQLITE_IOERR_WRITE) {
    throw ApiError(507, "the store's disk is full or takes no more writes; nothing was changed");
  }
  throw std::runtime_error(sqlite3_errmsg(connection));
}

struct Binder {
  sqlite3_stmt* statement;
  int index;

  // A null pointer would bind NULL in place of an empty value.
  static const char* start(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

  int operator()(std::int64_t number) const { return sqlite3_bind_int64(statement, index, number); }
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, start(text), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    return sqlite3_bind_blob64(statement, index, start(blob.bytes), blob.bytes.size(), SQLITE_TRANSIENT);
  }
};

}  // namespace

Rows::Rows(sqlite3* connection, const std::string& sql, SqlValues values)
    : statement_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* statement = nullptr;
  check_sqlite(connection, sqlite3_prepare_v2(connection, sql.c_str(), -1, &statement, nullptr));
  statement_.reset(statement);
  int index = 0;
  for (const auto& value : values) check_sqlite(connection, std::visit(Binder{statement, ++index}, value));
}

bool Rows::next() {
  const int status = sqlite3_step(statement_.get());
  check_sqlite(sqlite3_db_handle(statement_.get()), status);
  return status == SQLITE_ROW;
}

std::string Rows::text(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  return bytes ? std::string(bytes, sqlite3_column_bytes(statement_.get(), column)) : "";
}

std::int64_t Rows::number(int column) const { return sqlite3_column_int64(statement_.get(), column); }

Database::Database(const std::filesystem::path& existing_file) : connection_(nullptr, sqlite3_close) {
  sqlite3* connection = nullptr;
  // An absolute path is never taken for a "file:" URI.
  const int status =
      sqlite3_open_v2(absolute(existing_file).c_str(), &connection, SQLITE_OPEN_READWRITE, nullptr);
  connection_.reset(connection);
  check_sqlite(connection, status);
  sqlite3_busy_timeout(connection, kBusyTimeoutMs);
}

void Database::run_script(const std::string& sql) {
  check_sqlite(connection_.get(), sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

int Database::change(const std::string& sql, SqlValues values) {
  query(sql, values).next();
  return sqlite3_changes(connection_.get());
}

std::int64_t Database::number(const std::string& sql, SqlValues values) {
  Rows rows = query(sql, values);
  return rows.next() ? rows.number(0) : 0;
}

Transaction::~Transaction() {
  if (!database_) return;
  try {
    database_->run_script("ROLLBACK");
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): a failed write rolls back by itself
  }
}

void Transaction::commit() {
  database_->run_script("COMMIT");
  database_ = nullptr;
}

}  // namespace pathloom::service
