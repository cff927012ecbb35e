#include <cstdio>

#include "common/formats/model_reader.h"
#include "common/plan/assessment.h"

int main() {
  using namespace pathloom;
  const Model model = read_model({{"triangle.obj", "v 0 0 0\nv 30 0 0\nv 0 40 0\nf 1 2 3\n"}}).model;
  const Stroke once_round{{0, 1, 2, 0}};
  std::printf("%g mm\n", figure(assess(make_problem(model, {}), {once_round}).metrics, "length_mm"));
}
