// A plan whose choices are drawn by lot, each with a chance that rises with its score. Comparing such plans
// shows which choices were worth making.
#pragma once

#include "server/training/school.h"

namespace pathloom {

// One decision that could have gone another way.
struct Draw {
  bool is_jump = false;
  std::vector<float> facts;      // of the choices that had a chance, the one that was taken first
  std::vector<float> situation;  // their facts, averaged by chance
  float chance = 1;              // of the one that was taken
  double done = 0;               // the share of the print before it
  CostInSight cost;              // before it
};

struct DrawnPlan {
  std::vector<Draw> draws;
  CostInSight cost;  // when finished
};

// Throws InputError if the process has no running cost.
DrawnPlan draw_plan(const Lesson& lesson, const ScoringNetwork& network, Random random);

// The softmax.
void turn_into_chances(std::span<float> scores);

}  // namespace pathloom
