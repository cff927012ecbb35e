// Writes the plan of a whole part piece by piece, so that no more than a layer need be held.
#pragma once

#include "common/model/scanned_layer.h"
#include "common/options/option.h"

namespace pathloom {

// The file is begin(), then layer() for each layer from the bottom up, then end().
class PartWriter {
 public:
  enum class Format { kJson, kCli };

  explicit PartWriter(Format format) : format_(format) {}

  Format format() const { return format_; }
  std::string begin(const std::string& name, int layer_count, const std::vector<Option>& options) const;
  std::string layer(const ScannedLayer& layer);
  std::string end() const;

 private:
  Format format_;
  int layers_written_ = 0;
};

}  // namespace pathloom
