// The Q-network as a LibTorch module, trained by autograd, on a GPU where LibTorch has one.
// It is the reference that the tuned kernels are tested against.
#include <ATen/Parallel.h>
#include <torch/csrc/autograd/generated/variable_factories.h>
#include <torch/cuda.h>
#include <torch/nn/module.h>
#include <torch/optim/adamw.h>

#include "server/learning/q_network.h"

namespace pathloom {
namespace {

using torch::Tensor;

// Where the state's entries are, with each off the diagonal listed both ways round.
struct Pattern {
  Tensor rows, columns, entries;
  std::int64_t places = 0;
};

constexpr int kLayersInLayout = 3;
constexpr std::array<int, kLayersInLayout> kFilterOffsets{layout::kFirst, layout::kSecond, layout::kThird};

// A network with more layers takes them from a second layout.
int layouts_of(const NetworkShape& shape) {
  return shape.edge_layers + shape.node_layers > kLayersInLayout ? 2 : 1;
}

class QModule : public torch::nn::Module {
 public:
  QModule(const NetworkShape& shape, const Weights& weights, std::int64_t places, torch::Device device)
      : shape_(shape), layout_size_(weights.size() / layouts_of(shape)) {
    for (int i = 0; i < layouts_of(shape); ++i) {
      const Tensor all =
          at::tensor(at::ArrayRef<float>(weights).slice(i * layout_size_, layout::size_for(places)))
              .to(device);
      const std::string number = std::to_string(i);
      shared_.push_back(register_parameter("shared" + number, all.narrow(0, 0, layout::kShared).clone()));
      by_place_.push_back(register_parameter(
          "by_place" + number, all.slice(0, layout::kShared).reshape({places, layout::kPlace}).clone()));
    }
  }

  // From [batch, entries, 3] to a Q-value for each place.
  Tensor forward(const Tensor& states, const Pattern& pattern) const {
    const Tensor input = states.index_select(1, pattern.entries);
    const Tensor nodes =
        (shape_.graph_convolution ? convolve_graph(input, pattern) : convolve_edges(input, pattern))
            .flatten(1);
    const Tensor& by_place = by_place_[0];
    const Tensor dense = by_place.narrow(1, layout::kDense, kChannels * kHidden).reshape({-1, kHidden});
    const Tensor hidden =
        at::leaky_relu(at::addmm(shared_[0].narrow(0, layout::kHiddenBias, kHidden), nodes, dense), kLeak);
    return at::addmm(by_place.select(1, layout::kOutputBias), hidden,
                     by_place.narrow(1, layout::kOutput, kHidden).t());
  }

  void copy_from(const QModule& other) {
    const at::NoGradGuard no_gradient;
    for (std::size_t i = 0; i < shared_.size(); ++i) {
      shared_[i].copy_(other.shared_[i]);
      by_place_[i].copy_(other.by_place_[i]);
    }
  }

  void store(Weights& out, bool gradient) const {
    for (std::size_t i = 0; i < shared_.size(); ++i) {
      const Tensor all = at::cat({gradient ? shared_[i].grad() : shared_[i],
                                  (gradient ? by_place_[i].grad() : by_place_[i]).flatten()})
                             .detach()
                             .cpu();
      std::copy_n(all.data_ptr<float>(), all.numel(), out.begin() + i * layout_size_);
    }
  }

 private:
  static std::pair<Tensor, Tensor> halves(const Tensor& sums) {
    return {sums.narrow(2, 0, kChannels), sums.narrow(2, kChannels, kChannels)};
  }

  // An edge-to-edge layer renews every entry, and an edge-to-node layer only the diagonal.
  Tensor convolve_edges(const Tensor& input, const Pattern& pattern) const {
    Tensor along_row = input, along_column = input;
    for (int layer = 0;; ++layer) {
      const auto [by_row, by_column] = halves(filter(along_row, along_column, layer, pattern));
      if (layer + 1 == shape_.edge_layers + shape_.node_layers)
        return at::leaky_relu(by_row + by_column, kLeak);
      const auto renew = [&, &row = by_row, &column = by_column](const Tensor& old, const Tensor& i,
                                                                 const Tensor& k) {
        const Tensor entries = at::leaky_relu(row.index_select(1, i) + column.index_select(1, k), kLeak);
        return layer < shape_.edge_layers ? entries : at::where(i.eq(k).view({1, -1, 1}), entries, old);
      };
      along_row = renew(along_row, pattern.rows, pattern.columns);
      along_column = renew(along_column, pattern.columns, pattern.rows);
    }
  }

  // A node starts with its diagonal and its row's sums, and each layer averages over the edges that are open.
  // One matrix serves all nodes: the first of place 0's filter, whose scale suits a far larger fan-in.
  Tensor convolve_graph(const Tensor& input, const Pattern& pattern) const {
    constexpr double kGain = 4;
    const auto row_sums = [&](const Tensor& entries) {
      return entries.new_zeros({entries.size(0), pattern.places, entries.size(2)})
          .index_add(1, pattern.rows, entries);
    };
    const Tensor diagonal = pattern.rows.eq(pattern.columns).view({1, -1, 1}).to(input.dtype());
    const Tensor adjacency = input.narrow(2, 0, 1).abs() * (1 - diagonal) + diagonal;
    const Tensor scale = row_sums(adjacency).rsqrt();
    const Tensor normalised =
        adjacency * scale.index_select(1, pattern.rows) * scale.index_select(1, pattern.columns);
    Tensor nodes = at::cat({row_sums(input * diagonal), row_sums(input * (1 - diagonal))}, 2);
    for (int layer = 0; layer < kLayersInLayout; ++layer) {
      const Tensor matrix =
          kGain *
          by_place_[0][0].narrow(0, kFilterOffsets[layer], nodes.size(2) * kChannels).view({-1, kChannels});
      const Tensor bias = shared_[0].narrow(0, layout::kFilterBias + layer * kFilterOutputs, kChannels);
      nodes = at::leaky_relu(
          row_sums(normalised * nodes.matmul(matrix).index_select(1, pattern.columns)) + bias, kLeak);
    }
    return nodes;
  }

  // For each node i, the row filter over the entries (i, k) beside the column filter over (k, i).
  Tensor filter(const Tensor& along_row, const Tensor& along_column, int layer,
                const Pattern& pattern) const {
    // The first filter of a second layout is too narrow to use.
    const int block = layer < kLayersInLayout ? 0 : 1, slot = layer - block * (kLayersInLayout - 1);
    const std::int64_t inputs = along_row.size(2);
    const auto [row_filter, column_filter] =
        halves(by_place_[block]
                   .narrow(1, kFilterOffsets[slot], inputs * kFilterOutputs)
                   .index_select(0, pattern.columns)
                   .view({-1, inputs, kFilterOutputs}));
    const Tensor terms = at::cat(
        {along_row.transpose(0, 1).bmm(row_filter), along_column.transpose(0, 1).bmm(column_filter)}, 2);
    const Tensor sums =
        terms.new_zeros({pattern.places, terms.size(1), kFilterOutputs}).index_add(0, pattern.rows, terms);
    return sums.transpose(0, 1) +
           shared_[block].narrow(0, layout::kFilterBias + slot * kFilterOutputs, kFilterOutputs);
  }

  NetworkShape shape_;
  std::size_t layout_size_;
  std::vector<Tensor> shared_, by_place_;  // by layout
};

class TorchNetwork final : public QNetwork {
 public:
  explicit TorchNetwork(const NetworkShape& shape)
      : shape_(shape), device_(torch::cuda::is_available() ? torch::kCUDA : torch::kCPU) {
    at::set_num_threads(1);
  }

  int layouts() const override { return layouts_of(shape_); }

  void begin(const State& first, const Weights& weights, double learning_rate) override {
    std::vector<std::int64_t> rows, columns, entries;
    first_.clear();
    for (const StateEntry& entry : first) {
      for (int way = 0; way < (entry.row == entry.column ? 1 : 2); ++way) {
        rows.push_back(way == 0 ? entry.row : entry.column);
        columns.push_back(way == 0 ? entry.column : entry.row);
        entries.push_back(&entry - first.data());
      }
      first_.insert(first_.end(), entry.values.begin(), entry.values.end());
    }
    pattern_ = {upload(rows), upload(columns), upload(entries), first.back().row + 1};
    online_ = std::make_shared<QModule>(shape_, weights, pattern_.places, device_);
    target_ = std::make_shared<QModule>(shape_, weights, pattern_.places, device_);
    optimiser_ =
        std::make_unique<torch::optim::AdamW>(online_->parameters(), torch::optim::AdamWOptions(learning_rate)
                                                                         .betas({kAdamBeta1, kAdamBeta2})
                                                                         .eps(kAdamEpsilon)
                                                                         .weight_decay(kWeightDecay));
  }

  void evaluate(Copy copy, const std::vector<Query>& queries, std::vector<float>& values) override {
    const at::NoGradGuard no_gradient;
    const Tensor q = chosen_values(copy == Copy::kOnline ? *online_ : *target_, queries).cpu();
    values.assign(q.data_ptr<float>(), q.data_ptr<float>() + q.numel());
  }

  float train(const std::vector<Sample>& batch) override {
    std::vector<float> targets;
    targets.reserve(batch.size());
    for (const Sample& sample : batch) targets.push_back(sample.target);
    optimiser_->zero_grad();
    const Tensor loss = at::mse_loss(chosen_values(*online_, batch), upload(targets));
    loss.backward();
    optimiser_->step();
    return loss.item<float>();
  }

  void sync_target() override { target_->copy_from(*online_); }
  void store_weights(Weights& weights) const override { online_->store(weights, false); }
  void store_last_gradient(Weights& gradient) const override { online_->store(gradient, true); }

 private:
  template <typename Number>
  Tensor upload(const std::vector<Number>& numbers) const {
    return at::tensor(at::ArrayRef<Number>(numbers)).to(device_);
  }

  template <typename Choice>
  Tensor chosen_values(const QModule& module, const std::vector<Choice>& choices) const {
    std::vector<float> states;
    std::vector<std::int64_t> picks;
    std::int64_t count = 0;
    for (std::size_t i = 0; i < choices.size(); ++i) {
      if (i == 0 || choices[i].state != choices[i - 1].state) {
        const auto state = states.insert(states.end(), first_.begin(), first_.end());
        for (const StateChange& change : *choices[i].state) {
          std::copy(change.values.begin(), change.values.end(), state + change.entry * kStateChannels);
        }
        ++count;
      }
      picks.push_back((count - 1) * pattern_.places + choices[i].action);
    }
    return module.forward(upload(states).view({count, -1, kStateChannels}), pattern_)
        .flatten()
        .index_select(0, upload(picks));
  }

  NetworkShape shape_;
  torch::Device device_;
  std::vector<float> first_;
  Pattern pattern_;
  std::shared_ptr<QModule> online_, target_;
  std::unique_ptr<torch::optim::AdamW> optimiser_;
};

}  // namespace
}  // namespace pathloom

extern "C" pathloom::QNetwork* pathloom_new_torch_network(const pathloom::NetworkShape* shape) {
  return new pathloom::TorchNetwork(*shape);
}
