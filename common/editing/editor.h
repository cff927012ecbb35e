// A draft with undo and redo. An edit either happens whole or not at all.
#pragma once

#include <deque>
#include <functional>
#include <string>

#include "common/editing/draft.h"

namespace pathloom {

class Editor {
 public:
  explicit Editor(Draft draft) : draft_(std::move(draft)) {}

  const Draft& draft() const { return draft_; }
  // Throws InputError for an id that the model lacks.
  void select(Selection selection);

  // Edits that share a `gesture` other than 0, such as those of one drag, are undone together.
  // Throws InputError, and changes nothing, if `edit` does or leaves a broken graph or grid.
  void apply(const std::string& label, const std::function<void(Draft&)>& edit, int gesture = 0);
  void undo() { travel(past_, future_); }
  void redo() { travel(future_, past_); }
  // "" if there is nothing to undo or redo.
  std::string undo_label() const { return past_.empty() ? "" : past_.back().label; }
  std::string redo_label() const { return future_.empty() ? "" : future_.back().label; }

 private:
  struct Version {
    std::string label;
    Draft draft;
  };
  void travel(std::deque<Version>& from, std::deque<Version>& to);

  Draft draft_;
  std::deque<Version> past_, future_;
  int gesture_ = 0;
};

}  // namespace pathloom
