// G-code for a two-nozzle fibre printer: absolute positions in millimetres, relative feeds.
#pragma once

#include "server/machines/programs/layup.h"

namespace pathloom::machines {

// Throws NoPlanError if the print does not fit the bed.
Program gcode_program(const Layup& layup, const Profile& profile, const std::string& name);

// The first sets the units and modes, and waits for the heaters. The last switches the bed off too.
std::vector<std::string> gcode_warm_up(const PrinterSettings& printer);
std::vector<std::string> gcode_nozzles_off(const PrinterSettings& printer);
std::vector<std::string> gcode_cool_down(const PrinterSettings& printer);

}  // namespace pathloom::machines
