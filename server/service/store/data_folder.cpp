#include "server/service/store/data_folder.h"

#include <fcntl.h>
#include <sys/file.h>

#include <chrono>
#include <system_error>
#include <thread>

#include "common/model/errors.h"
#include "server/service/secrets.h"
#include "server/service/store/schema.h"

namespace pathloom::service {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStoreName = "pathloom.db";
constexpr const char* kJournalName = "pathloom.db-journal";

[[noreturn]] void fail_on(const fs::path& path, const std::string& action, int error = errno) {
  throw InputError(path.string() + ": cannot " + action + ": " + std::generic_category().message(error));
}

void make_private_folder(const fs::path& folder) {
  std::error_code error;
  if (create_directories(folder, error)) permissions(folder, fs::perms::owner_all, error);
  if (error) fail_on(folder, "make the store's folder", error.value());
}

void make_private_file(const fs::path& file) {
  if (!Descriptor(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)).valid()) fail_on(file, "write");
}

void sync_to_disk(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (fsync(file.get()) != 0) fail_on(path, "write");
}

fs::path existing_store_file(const fs::path& folder) {
  std::error_code ignored;
  if (!exists(folder / kStoreName, ignored)) throw InputError(folder.string() + ": there is no store here");
  return folder / kStoreName;
}

// `target` appears whole or not at all.
void copy_store(Database& source, const fs::path& target) {
  const fs::path folder = absolute(target).parent_path();
  const fs::path draft = folder / (".pathloom-" + new_id() + ".part");
  try {
    if (access(folder.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
    make_private_file(draft);
    source.change("VACUUM INTO ?", {draft.native()});
    sync_to_disk(draft);
    // SQLite would play an old journal back into the new file.
    fs::remove(target.string() + "-journal");
    rename(draft, target);
  } catch (const std::runtime_error& error) {
    unlink(draft.c_str());
    throw InputError(target.string() + ": cannot write: " + error.what());
  }
  sync_to_disk(folder);
}

bool holds_anything(const fs::path& file) {
  Database database = open_store_file(file);
  return store_version(database) > 0 &&
         database.number(
             "SELECT EXISTS (SELECT 1 FROM models UNION ALL SELECT 1 FROM plans UNION ALL "
             "SELECT 1 FROM jobs UNION ALL SELECT 1 FROM priors UNION ALL SELECT 1 FROM tokens)");
}

Database open_sound_backup(const fs::path& backup) {
  if (access(backup.c_str(), R_OK) != 0) fail_on(backup, "read");
  Database database = open_store_file(backup);
  if (store_version(database) == 0) throw InputError(backup.string() + ": it is empty");
  std::string verdict;
  try {
    Rows rows = database.query("PRAGMA integrity_check(1)");
    if (rows.next()) verdict = rows.text(0);
  } catch (const std::runtime_error& error) {
    verdict = error.what();
  }
  if (verdict != "ok") throw InputError(backup.string() + ": it is damaged: " + verdict);
  return database;
}

}  // namespace

fs::path make_store_file(const fs::path& folder) {
  make_private_folder(folder);
  make_private_file(folder / kStoreName);
  return folder / kStoreName;
}

Descriptor lock_data_folder(const fs::path& folder) {
  make_private_folder(folder);
  Descriptor lock(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!lock.valid()) fail_on(folder, "open");
  // A server that was just killed may take a moment to let go.
  for (int tries = 0; flock(lock.get(), LOCK_EX | LOCK_NB) != 0; ++tries) {
    if (errno != EWOULDBLOCK) fail_on(folder, "lock");
    if (tries == 20) {
      throw InputError(folder.string() +
                       ": a running server is using this store; stop it, or name another "
                       "folder with --data");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  return lock;
}

void back_up_store(const fs::path& folder, const fs::path& backup) {
  Database database = open_store_file(existing_store_file(folder));
  std::error_code ignored;
  if (exists(symlink_status(backup, ignored))) fail_on(backup, "write", EEXIST);
  copy_store(database, backup);
}

void restore_store(const fs::path& folder, const fs::path& backup, bool replace) {
  Database database = open_sound_backup(backup);
  const Descriptor lock = lock_data_folder(folder);
  const fs::path file = folder / kStoreName;
  if (!replace && exists(file) && holds_anything(file)) {
    throw InputError(folder.string() + ": its store is not empty; add --replace to discard what it holds");
  }
  copy_store(database, file);
}

void erase_store(const fs::path& folder) {
  const fs::path file = existing_store_file(folder);
  const Descriptor lock = lock_data_folder(folder);
  if (unlink(file.c_str()) != 0) fail_on(file, "delete");
  unlink((folder / kJournalName).c_str());
}

}  // namespace pathloom::service
