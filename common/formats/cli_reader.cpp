// Common Layer Interface slices, as text or binary. The closed polylines of a layer bound it.
#include "common/formats/byte_reader.h"
#include "common/formats/shape_readers.h"
#include "common/model/limits.h"

namespace pathloom {
namespace {

constexpr int kOpenPolyline = 2;

class CliReader {
 public:
  Shape read(std::string_view bytes) {
    constexpr std::string_view kHeaderEnd = "$$HEADEREND";
    const std::size_t header_end = bytes.find(kHeaderEnd);
    if (header_end != std::string_view::npos &&
        bytes.substr(0, header_end).find("$$BINARY") != std::string_view::npos) {
      read_commands(bytes.substr(0, header_end));
      ByteReader reader(bytes);
      reader.seek(header_end + kHeaderEnd.size());
      reader.naming_position([&] { read_records(reader); });
    } else {
      read_commands(decode_text(bytes));
      if (!ended_) throw InputError("the file ends before $$GEOMETRYEND; is it cut off?");
    }
    if (!shape_.unit_mm) throw InputError("the header lacks $$UNITS");
    if (layers_seen_ < promised_layers_) {
      throw InputError(strprintf("the header promises %d layers, but there are %d; is the file cut off?",
                                 promised_layers_, layers_seen_));
    }
    if (skipped_) {
      shape_.warnings.push_back("skipped " + counted(skipped_, "record") +
                                " of hatches or open lines; layers are hatched anew");
    }
    for (Slice& slice : shape_.slices) orient_by_nesting(slice.outline);
    // Many writers mark the bottom of the part with an empty layer.
    if (!shape_.slices.empty() && shape_.slices[0].outline.empty())
      shape_.slices.erase(shape_.slices.begin());
    if (points_ == 0) shape_.slices.clear();
    return std::move(shape_);
  }

 private:
  void add_layer(double z) {
    check_point({0, 0, z});
    check_limit(++layers_seen_, kMostLayers, "layers");
    if (!shape_.slices.empty() && z <= shape_.slices.back().z) {
      if (z == shape_.slices.back().z) return;
      throw InputError(strprintf("the layer at %g follows a higher one", z));
    }
    shape_.slices.push_back({z});
  }

  // next() gives the next coordinate.
  template <typename Next>
  void add_polyline(int direction, int count, const Next& next) {
    if (shape_.slices.empty()) throw InputError("a polyline comes before the first layer");
    Loop loop;
    for (int i = 0; i < count; ++i) {
      const Vec3 point{next(), next(), 0};
      check_point(point);
      if (loop.empty() || point != loop.back()) loop.push_back(point);
    }
    if (loop.size() > 1 && loop.front() == loop.back()) loop.pop_back();
    if (direction == kOpenPolyline || loop.size() < 3) {
      ++skipped_;
      return;
    }
    check_limit(points_ += loop.size(), kMostPoints, "points");
    shape_.slices.back().outline.push_back(std::move(loop));
  }

  // A command runs to the next "$$", whatever the lines.
  void read_commands(std::string_view text) {
    int line = 1;
    at_line(line, [&] {
      for (std::size_t at = 0, counted_to = 0; (at = text.find("$$", at)) != std::string_view::npos;) {
        line += static_cast<int>(std::count(text.begin() + counted_to, text.begin() + at, '\n'));
        counted_to = at;
        at += 2;
        const std::string_view command = text.substr(at, text.find("$$", at) - at);
        read_command(trim(command.substr(0, command.find("//"))));
      }
    });
  }

  void read_command(std::string_view command) {
    const std::string_view name = trim(command.substr(0, command.find_first_of("/\r\n")));
    std::string_view rest = command.substr(std::min(command.find('/'), command.size() - 1) + 1);
    const auto field = [&] {
      const std::string_view text = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(text.size() + 1, rest.size()));
      return trim(text);
    };
    if (name == "UNITS") {
      shape_.unit_mm = parse_number(field());
      if (*shape_.unit_mm <= 0) throw InputError("$$UNITS must be positive");
    } else if (name == "LAYERS") {
      promised_layers_ = parse_integer(field());
    } else if (name == "LAYER") {
      add_layer(parse_number(field()));
    } else if (name == "POLYLINE") {
      field();  // the part's id
      const int direction = parse_integer(field()), count = parse_integer(field());
      add_polyline(direction, count, [&] { return parse_number(field()); });
      if (!trim(rest).empty()) throw InputError(strprintf("a polyline has more than its %d points", count));
    } else if (name == "HATCHES") {
      ++skipped_;
    } else if (name == "GEOMETRYEND") {
      ended_ = true;
    }
  }

  void read_records(ByteReader& reader) {
    while (reader.left() > 0) {
      const int command = reader.read<std::uint16_t>();
      const bool wide = command == 127 || command == 130 || command == 132;
      const auto whole = [&]() -> int {
        return wide ? reader.read<std::int32_t>() : reader.read<std::uint16_t>();
      };
      if (command == 127 || command == 128) {
        add_layer(wide ? reader.read<float>() : 1.0 * reader.read<std::uint16_t>());
      } else if (command == 129 || command == 130) {
        whole();
        const int direction = whole(), count = whole();
        // Short coordinates are signed in the files that writers really make.
        add_polyline(direction, count,
                     [&] { return wide ? reader.read<float>() : 1.0 * reader.read<std::int16_t>(); });
      } else if (command == 131 || command == 132) {
        whole();
        reader.take(std::uint64_t{static_cast<std::uint32_t>(whole())} * (wide ? 16 : 8));
        ++skipped_;
      } else {
        throw InputError(strprintf("%d is not a command of binary CLI", command));
      }
    }
  }

  Shape shape_;
  int promised_layers_ = 0, layers_seen_ = 0, skipped_ = 0;
  std::size_t points_ = 0;
  bool ended_ = false;
};

}  // namespace

Shape read_cli_slices(std::string_view bytes) { return CliReader().read(bytes); }

}  // namespace pathloom
