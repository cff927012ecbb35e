// The scoring network in LibTorch: the source of its gradients, and the reference for its tuned kernel.
#include <ATen/Parallel.h>
#include <torch/csrc/autograd/generated/variable_factories.h>

#include "server/learning/perceptron_gradient.h"

extern "C" void pathloom_differentiate_perceptron(const pathloom::PerceptronBatch* batch) {
  at::set_num_threads(1);
  const auto tensor = [](const float* values, std::int64_t size) {
    return at::tensor(at::ArrayRef<float>(values, size));
  };
  const at::ArrayRef<int> layers(batch->layers, batch->layer_count);
  std::int64_t inputs = batch->facts_in_row;
  std::vector<std::int64_t> sizes{inputs};
  for (const int units : layers) {
    sizes.insert(sizes.end(), {inputs * units, units});
    inputs = units;
  }
  sizes.push_back(inputs);
  const at::Tensor weights = tensor(batch->weights, batch->weight_count).requires_grad_();
  const std::vector<at::Tensor> parts = weights.split_with_sizes(sizes);
  const at::Tensor facts = tensor(batch->facts, batch->rows * batch->facts_in_row).view({batch->rows, -1});
  const at::Tensor direct = facts.mv(parts.front());
  at::Tensor units = facts;
  for (std::size_t i = 0; i < layers.size(); ++i)
    units = at::addmm(parts[2 * i + 2], units, parts[2 * i + 1].view({-1, layers[i]})).relu();
  const at::Tensor scores = direct + units.mv(parts.back());
  scores.backward(tensor(batch->slopes, batch->rows));
  std::copy_n(scores.data_ptr<float>(), batch->rows, batch->scores);
  std::copy_n(weights.grad().data_ptr<float>(), batch->weight_count, batch->gradient);
}
