// 3MF: meshes and beam lattices, placed by build items and components, also across model files.
#include "common/formats/shape_readers.h"
#include "common/formats/text_input.h"
#include "common/formats/xml_reader.h"
#include "common/formats/zip_archive.h"
#include "common/model/limits.h"
#include "common/model/transform.h"
#include "common/model/units.h"

namespace pathloom {
namespace {

struct ObjectUse {
  std::string path;
  int id = 0;
  Transform transform;
};

struct ModelObject {
  Shape mesh;
  std::vector<ObjectUse> components;
};

struct ModelFile {
  double unit_mm = 1;
  std::map<int, ModelObject> objects;
  std::vector<ObjectUse> build;
};

ObjectUse read_object_use(const XmlTag& tag, const std::string& own_path) {
  ObjectUse use{ZipArchive::plain_name(tag.find("path").value_or(own_path)), parse_integer(tag["objectid"])};
  if (const auto matrix = tag.find("transform")) {
    std::vector<std::string_view> words;
    split_words(*matrix, words);
    if (words.size() != 12) throw InputError("a transform needs 12 numbers");
    const auto row = [&](int i) {
      return Vec3{parse_number(words[i]), parse_number(words[i + 1]), parse_number(words[i + 2])};
    };
    use.transform = {row(0), row(3), row(6), row(9)};
  }
  return use;
}

void read_object_tag(const XmlTag& tag, const std::string& path, ModelObject& object) {
  Shape& mesh = object.mesh;
  const auto vertex = [&](const char* attribute) { return mesh.point_id(parse_number(tag[attribute])); };
  if (tag.name == "vertex") {
    mesh.add_point({parse_number(tag["x"]), parse_number(tag["y"]), parse_number(tag["z"])});
  } else if (tag.name == "triangle") {
    mesh.add_face(Triangle{vertex("v1"), vertex("v2"), vertex("v3")});
  } else if (tag.name == "beam") {
    mesh.add_line(vertex("v1"), vertex("v2"));
  } else if (tag.name == "component") {
    object.components.push_back(read_object_use(tag, path));
  }
}

ModelFile read_model_file(std::string_view text, const std::string& path) {
  ModelFile file;
  XmlReader xml(text);
  at_line(xml.line(), [&] {
    ModelObject* object = nullptr;
    for (XmlTag tag; xml.next(tag);) {
      if (tag.name == "object") {
        object = tag.closes ? nullptr : &file.objects[parse_integer(tag["id"])];
      } else if (tag.closes) {
        continue;
      } else if (object) {
        read_object_tag(tag, path, *object);
      } else if (tag.name == "item" && !tag.prefixed) {
        file.build.push_back(read_object_use(tag, path));
      } else if (tag.name == "model" && tag.find("unit")) {
        const std::optional<double> unit_mm = millimetres_in(tag["unit"]);
        if (!unit_mm) throw InputError(in_quotes(tag["unit"]) + " is not a known unit");
        file.unit_mm = *unit_mm;
      }
    }
  });
  return file;
}

class ThreeMfReader {
 public:
  explicit ThreeMfReader(std::string_view bytes) : archive_(bytes) {}

  Shape read() {
    const ModelFile& root = file(root_path());
    shape_.unit_mm = root.unit_mm;
    if (root.build.empty()) throw InputError("the build has no items");
    for (const ObjectUse& item : root.build) place(item, {}, 1);
    if (!shape_.lines.empty()) {
      shape_.warnings.emplace_back(
          "the beams' radii and clipping are not used; --strut-diameter sets one size for all");
    }
    return std::move(shape_);
  }

 private:
  std::string root_path() {
    const std::string relationships = "_rels/.rels";
    std::string path = "3d/3dmodel.model";
    if (!archive_.has(relationships)) return path;
    in_file(relationships, [&] {
      const std::string text = decode_text(archive_.unpack(relationships));
      XmlReader xml(text);
      for (XmlTag tag; xml.next(tag);) {
        if (tag.find("Type").value_or("").ends_with("/3dmodel")) path = ZipArchive::plain_name(tag["Target"]);
      }
    });
    return path;
  }

  const ModelFile& file(const std::string& path) {
    if (!files_.contains(path)) {
      files_[path] = in_file(path, [&] { return read_model_file(decode_text(archive_.unpack(path)), path); });
    }
    return files_[path];
  }

  void place(const ObjectUse& use, const Transform& outer, std::size_t depth) {
    check_limit(depth, kMostNesting, "levels of components within components");
    check_limit(++instances_, kMostInstances, "placed objects");
    const auto& objects = file(use.path).objects;
    const auto object = objects.find(use.id);
    if (object == objects.end()) throw InputError(strprintf("object %d is used but not defined", use.id));
    const Transform transform = outer * use.transform;
    const Shape& mesh = object->second.mesh;
    const auto first = static_cast<NodeId>(shape_.points.size());
    for (const Vec3& point : mesh.points) shape_.add_point(transform(point));
    for (const Edge& beam : mesh.lines) shape_.add_line(first + beam.a, first + beam.b);
    const int second = transform.mirrors() ? 2 : 1;  // a mirror would turn the solid inside out
    for (const Triangle& t : mesh.triangles)
      shape_.add_face(Triangle{first + t[0], first + t[second], first + t[3 - second]});
    for (const ObjectUse& component : object->second.components) place(component, transform, depth + 1);
  }

  ZipArchive archive_;
  std::map<std::string, ModelFile> files_;
  Shape shape_;
  std::size_t instances_ = 0;
};

}  // namespace

Shape read_3mf(std::string_view bytes) { return ThreeMfReader(bytes).read(); }

}  // namespace pathloom
