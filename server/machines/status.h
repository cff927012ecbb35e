// What a gateway and its server tell each other. docs/gateways.md describes the messages.
#pragma once

#include "common/formats/plan_json.h"

namespace pathloom::machines {

inline constexpr int kLinkProtocol = 1;

// A gateway's one job. Moves are counted from 1.
struct PrintStatus {
  std::string id, name;
  std::string plan;      // its id on the server
  std::string checksum;  // SHA-256 of the program; empty until it is ready
  // preparing, ready, printing, pausing, paused, stopping, interrupted; or, once it has ended, finished,
  // delivered, stopped or refused.
  std::string state;
  std::string message;  // plain text: why it is in that state
  int moves = 0, confirmed = 0;
  int sent = 0;          // the machine may have begun those beyond `confirmed`, up to this one
  int step = 0;          // of the plan
  bool checked = false;  // since an interruption, the machine has been asked how far it came
  Figures estimates;
  std::vector<std::string> notes;

  bool has_ended() const {
    return state == "finished" || state == "delivered" || state == "stopped" || state == "refused";
  }
};

struct MachineStatus {
  std::string kind;     // ur5e, ccf or lpbf
  std::string profile;  // its name
  bool simulated = false;
  std::optional<PrintStatus> job;
};

struct MachineCommand {
  int id = 0;
  std::string action;  // load, confirm, pause, resume or stop
  std::string by;      // the name of the caller's token
  // Of the job that is meant. For `load`, the checksum is that of `plan_text`.
  std::string job, checksum;
  int from = 0;  // the move to resume at, or 0
  std::string plan, name, plan_text;
};

struct CommandResult {
  int id = 0;
  std::string refusal;  // empty if it was carried out
};

// The two take turns: each report is answered by a list of commands, which is mostly empty.
struct GatewayReport {
  MachineStatus status;
  std::vector<CommandResult> results;
};

// Readers throw InputError, and make all text printable and short.
Json status_json(const MachineStatus& status);
MachineStatus read_status(const Json& json);
std::string write_report(const GatewayReport& report);
GatewayReport read_report(std::string_view text);
std::string write_commands(const std::vector<MachineCommand>& commands);
std::vector<MachineCommand> read_commands(std::string_view text);

std::string sha256_hex(std::string_view bytes);

}  // namespace pathloom::machines
