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

class QModule : public torch::nn::Module {
 public:
  QModule(const Weights& weights, std::int64_t places, torch::Device device) {
    const Tensor all = at::tensor(at::ArrayRef<float>(weights).slice(0, layout::size_for(places))).to(device);
    shared_ = register_parameter("shared", all.narrow(0, 0, layout::kShared).clone());
    by_place_ = register_parameter("by_place",
                                   all.slice(0, layout::kShared).reshape({places, layout::kPlace}).clone());
  }

  // From [batch, entries, 3] to a Q-value for each place.
  Tensor forward(const Tensor& states, const Pattern& pattern) const {
    const Tensor input = states.index_select(1, pattern.entries);
    Tensor sums = filter(input, input, 0, layout::kFirst, pattern);
    for (const auto& [layer, offset] : {std::pair(1, layout::kSecond), std::pair(2, layout::kThird)}) {
      const auto [by_row, by_column] = halves(sums);
      const auto entry = [&, &row = by_row, &column = by_column](const Tensor& i, const Tensor& k) {
        return at::leaky_relu(row.index_select(1, i) + column.index_select(1, k), kLeak);
      };
      sums = filter(entry(pattern.rows, pattern.columns), entry(pattern.columns, pattern.rows), layer, offset,
                    pattern);
    }
    const auto [by_row, by_column] = halves(sums);
    const Tensor nodes = at::leaky_relu(by_row + by_column, kLeak).flatten(1);
    const Tensor dense = by_place_.narrow(1, layout::kDense, kChannels * kHidden).reshape({-1, kHidden});
    const Tensor hidden =
        at::leaky_relu(at::addmm(shared_.narrow(0, layout::kHiddenBias, kHidden), nodes, dense), kLeak);
    return at::addmm(by_place_.select(1, layout::kOutputBias), hidden,
                     by_place_.narrow(1, layout::kOutput, kHidden).t());
  }

  void copy_from(const QModule& other) {
    const at::NoGradGuard no_gradient;
    shared_.copy_(other.shared_);
    by_place_.copy_(other.by_place_);
  }

  void store(Weights& out, bool gradient) const {
    const Tensor all =
        at::cat({gradient ? shared_.grad() : shared_, (gradient ? by_place_.grad() : by_place_).flatten()})
            .detach()
            .cpu();
    std::copy_n(all.data_ptr<float>(), all.numel(), out.begin());
  }

 private:
  static std::pair<Tensor, Tensor> halves(const Tensor& sums) {
    return {sums.narrow(2, 0, kChannels), sums.narrow(2, kChannels, kChannels)};
  }

  // For each node i, the row filter over the entries (i, k) beside the column filter over (k, i).
  Tensor filter(const Tensor& along_row, const Tensor& along_column, int layer, int offset,
                const Pattern& pattern) const {
    const std::int64_t inputs = along_row.size(2);
    const auto [row_filter, column_filter] = halves(by_place_.narrow(1, offset, inputs * kFilterOutputs)
                                                        .index_select(0, pattern.columns)
                                                        .view({-1, inputs, kFilterOutputs}));
    const Tensor terms = at::cat(
        {along_row.transpose(0, 1).bmm(row_filter), along_column.transpose(0, 1).bmm(column_filter)}, 2);
    const Tensor sums =
        terms.new_zeros({pattern.places, terms.size(1), kFilterOutputs}).index_add(0, pattern.rows, terms);
    return sums.transpose(0, 1) +
           shared_.narrow(0, layout::kFilterBias + layer * kFilterOutputs, kFilterOutputs);
  }

  Tensor shared_, by_place_;
};

class TorchNetwork final : public QNetwork {
 public:
  TorchNetwork() : device_(torch::cuda::is_available() ? torch::kCUDA : torch::kCPU) {
    at::set_num_threads(1);
  }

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
    online_ = std::make_shared<QModule>(weights, pattern_.places, device_);
    target_ = std::make_shared<QModule>(weights, pattern_.places, device_);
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

  torch::Device device_;
  std::vector<float> first_;
  Pattern pattern_;
  std::shared_ptr<QModule> online_, target_;
  std::unique_ptr<torch::optim::AdamW> optimiser_;
};

}  // namespace
}  // namespace pathloom

extern "C" pathloom::QNetwork* pathloom_new_torch_network() { return new pathloom::TorchNetwork(); }
