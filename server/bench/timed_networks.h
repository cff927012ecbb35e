#pragma once

#include "server/bench/benchmarks.h"
#include "server/learning/q_network.h"

namespace pathloom {

// Hands every call to each backend, and times each. The last one's answers steer the episodes.
class TimedNetworks final : public QNetwork {
 public:
  explicit TimedNetworks(const std::vector<std::string>& backends) : watches_(backends.size()) {
    for (const std::string& backend : backends) networks_.push_back(make_network(backend));
  }

  double seconds(int backend) const { return watches_[backend].seconds(); }

  void begin(const State& first, const Weights& weights, double learning_rate) override {
    each([&](QNetwork& network) { network.begin(first, weights, learning_rate); });
  }
  void evaluate(Copy copy, const std::vector<Query>& queries, std::vector<float>& values) override {
    each([&](QNetwork& network) { network.evaluate(copy, queries, values); });
  }
  float train(const std::vector<Sample>& batch) override {
    float loss = 0;
    each([&](QNetwork& network) { loss = network.train(batch); });
    return loss;
  }
  void sync_target() override {
    each([](QNetwork& network) { network.sync_target(); });
  }
  void store_weights(Weights& weights) const override { networks_.back()->store_weights(weights); }
  void store_last_gradient(Weights& gradient) const override {
    networks_.back()->store_last_gradient(gradient);
  }

 private:
  template <typename Call>
  void each(Call call) {
    for (std::size_t i = 0; i < networks_.size(); ++i) watches_[i].time([&] { call(*networks_[i]); });
  }

  std::vector<std::unique_ptr<QNetwork>> networks_;
  std::vector<Stopwatch> watches_;
};

}  // namespace pathloom
