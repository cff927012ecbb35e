// SVG: the outlines of its visible paths and shapes, with y turned to point up from the page's bottom.
#include "common/formats/shape_readers.h"
#include "common/formats/svg_syntax.h"
#include "common/formats/text_input.h"
#include "common/formats/xml_reader.h"
#include "common/model/limits.h"

namespace pathloom {
namespace {

constexpr double kPixelMm = 25.4 / 96;
constexpr std::size_t kMostBytesDrawn = kMostFileBytes;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

struct SvgElement {
  XmlTag tag;
  int line = 0;
  std::vector<int> children;

  // From the style attribute, or else the attribute of that name.
  std::optional<std::string_view> property(std::string_view name) const {
    for (std::string_view style = tag.find("style").value_or(""); !style.empty();) {
      const std::string_view entry = style.substr(0, style.find(';'));
      const std::size_t colon = entry.find(':');
      if (trim(entry.substr(0, colon)) == name) return trim(entry.substr(colon + 1));
      style.remove_prefix(std::min(entry.size() + 1, style.size()));
    }
    return tag.find(name);
  }

  double length(std::string_view name, double whole, double otherwise = 0) const {
    const std::string_view text = tag.find(name).value_or("");
    return text.empty() || text == "auto" ? otherwise : parse_svg_length(text, whole);
  }

  std::optional<Box> view_box() const {
    const std::vector<double> v = parse_svg_numbers(tag.find("viewBox").value_or(""));
    if (v.empty()) return std::nullopt;
    if (v.size() != 4 || v[2] <= 0 || v[3] <= 0)
      throw InputError("a viewBox needs x, y, and a positive width and height");
    return Box{{v[0], v[1], 0}, {v[0] + v[2], v[1] + v[3], 0}};
  }
};

// What an element inherits.
struct SvgContext {
  Transform transform;
  Vec3 viewport;
  std::string_view fill = "black", stroke = "none", visibility = "visible";
  std::size_t depth = 0;

  // Enters the viewport, `size` large, of an svg or symbol.
  void enter(const SvgElement& element, Vec3 size) {
    viewport = size;
    const std::optional<Box> view = element.view_box();
    if (!view) return;
    viewport = view->size();
    const std::string_view rule = element.tag.find("preserveAspectRatio").value_or("");
    const auto has = [&](std::string_view word) { return rule.find(word) != std::string_view::npos; };
    Vec3 scale{size.x / viewport.x, size.y / viewport.y, 1};
    if (!has("none"))
      scale.x = scale.y = has("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
    const Vec3 margin{(size.x - scale.x * viewport.x) * (has("xMin")   ? 0
                                                         : has("xMax") ? 1
                                                                       : 0.5),
                      (size.y - scale.y * viewport.y) * (has("YMin")   ? 0
                                                         : has("YMax") ? 1
                                                                       : 0.5),
                      0};
    transform =
        transform * Transform::shift(margin) * Transform::stretch(scale) * Transform::shift(-view->low);
  }
};

class SvgReader {
 public:
  SvgReader(std::string_view text, const ImportOptions& options) : options_(options) {
    XmlReader xml(text);
    std::vector<int> open;
    at_line(xml.line(), [&] {
      for (XmlTag tag; xml.next(tag);) {
        if (tag.closes) {
          open.pop_back();
          continue;
        }
        check_limit(elements_.size() + 1, kMostInstances, "elements");
        const int index = static_cast<int>(elements_.size());
        if (!open.empty()) elements_[open.back()].children.push_back(index);
        if (const auto id = tag.find("id")) by_id_.emplace(*id, index);
        open.push_back(index);
        elements_.push_back({tag, xml.line()});
      }
    });
    if (elements_.empty() || elements_[0].tag.name != "svg")
      throw InputError("the document is not an svg element");
  }

  Shape read() {
    line_ = elements_[0].line;
    at_line(line_, [&] { draw(elements_[0], page()); });
    skipped_.report(shape_.warnings);
    return std::move(shape_);
  }

 private:
  // Sets the shape's unit to the root's user unit, so that --units can replace it.
  SvgContext page() {
    const SvgElement& root = elements_[0];
    const std::optional<Box> view = root.view_box();
    const Vec3 view_size = view ? view->size() : Vec3{};
    const auto absolute = [&](const char* name) {
      return root.tag.find(name).value_or("%").ends_with('%') ? 0 : root.length(name, 0);
    };
    Vec3 size{absolute("width"), absolute("height"), 0};
    if (view && size.x <= 0) size.x = size.y > 0 ? size.y * view_size.x / view_size.y : view_size.x;
    if (view && size.y <= 0) size.y = size.x * view_size.y / view_size.x;
    SvgContext context;
    context.enter(root, size);
    const double unit_px = context.transform.x.x;
    shape_.unit_mm = unit_px * kPixelMm;
    context.transform = Transform::stretch({1 / unit_px, -1 / unit_px, 1}) *
                        Transform::shift({0, -size.y, 0}) * context.transform;
    const auto physical = [&](const char* name) {
      return root.tag.find(name).value_or("").find_first_of("mitc") != std::string_view::npos;
    };
    if (!physical("width") && !physical("height") && options_.units == "auto") {
      shape_.warnings.emplace_back(
          "the drawing states no physical size, so 96 pixels make an inch; --units or --scale changes that");
    }
    return context;
  }

  void draw(const SvgElement& element, SvgContext context, const SvgElement* used_by = nullptr) {
    line_ = element.line;
    check_limit(++context.depth, kMostNesting, "levels of groups and uses");
    check_limit(++drawn_, kMostInstances, "elements once uses are expanded");
    for (const auto& attribute : element.tag.attributes) bytes_drawn_ += 8 + attribute.second.size();
    check_limit(bytes_drawn_, kMostBytesDrawn, "bytes once uses are expanded");
    const std::string_view name = element.tag.name;
    if (element.property("display") == "none") return skipped_.add("hidden");
    if (is_one_of(name, {"text", "image", "foreignObject", "flowRoot"})) return skipped_.add(name);
    for (const char* effect : {"clip-path", "mask"}) {
      if (element.property(effect).value_or("none") != "none") skipped_.add(effect);
    }
    context.fill = element.property("fill").value_or(context.fill);
    context.stroke = element.property("stroke").value_or(context.stroke);
    context.visibility = element.property("visibility").value_or(context.visibility);
    context.transform = context.transform * parse_svg_transform(element.tag.find("transform").value_or(""));

    const Vec3 whole = context.viewport;
    const bool viewport = (name == "svg" && context.depth > 1) || (name == "symbol" && used_by);
    if (name == "use" || viewport) {
      context.transform = context.transform *
                          Transform::shift({element.length("x", whole.x), element.length("y", whole.y), 0});
    }
    if (viewport) {
      const SvgElement& sized = used_by && used_by->tag.find("width") ? *used_by : element;
      context.enter(element,
                    {sized.length("width", whole.x, whole.x), sized.length("height", whole.y, whole.y), 0});
    }
    if (name == "use") {
      const std::string_view link = element.tag["href"];
      const auto target = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
      if (target == by_id_.end())
        throw InputError("the file does not hold " + in_quotes(link) + ", which is used here");
      draw(elements_[target->second], context, &element);
    } else if (viewport || is_one_of(name, {"svg", "g", "a", "switch"})) {
      for (const int child : element.children) draw(elements_[child], context);
    } else if (is_one_of(name, {"path", "line", "polyline", "polygon", "rect", "circle", "ellipse"})) {
      const bool visible = !is_one_of(context.visibility, {"hidden", "collapse"});
      visible ? draw_shape(element, context) : skipped_.add("hidden");
    }
  }

  void draw_shape(const SvgElement& element, const SvgContext& context) {
    Pen pen(shape_, options_, context.transform);
    const std::string_view name = element.tag.name;
    const Vec3 whole = context.viewport;
    const auto point = [&](const char* x, const char* y) {
      return Vec3{element.length(x, whole.x), element.length(y, whole.y), 0};
    };
    const bool fill_closes = options_.wants_region() && context.fill != "none" && context.stroke == "none";
    // Where only one radius is given, it stands for both.
    const double rx = element.length("rx", whole.x, element.length("ry", whole.y));
    const Vec3 radii{rx, element.length("ry", whole.y, rx), 0};
    if (name == "path") {
      draw_svg_path(element.tag.find("d").value_or(""), fill_closes, pen);
    } else if (name == "line") {
      pen.move_to(point("x1", "y1"));
      pen.line_to(point("x2", "y2"));
    } else if (name == "circle") {
      const double radius = element.length("r", norm(whole) / std::sqrt(2.0));
      pen.ellipse(point("cx", "cy"), {radius, 0, 0}, {0, radius, 0});
    } else if (name == "ellipse") {
      pen.ellipse(point("cx", "cy"), {radii.x, 0, 0}, {0, radii.y, 0});
    } else if (name == "rect") {
      const Vec3 size = point("width", "height");
      const bool blank = context.stroke == "none" &&
                         is_one_of(lower_case(context.fill), {"none", "white", "#fff", "#ffffff"});
      if (blank && size.x >= whole.x && size.y >= whole.y) return skipped_.add("page background");
      if (size.x > 0 && size.y > 0) draw_rectangle(pen, point("x", "y"), size, radii);
    } else if (const std::string_view points = element.tag.find("points").value_or(""); !points.empty()) {
      draw_svg_path("M" + std::string(points), name == "polygon" || fill_closes, pen);
    }
  }

  static void draw_rectangle(Pen& pen, Vec3 corner, Vec3 size, Vec3 radii) {
    const bool rounded = radii.x > 0 && radii.y > 0;
    const Vec3 u{rounded ? std::min(radii.x, size.x / 2) : 0, 0, 0},
        v{0, rounded ? std::min(radii.y, size.y / 2) : 0, 0};
    const Vec3 low = corner + u + v, high = corner + size - u - v;
    const std::array<Vec3, 4> centres{high, {low.x, high.y, 0}, low, {high.x, low.y, 0}};
    const std::array<Vec3, 4> outwards{u, v, -u, -v};
    pen.move_to(high + u);
    for (int i = 0; i < 4; ++i) {
      pen.line_to(centres[i] + outwards[i]);
      if (rounded) pen.arc(centres[i], outwards[i], outwards[(i + 1) % 4], 0, kPi / 2);
    }
    pen.close();
  }

  const ImportOptions& options_;
  std::vector<SvgElement> elements_;
  std::map<std::string_view, int> by_id_;
  Shape shape_{Shape::Kind::kDrawing};
  SkippedItems skipped_;
  int line_ = 0;
  std::size_t drawn_ = 0, bytes_drawn_ = 0;
};

}  // namespace

Shape read_svg(std::string_view bytes, const ImportOptions& options) {
  const std::string text = decode_text(bytes);
  return SvgReader(text, options).read();
}

}  // namespace pathloom
