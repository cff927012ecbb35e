// The editor's face to the page: commands and facts as JSON text.
#pragma once

#include <string>

#include "common/editing/editor.h"

namespace pathloom {

// `command` is an object with `op`, that op's fields and optionally `gesture`. web/src/core/types.ts lists
// them. Throws InputError, and changes nothing, if the edit cannot be made.
void run_edit_command(Editor& editor, const std::string& command);

// Name, process, counts, size, options, selection, history and advice.
std::string describe_draft(const Editor& editor);

// {plan, import, examples, baselines, extensions}: what the page builds its forms and gallery from.
std::string describe_catalogue();

}  // namespace pathloom
