#pragma once

#include <functional>
#include <optional>

namespace pathloom {

// Runs task(0) to task(count - 1) on `threads` threads, or on every core. After a task throws, no more
// are started, and the exception of the lowest index is rethrown.
void parallel_for(int count, std::optional<int> threads, const std::function<void(int)>& task);

}  // namespace pathloom
