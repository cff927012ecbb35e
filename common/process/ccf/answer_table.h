// Answers that have been worked out, by a small number that stands for the question. They lie in one block of
// memory, since following the pointers of std::unordered_map took half the time of planning with them.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace pathloom {

template <typename Answer>
class AnswerTable {
 public:
  // Null if there is none. Adding an answer may move the others.
  const Answer* find(std::uint32_t question) const {
    const Slot* slot = slots_.empty() ? nullptr : &slots_[place_of(question)];
    return slot != nullptr && slot->question == question ? &slot->answer : nullptr;
  }

  // The question must be new.
  Answer add(std::uint32_t question, Answer answer) {
    if (3 * ++count_ > 2 * slots_.size()) {
      for (const Slot& slot :
           std::exchange(slots_, std::vector<Slot>(slots_.empty() ? 8 : 2 * slots_.size()))) {
        if (slot.question != kNoQuestion) slots_[place_of(slot.question)] = slot;
      }
    }
    slots_[place_of(question)] = {question, answer};
    return answer;
  }

 private:
  static constexpr std::uint32_t kNoQuestion = UINT32_MAX;
  struct Slot {
    std::uint32_t question = kNoQuestion;
    Answer answer{};
  };

  // Where the question is, or else the free slot where it belongs.
  std::size_t place_of(std::uint32_t question) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t place = (question * 0x9E3779B97F4A7C15ULL) >> 40U & mask;
    while (slots_[place].question != question && slots_[place].question != kNoQuestion)
      place = (place + 1) & mask;
    return place;
  }

  std::vector<Slot> slots_;  // a power of two
  std::size_t count_ = 0;
};

}  // namespace pathloom
