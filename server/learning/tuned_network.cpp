// The Q-network in fused SIMD kernels.
//
// An edge layer's output at (i, k) is the rectified sum of i's row filter and k's column filter, so only
// those sums are stored, one vector a node and layer. A later state differs from the first in a few entries,
// and each layer spreads the difference by one ring: only those nodes are evaluated again, forwards and
// backwards.
#include <algorithm>
#include <span>
#include <utility>

#include "common/model/simd.h"
#include "server/learning/lanes.h"
#include "server/learning/q_network.h"

namespace pathloom {
namespace {

using lanes::Stored;

constexpr int kLayers = 3;
constexpr int kHiddenVectors = kHidden / 8;

// The parameters in vectors of eight, in the shared layout but with 4 x 4 matrices by diagonals.
class Parameters {
 public:
  void clear(int places) { values_.assign(layout::size_for(places) / 8, Stored{}); }
  int size() const { return static_cast<int>(values_.size()); }
  Stored* shared(int offset = 0) { return &values_[offset / 8]; }
  Stored* at(int place, int offset) { return &values_[layout::size_for(place) / 8 + offset / 8]; }

  void load(const Weights& weights, int places) {
    clear(places);
    for_each_pair([&](int own, int common) { values_[own / 8].value[own % 8] = weights[common]; });
  }
  void store(Weights& weights) const {
    for_each_pair([&](int own, int common) { weights[common] = values_[own / 8].value[own % 8]; });
  }

 private:
  template <typename Visit>
  void for_each_pair(Visit visit) const {
    static const std::array<int, layout::kPlace> kCommonOffsets = [] {
      std::array<int, layout::kPlace> offsets{};
      for (int i = 0; i < layout::kPlace; ++i) offsets[i] = i;
      for (int i = 0; i < 32; ++i) {
        const int output = i % 8, input = (i / 8 + output) % 4;
        for (const int start : {layout::kSecond, layout::kThird})
          offsets[start + i] = start + input * 8 + output;
        for (int h = 0; h < kHiddenVectors; ++h) {
          offsets[layout::kDense + 32 * h + i] = layout::kDense + input * kHidden + 8 * h + output;
        }
      }
      return offsets;
    }();
    for (int i = 0; i < layout::kShared; ++i) visit(i, i);
    for (int start = layout::kShared; start < 8 * size(); start += layout::kPlace) {
      for (int i = 0; i < layout::kPlace; ++i) visit(start + i, start + kCommonOffsets[i]);
    }
  }

  std::vector<Stored> values_;
};

// One state's filter sums and hidden units, all before the rectifier.
struct Activations {
  std::array<std::vector<Stored>, kLayers> sums;
  std::array<Stored, kHiddenVectors> hidden{};
};

struct NetworkCopy {
  Parameters weights;
  Activations first;  // of the first state
  bool first_is_current = false;
};

class TunedNetwork final : public QNetwork {
 public:
  void begin(const State& first, const Weights& weights, double learning_rate) override {
    places_ = first.back().row + 1;
    index_entries(first);
    online_.weights.load(weights, places_);
    online_.first_is_current = false;
    for (Activations* activations : {&online_.first, &later_, &adjoint_}) {
      for (std::vector<Stored>& sums : activations->sums) sums.assign(places_, Stored{});
    }
    sync_target();
    for (Parameters* zeroed : {&gradient_, &mean_, &variance_}) zeroed->clear(places_);
    marks_.assign(places_, 0);
    learning_rate_ = learning_rate;
    updates_ = 0;
  }

  void evaluate(Copy copy, const std::vector<Query>& queries, std::vector<float>& values) override {
    values.resize(queries.size());
    evaluate_all(copy == Copy::kOnline ? online_ : target_, queries, values.data());
  }

  float train(const std::vector<Sample>& batch) override {
    gradient_.clear(places_);
    const float loss = accumulate_gradient(batch);
    step_optimiser();
    online_.first_is_current = false;
    return loss;
  }

  void sync_target() override { target_ = online_; }
  void store_weights(Weights& weights) const override { online_.weights.store(weights); }
  void store_last_gradient(Weights& gradient) const override { gradient_.store(gradient); }

 private:
  struct Neighbour {
    int place, entry;
  };

  void index_entries(const State& first) {
    state_ = first;
    row_starts_.assign(places_ + 2, 0);
    for (const StateEntry& entry : first) {
      ++row_starts_[entry.row + 2];
      if (entry.column != entry.row) ++row_starts_[entry.column + 2];
    }
    for (int i = 2; i < row_starts_.size(); ++i) row_starts_[i] += row_starts_[i - 1];
    neighbours_.resize(row_starts_.back());
    for (int e = 0; e < first.size(); ++e) {
      const int row = first[e].row, column = first[e].column;
      neighbours_[row_starts_[row + 1]++] = {column, e};
      if (column != row) neighbours_[row_starts_[column + 1]++] = {row, e};
    }
  }

  std::span<const Neighbour> row(int place) const {
    return {neighbours_.data() + row_starts_[place], neighbours_.data() + row_starts_[place + 1]};
  }

  static int filter_offset(int layer) { return layer == 1 ? layout::kSecond : layout::kThird; }
  // The entries (i, k) and (k, i) of a layer's output, before the rectifier.
  static Floats entry_pair(const std::vector<Stored>& sums, int i, int k) {
    return sums[i].value + lanes::swap_groups(sums[k].value);
  }

  void forward(Parameters& weights, Activations& out, int layer, int i) {
    Floats sum = weights.shared(layout::kFilterBias)[layer].value;
    if (layer == 0) {
      for (const auto [k, entry] : row(i)) {
        const Stored* filter = weights.at(k, layout::kFirst);
        const std::array<float, kStateChannels>& x = state_[entry].values;
        sum += filter[0].value * x[0] + filter[1].value * x[1] + filter[2].value * x[2];
      }
    } else {
      for (const Neighbour& k : row(i)) {
        sum += lanes::mix(weights.at(k.place, filter_offset(layer)),
                          lanes::rectify(entry_pair(out.sums[layer - 1], i, k.place)));
      }
    }
    out.sums[layer][i].value = sum;
  }

  // Passes node i's adjoint in `layer` on to the weights and to the layer below.
  void backward(const Activations& in, int layer, int i) {
    const Floats above = adjoint_.sums[layer][i].value;
    gradient_.shared(layout::kFilterBias)[layer].value += above;
    if (layer == 0) {
      for (const auto [k, entry] : row(i)) {
        Stored* filter = gradient_.at(k, layout::kFirst);
        for (int c = 0; c < kStateChannels; ++c) filter[c].value += above * state_[entry].values[c];
      }
      return;
    }
    std::vector<Stored>& below = adjoint_.sums[layer - 1];
    Floats own{};
    for (const Neighbour& k : row(i)) {
      const Floats pair = entry_pair(in.sums[layer - 1], i, k.place);
      const Floats passed = lanes::through_rectifier(
          pair, lanes::unmix(online_.weights.at(k.place, filter_offset(layer)),
                             gradient_.at(k.place, filter_offset(layer)), lanes::rectify(pair), above));
      own += passed;
      below[k.place].value += lanes::swap_groups(passed);
    }
    below[i].value += own;
  }

  // Backwards through node i's share of the first dense layer; returns the adjoint of its last sums.
  Floats backward_dense(const Activations& in, int i, const std::array<Stored, kHiddenVectors>& above) {
    const Floats node = entry_pair(in.sums[kLayers - 1], i, i);
    Floats passed{};
    for (int h = 0; h < kHiddenVectors; ++h) {
      passed += lanes::unmix(online_.weights.at(i, layout::kDense) + 4 * h,
                             gradient_.at(i, layout::kDense) + 4 * h, lanes::rectify(node), above[h].value);
    }
    return lanes::through_rectifier(node, passed + lanes::swap_groups(passed));
  }

  static Floats node_features(const Activations& in, int i) {
    return lanes::rectify(entry_pair(in.sums[kLayers - 1], i, i));
  }

  static void add_dense(Parameters& weights, Activations& out, int i, Floats features) {
    for (int h = 0; h < kHiddenVectors; ++h)
      out.hidden[h].value += lanes::mix(weights.at(i, layout::kDense) + 4 * h, features);
  }

  void evaluate_first(NetworkCopy& copy) {
    if (std::exchange(copy.first_is_current, true)) return;
    for (int layer = 0; layer < kLayers; ++layer) {
      for (int i = 0; i < places_; ++i) forward(copy.weights, copy.first, layer, i);
    }
    std::copy_n(copy.weights.shared(layout::kHiddenBias), kHiddenVectors, copy.first.hidden.begin());
    for (int i = 0; i < places_; ++i) add_dense(copy.weights, copy.first, i, node_features(copy.first, i));
  }

  // Lists the nodes that differ; those of each layer are the first `changed_counts_[layer]`.
  void find_changed(const StateChanges& changes) {
    changed_.resize(places_ + 1);
    int count = 0;
    const auto add = [&, mark = ++mark_](int place) {
      changed_[count] = place;
      count += std::exchange(marks_[place], mark) != mark ? 1 : 0;
    };
    for (const StateChange& change : changes) {
      add(state_[change.entry].row);
      add(state_[change.entry].column);
    }
    changed_counts_[0] = count;
    for (int layer = 1, next = 0; layer < kLayers; changed_counts_[layer++] = count) {
      for (; next < changed_counts_[layer - 1]; ++next) {
        for (const Neighbour& k : row(changed_[next])) add(k.place);
      }
    }
  }
  std::span<const int> changed(int layer) const { return std::span(changed_).first(changed_counts_[layer]); }

  // Makes `state_` the later state, until `leave`, and evaluates it into `later_`.
  void enter(NetworkCopy& copy, const StateChanges& changes) {
    replaced_.clear();
    for (const StateChange& change : changes) {
      replaced_.push_back({change.entry, std::exchange(state_[change.entry].values, change.values)});
    }
    find_changed(changes);
    later_.hidden = copy.first.hidden;
    for (int layer = 0; layer < kLayers && !changes.empty(); ++layer) {
      if (layer + 1 < kLayers) later_.sums[layer] = copy.first.sums[layer];
      for (const int i : changed(layer)) forward(copy.weights, later_, layer, i);
    }
    for (const int i : changed(kLayers - 1)) {
      add_dense(copy.weights, later_, i, node_features(later_, i) - node_features(copy.first, i));
    }
  }
  void leave() {
    for (const StateChange& change : replaced_) state_[change.entry].values = change.values;
  }

  float value(Parameters& weights, int action) {
    Floats products{};
    for (int h = 0; h < kHiddenVectors; ++h) {
      products += weights.at(action, layout::kOutput)[h].value * lanes::rectify(later_.hidden[h].value);
    }
    return sum_of_lanes(products) + weights.at(action, layout::kOutputBias)->value[0];
  }

  PATHLOOM_KERNEL void evaluate_all(NetworkCopy& copy, std::span<const Query> queries, float* values) {
    evaluate_first(copy);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      if (i == 0 || queries[i].state != queries[i - 1].state) {
        enter(copy, *queries[i].state);
        leave();
      }
      values[i] = value(copy.weights, queries[i].action);
    }
  }

  // The later state's own nodes borrow the first state's adjoints, which are set aside meanwhile. What
  // reaches any other node belongs to the first state, and stays for its pass.
  void backward_later(const std::array<Stored, kHiddenVectors>& above) {
    std::array<Stored, kHiddenVectors> negated{};
    for (int h = 0; h < kHiddenVectors; ++h) {
      adjoint_.hidden[h].value += above[h].value;
      negated[h].value = -above[h].value;
    }
    std::vector<Stored>& last = adjoint_.sums[kLayers - 1];
    for (const int i : changed(kLayers - 1)) last[i].value += backward_dense(online_.first, i, negated);
    set_aside_.clear();
    for (int layer = 0; layer < kLayers; ++layer) {
      for (const int i : changed(layer))
        set_aside_.push_back(std::exchange(adjoint_.sums[layer][i], Stored{}));
    }
    for (const int i : changed(kLayers - 1)) last[i].value = backward_dense(later_, i, above);
    for (int layer = kLayers - 1; layer >= 0; --layer) {
      for (const int i : changed(layer)) backward(later_, layer, i);
    }
    for (int layer = 0, next = 0; layer < kLayers; ++layer) {
      for (const int i : changed(layer)) adjoint_.sums[layer][i] = set_aside_[next++];
    }
  }

  void backward_first() {
    for (int h = 0; h < kHiddenVectors; ++h) gradient_.shared(layout::kHiddenBias)[h] = adjoint_.hidden[h];
    for (int i = 0; i < places_; ++i)
      adjoint_.sums[kLayers - 1][i].value += backward_dense(online_.first, i, adjoint_.hidden);
    adjoint_.hidden = {};
    for (int layer = kLayers - 1; layer >= 0; --layer) {
      for (int i = 0; i < places_; ++i) backward(online_.first, layer, i);
      std::fill(adjoint_.sums[layer].begin(), adjoint_.sums[layer].end(), Stored{});
    }
  }

  PATHLOOM_KERNEL float accumulate_gradient(std::span<const Sample> batch) {
    evaluate_first(online_);
    float loss = 0;
    for (std::size_t next = 0; next < batch.size();) {
      const StateChanges* state = batch[next].state;
      enter(online_, *state);
      std::array<Stored, kHiddenVectors> above{};
      for (; next < batch.size() && batch[next].state == state; ++next) {
        const int action = batch[next].action;
        const float error = value(online_.weights, action) - batch[next].target,
                    slope = 2 * error / batch.size();
        loss += error * error / batch.size();
        gradient_.at(action, layout::kOutputBias)->value[0] += slope;
        for (int h = 0; h < kHiddenVectors; ++h) {
          const Floats hidden = later_.hidden[h].value;
          gradient_.at(action, layout::kOutput)[h].value += lanes::rectify(hidden) * slope;
          above[h].value +=
              lanes::through_rectifier(hidden, online_.weights.at(action, layout::kOutput)[h].value * slope);
        }
      }
      backward_later(above);
      leave();
    }
    backward_first();
    return loss;
  }

  PATHLOOM_KERNEL void step_optimiser() {
    ++updates_;
    const double correction = std::sqrt(1 - std::pow(kAdamBeta2, updates_));
    const auto step = static_cast<float>(learning_rate_ * correction / (1 - std::pow(kAdamBeta1, updates_)));
    const auto epsilon = static_cast<float>(kAdamEpsilon * correction);
    const auto kept = static_cast<float>(1 - learning_rate_ * kWeightDecay);
    Stored *weights = online_.weights.shared(), *means = mean_.shared(), *variances = variance_.shared();
    const Stored* gradients = gradient_.shared();
    for (int i = 0, size = gradient_.size(); i < size; ++i) {
      const Floats g = gradients[i].value;
      const Floats mean = means[i].value * float{kAdamBeta1} + g * float{1 - kAdamBeta1};
      const Floats variance = variances[i].value * float{kAdamBeta2} + g * g * float{1 - kAdamBeta2};
      weights[i].value = weights[i].value * kept - mean * step / (square_roots(variance) + epsilon);
      means[i].value = mean;
      variances[i].value = variance;
    }
  }

  int places_ = 0, updates_ = 0;
  double learning_rate_ = 0;
  State state_;
  std::vector<int> row_starts_;
  std::vector<Neighbour> neighbours_;  // each row's entries, the diagonal included
  NetworkCopy online_, target_;
  Parameters gradient_, mean_, variance_;
  Activations later_, adjoint_;

  StateChanges replaced_;
  std::vector<Stored> set_aside_;
  std::vector<int> changed_;
  std::array<int, kLayers> changed_counts_{};
  std::vector<std::int64_t> marks_;
  std::int64_t mark_ = 0;
};

}  // namespace

std::unique_ptr<QNetwork> make_tuned_network() { return std::make_unique<TunedNetwork>(); }

}  // namespace pathloom
