// The serial protocol of Marlin and its kin: one numbered, checksummed line at a time.
#pragma once

#include "server/machines/gateway/drivers/driver.h"

namespace pathloom::machines {

// "N1 G28*18", without the line's ending.
std::string numbered_line(int number, const std::string& command);

// The wait for a reply was broken off, because the job is to stop.
struct StopWished {};

class PrinterLink {
 public:
  PrinterLink(const PrinterAddress& address, const Profile& profile);

  // Polled during every wait, which then throws StopWished.
  std::function<bool()> should_stop;

  // Numbers lines afresh, and discards whatever the printer still had to say.
  void begin();
  // Returns once the printer has taken the command, exactly once. A move gives the positions before and
  // after it, by which firmware that ignores line numbers can be asked whether it came through.
  void send(const std::string& command, Vec3 before = {}, Vec3 after = {});
  // Once all motion has ended.
  Vec3 position();
  // Before `begin`: whether the printer took that line of an earlier link. Nothing if it cannot tell.
  std::optional<bool> has_taken(int line);
  // Breaks off heating and motion, where the firmware can.
  void break_off();

  int next_line() const { return next_line_; }

 private:
  struct Reply {
    enum Kind { kOk, kResend, kSilence } kind = kSilence;
    int line = 0;  // the one that it wants
  };

  Reply await_reply(bool needs_position);
  std::optional<std::string> read_line(double timeout_s);
  void await_quiet();
  // After a silence: whether the line came through and only its `ok` was lost.
  bool was_taken(const std::string& command, Vec3 before, Vec3 after);

  Wire wire_;
  double timeout_s_;
  bool is_marlin_, counts_lines_;
  int next_line_ = 0;  // 0 until `begin`
  Vec3 position_;
};

// Within what a printer's report rounds away.
inline bool is_same_place(Vec3 a, Vec3 b) { return distance(a, b) < 0.02; }

}  // namespace pathloom::machines
