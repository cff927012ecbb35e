// Commands on the server's store.
#include <iostream>
#include <memory>

#include "common/model/errors.h"
#include "server/cli/command.h"
#include "server/service/api/access.h"
#include "server/service/api_error.h"
#include "server/service/store/data_folder.h"

namespace pathloom {
namespace {

struct StoreArguments {
  std::vector<std::string> words;
  std::string data, role = "planner";
  bool confirmed = false;

  std::filesystem::path folder() const { return service::data_folder(data); }
};

void manage_tokens(const StoreArguments& arguments) {
  const std::string& action = arguments.words[0];
  const bool needs_name = action == "add" || action == "revoke";
  if ((!needs_name && action != "list") || arguments.words.size() != (needs_name ? 2 : 1)) {
    throw InputError("say `token add NAME`, `token revoke NAME` or `token list`");
  }
  service::Store store(arguments.folder());
  if (action == "add") {
    std::cout << store.add_token(service::describe_token(arguments.words[1], arguments.role)) << '\n';
  } else if (action == "revoke") {
    store.delete_token(arguments.words[1]);
  } else {
    for (const service::TokenRecord& token : store.tokens()) {
      std::cout << token.name << '\t' << token.role << '\t' << token.created << '\n';
    }
  }
}

std::function<int()> run_on_store(const std::shared_ptr<StoreArguments>& arguments,
                                  void (*action)(const StoreArguments&)) {
  return [arguments, action] {
    try {
      action(*arguments);
    } catch (const service::ApiError& refusal) {
      throw InputError(refusal.what());
    }
    return kExitDone;
  };
}

}  // namespace

Command token_command() {
  const auto arguments = std::make_shared<StoreArguments>();
  return {"token",
          "Add, list or revoke the server's named tokens, also while it runs",
          {{"ACTION", "add NAME, revoke NAME or list", &arguments->words, 1, 2}},
          {{.name = "role",
            .field = &arguments->role,
            .help = "What a new token may do",
            .choices = {"planner", "operator", "gateway"}},
           service::data_option(arguments->data)},
          run_on_store(arguments, manage_tokens)};
}

Command backup_command() {
  const auto arguments = std::make_shared<StoreArguments>();
  return {"backup",
          "Copy the server's store to one file, also while it runs",
          {{"FILE", "A new file", &arguments->words}},
          {service::data_option(arguments->data)},
          run_on_store(arguments, [](const StoreArguments& given) {
            service::back_up_store(given.folder(), given.words[0]);
          })};
}

Command restore_command() {
  const auto arguments = std::make_shared<StoreArguments>();
  return {"restore",
          "Make a backup the server's store",
          {{"FILE", "A file from `pathloom backup`", &arguments->words}},
          {{"replace", &arguments->confirmed, "Discard what the store holds now"},
           service::data_option(arguments->data)},
          run_on_store(arguments, [](const StoreArguments& given) {
            service::restore_store(given.folder(), given.words[0], given.confirmed);
          })};
}

Command erase_command() {
  const auto arguments = std::make_shared<StoreArguments>();
  return {"erase",
          "Delete the server's store: every model, job, plan, link and token",
          {},
          {{"yes", &arguments->confirmed, "Confirm it"}, service::data_option(arguments->data)},
          run_on_store(arguments, [](const StoreArguments& given) {
            if (!given.confirmed) {
              throw InputError("this would delete the store in " + given.folder().string() +
                               "; add --yes to do so");
            }
            service::erase_store(given.folder());
          })};
}

}  // namespace pathloom
