#include "server/bench/benchmarks.h"

#include "common/model/errors.h"
#include "common/model/examples.h"

namespace pathloom {

std::vector<Model> models_or_examples(const BenchContext& context, const std::vector<std::string>& ids,
                                      double size) {
  std::vector<Model> models = context.models;
  for (const std::string& id : ids) {
    if (context.models.empty()) models.push_back(make_example(id, size));
  }
  return models;
}

void poll_bench(const BenchContext& context) {
  if (context.hooks.should_stop && context.hooks.should_stop()) throw Cancelled();
}

}  // namespace pathloom
