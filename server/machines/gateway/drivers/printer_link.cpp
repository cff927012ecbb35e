#include "server/machines/gateway/drivers/printer_link.h"

#include <cstdio>

#include "common/formats/text_input.h"
#include "common/model/text.h"
#include "server/system/clock.h"

namespace pathloom::machines {
namespace {

constexpr int kMostSendings = 8, kMostProbes = 3;
constexpr double kQuietS = 0.1, kStopPollS = 0.05;

Wire open_printer(const PrinterAddress& address, const Profile& profile) {
  if (!address.serial_device.empty())
    return Wire::open_serial(address.serial_device, profile.printer.baud, "the printer");
  return Wire::connect(address.tcp.host, address.tcp.port, "the printer", profile.reply_timeout_s);
}

bool line_has(const std::string& line, const char* part) { return line.find(part) != std::string::npos; }

bool is_fatal_reply(const std::string& line) {
  const bool asks_again = line_has(line, "Last Line");
  return (line.starts_with("Error") && !asks_again) || line.starts_with("!!") ||
         line_has(line, "Unknown command");
}

}  // namespace

std::string numbered_line(int number, const std::string& command) {
  const std::string line = strprintf("N%d %s", number, command.c_str());
  int checksum = 0;
  for (const unsigned char byte : line) checksum ^= byte;
  return line + '*' + std::to_string(checksum);
}

PrinterLink::PrinterLink(const PrinterAddress& address, const Profile& profile)
    : wire_(open_printer(address, profile)),
      timeout_s_(profile.reply_timeout_s),
      is_marlin_(profile.printer.dialect == "marlin"),
      counts_lines_(profile.printer.dialect != "reprapfirmware") {}

std::optional<std::string> PrinterLink::read_line(double timeout_s) {
  for (const double deadline_s = steady_s() + timeout_s;;) {
    std::optional<std::string> line = wire_.read_line(std::min(timeout_s, kStopPollS));
    if (line && line->starts_with("ok")) return line;
    if (should_stop && should_stop()) throw StopWished();
    if (line || steady_s() > deadline_s) return line;
  }
}

void PrinterLink::await_quiet() {
  const double deadline_s = steady_s() + timeout_s_;
  while (read_line(kQuietS)) {
    if (steady_s() > deadline_s) throw Fault("the printer talks without end; is the baud rate right?");
  }
}

PrinterLink::Reply PrinterLink::await_reply(bool needs_position) {
  for (double deadline_s = steady_s() + timeout_s_; steady_s() < deadline_s;) {
    const std::optional<std::string> line = read_line(deadline_s - steady_s());
    if (!line) break;
    if (is_fatal_reply(*line)) throw Fault("the printer reports " + in_quotes(*line));
    if (*line == "start" && next_line_ > 0) throw Fault("the printer has restarted");
    if (*line == "start") break;  // it missed what was sent while it booted
    if (int wanted = 0; std::sscanf(line->c_str(), "Resend:%9d", &wanted) == 1) {
      // An `ok` follows that acknowledges nothing, and a line broken in two is refused twice.
      read_line(timeout_s_);
      await_quiet();
      return {Reply::kResend, wanted};
    }
    if (Vec3 at; std::sscanf(line->c_str(), "X:%lf Y:%lf Z:%lf", &at.x, &at.y, &at.z) == 3) {
      position_ = at;
      needs_position = false;
    }
    if (line->starts_with("ok") && !needs_position) return {Reply::kOk};
    // Heating is reported by temperatures alone. `wait` means idle, so it is no sign of work.
    if (line_has(*line, "busy:") || (line_has(*line, "T:") && (line_has(*line, "W:") || !counts_lines_))) {
      deadline_s = steady_s() + timeout_s_;
    }
  }
  return {};
}

void PrinterLink::begin() {
  next_line_ = 0;
  for (int attempt = 0; attempt < kMostProbes; ++attempt) {
    // The blank line ends any that was cut short. Only an `ok` after the position can be ours.
    wire_.write('\n' + numbered_line(0, "M110 N0") + '\n' + numbered_line(1, "M114") + '\n');
    if (await_reply(true).kind != Reply::kOk) continue;
    await_quiet();
    next_line_ = 2;
    return;
  }
  throw Fault("the printer does not answer");
}

std::optional<bool> PrinterLink::has_taken(int line) {
  if (!counts_lines_) return std::nullopt;
  // Far out of sequence, so that the printer only says which line it expects.
  wire_.write("\n");
  await_quiet();
  wire_.write(numbered_line(line + 1000, "M105") + '\n');
  const Reply reply = await_reply(true);
  if (reply.kind != Reply::kResend || reply.line < line || reply.line > line + 2) return std::nullopt;
  return reply.line > line;
}

bool PrinterLink::was_taken(const std::string& command, Vec3 before, Vec3 after) {
  for (int probe = 0; probe < kMostProbes; ++probe) {
    wire_.write('\n' + numbered_line(next_line_ + 1, "M114") + '\n');
    const Reply reply = await_reply(true);
    if (reply.kind == Reply::kSilence) continue;
    if (reply.kind == Reply::kResend) {
      if (reply.line < next_line_ || reply.line > next_line_ + 2)
        throw Fault("the printer has lost its place in the job");
      return std::exchange(next_line_, reply.line) < reply.line;
    }
    await_quiet();
    next_line_ += 2;
    if (counts_lines_) return true;
    if (command == "M400" || command == "M114") return false;  // harmless twice
    if (is_same_place(position_, after) != is_same_place(position_, before))
      return is_same_place(position_, after);
    throw Fault("the printer did not acknowledge " + in_quotes(command) + ", and cannot tell whether it ran");
  }
  throw Fault("the printer has fallen silent");
}

void PrinterLink::send(const std::string& command, Vec3 before, Vec3 after) {
  for (int sending = 0; sending < kMostSendings; ++sending) {
    wire_.write(numbered_line(next_line_, command) + '\n');
    const Reply reply = await_reply(command == "M114");
    if (reply.kind == Reply::kSilence) {
      if (was_taken(command, before, after)) return;
    } else if (reply.kind == Reply::kOk || reply.line == next_line_ + 1) {
      ++next_line_;
      return;
    } else if (reply.line != next_line_) {
      throw Fault("the printer has lost its place in the job");
    }
  }
  throw Fault("the link garbles every line; check the cable and the baud rate");
}

Vec3 PrinterLink::position() {
  send("M400");
  send("M114");
  return position_;
}

void PrinterLink::break_off() {
  if (is_marlin_) wire_.write("\nM108\nM410\n");
}

}  // namespace pathloom::machines
