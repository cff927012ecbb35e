// The store's tables, and their versions.
#pragma once

#include "server/service/store/database.h"

namespace pathloom::service {

// Opens a store's file and changes nothing in it. An empty file is a store of version 0. Throws
// InputError if it is something else, or of a later version than this program's.
Database open_store_file(const std::filesystem::path& file);

int store_version(Database& database);

// Brings the tables to this program's version, wholly or not at all.
void upgrade_store(Database& database);

}  // namespace pathloom::service
