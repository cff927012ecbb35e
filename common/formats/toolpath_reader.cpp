#include "common/formats/toolpath_reader.h"

#include "common/base/text.h"
#include "common/formats/waypoint_csv.h"
#include "common/formats/waypoint_matching.h"
#include "common/process/definition.h"

namespace pathloom {
namespace {

// Whether a second pass along an edge can only be travel.
bool closes_edges(const ProcessDefinition& process) {
  return !process.steps_are_cells && !process.repeats_edges;
}

Toolpath cut_walk(const Stroke& walk, const Problem& problem) {
  const ProcessDefinition& process = problem.definition();
  std::vector<bool> printed(problem.graph.edge_count());
  Toolpath strokes;
  for (std::size_t i = 0; i < walk.nodes.size(); ++i) {
    const EdgeId edge = i == 0 ? kNone : problem.graph.find_edge(walk.nodes[i - 1], walk.nodes[i]);
    if (edge == kNone || printed[edge]) {
      strokes.emplace_back();
    } else {
      printed[edge] = closes_edges(process);
    }
    strokes.back().nodes.push_back(walk.nodes[i]);
    if (process.has_head_axes && !walk.axes.empty()) strokes.back().axes.push_back(walk.axes[i]);
  }
  if (!problem.definition().steps_are_cells)
    std::erase_if(strokes, [](const Stroke& s) { return s.nodes.size() < 2; });
  return strokes;
}

Stroke read_node_list(std::string text, int node_count) {
  const std::size_t open = text.find('['), close = text.find(']', open);
  if (close == std::string::npos)
    throw InputError("the list of nodes has no closing ']'; is the file cut off?");
  text.resize(close);
  for (std::size_t at = 0; at < close; ++at) {
    if (text[at] == ',' || (at <= open && text[at] != '\n' && text[at] != '\r')) text[at] = ' ';
  }
  Stroke walk;
  LineReader lines(text);
  at_line(lines.number(), [&] {
    for (std::vector<std::string_view> words; lines.next_words(words);) {
      for (const std::string_view word : words) {
        const int node = parse_integer(word);
        if (node < 0 || node >= node_count) {
          throw InputError(
              strprintf("there is no node %d; the model's nodes are 0 to %d", node, node_count - 1));
        }
        walk.nodes.push_back(node);
      }
    }
  });
  if (walk.nodes.empty()) throw InputError("the list of nodes is empty");
  return walk;
}

// A bracket before a number opens a node list; "x [mm]" in a header does not.
bool is_node_list(std::string_view text) {
  const std::size_t open = text.find('[');
  if (open == std::string_view::npos) return false;
  std::string_view rest = trim(text.substr(open + 1));
  return rest.find('[') == std::string_view::npos && (rest.starts_with(']') || take_number(rest));
}

// A brace alone is not enough, since some programs write a point as {0, 0, 0}.
bool is_json_object(std::string_view text) {
  text = trim(text);
  return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

// The plan's strokes as one walk that `cut_walk` parts in the same places.
Stroke join_strokes(const Plan& plan) {
  const Problem problem = make_problem(plan.model, plan.options);
  Stroke walk;
  const auto add = [&](const Stroke& stroke, std::size_t i) {
    walk.nodes.push_back(stroke.nodes[i]);
    walk.axes.push_back(i < stroke.axes.size() ? stroke.axes[i] : kUp);
  };
  std::vector<bool> printed(problem.graph.edge_count());
  for (std::size_t number = 0; number < plan.strokes.size(); ++number) {
    const Stroke& stroke = plan.strokes[number];
    for (std::size_t i = 0; i < stroke.nodes.size(); ++i) {
      const EdgeId edge =
          walk.nodes.empty() ? kNone : problem.graph.find_edge(walk.nodes.back(), stroke.nodes[i]);
      if (i == 0 && edge != kNone && !printed[edge] && !problem.definition().steps_are_cells) {
        // Travel that would pass for a deposit goes by way of a node that is joined to neither end.
        NodeId detour = 0;
        while (detour < problem.graph.node_count() &&
               (problem.graph.find_edge(walk.nodes.back(), detour) != kNone ||
                problem.graph.find_edge(stroke.nodes[0], detour) != kNone)) {
          ++detour;
        }
        if (detour == problem.graph.node_count()) {
          throw InputError(
              strprintf("this format cannot mark the travel to stroke %zu; save as .csv", number));
        }
        add({{detour}}, 0);
      } else if (edge != kNone) {
        printed[edge] = closes_edges(problem.definition());
      }
      add(stroke, i);
    }
  }
  return walk;
}

}  // namespace

Toolpath read_toolpath(const NamedBytes& file, const Problem& problem) {
  return in_file(file.name, [&] {
    const std::string text = decode_text(file.bytes);
    if (is_node_list(text)) return cut_walk(read_node_list(text, problem.graph.node_count()), problem);
    if (is_json_object(text)) {
      throw InputError(
          "this is JSON, not a toolpath; a .json plan is verified without its model, or can be exported as a "
          ".csv toolpath");
    }
    const Table table(text);
    if (table.find_column({"stroke"}) != kNone) return read_waypoint_csv(text, problem);
    if (table.columns() != 6) {
      throw InputError(
          strprintf("line %d: there are %d columns, but a toolpath has the header stroke,x,y,z, or "
                    "six columns, or is a list such as [3, 378, 12]",
                    table.line(0), table.columns()));
    }
    return cut_walk(match_waypoints(table, {0, 1, 2}, {{3, 4, 5}}, problem), problem);
  });
}

std::string write_node_list(const Plan& plan) {
  std::string list;
  for (const NodeId node : join_strokes(plan).nodes)
    list += (list.empty() ? "" : ", ") + std::to_string(node);
  return "Path: [" + list + "]\n";
}

std::string write_six_columns(const Plan& plan) {
  const Stroke walk = join_strokes(plan);
  std::string text;
  for (std::size_t i = 0; i < walk.nodes.size(); ++i) {
    const Vec3 at = plan.model.nodes.at(walk.nodes[i]), axis = walk.axes[i];
    text += strprintf("%.6f %.6f %.6f %.6f %.6f %.6f\n", at.x, at.y, at.z, axis.x, axis.y, axis.z);
  }
  return text;
}

}  // namespace pathloom
