// The gradient of a scoring network's perceptron, by LibTorch's autograd.
#pragma once

#include <cstdint>

namespace pathloom {

// Plain data, since it crosses into a module that is built as another version of C++.
struct PerceptronBatch {
  std::int64_t rows = 0, facts_in_row = 0, weight_count = 0, layer_count = 0;
  const int* layers = nullptr;     // the units of each
  const float* weights = nullptr;  // laid out as Perceptron has them
  const float* facts = nullptr;
  const float* slopes = nullptr;  // of the loss, by each row's score
  float* scores = nullptr;        // written: one for each row
  float* gradient = nullptr;      // written: of the loss, by each weight
};

// Throws InputError if LibTorch cannot be loaded.
void differentiate_with_torch(const PerceptronBatch& batch);

}  // namespace pathloom
