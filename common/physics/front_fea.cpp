#include "common/physics/front_fea.h"

#include "common/physics/cantilever.h"

namespace pathloom {
namespace {

constexpr int kQueuedUpdates = 8;  // their panels still fit in the second-level cache together

}  // namespace

// The operations on responses that need Eigen's types, which the header is spared.
class FrontFea::Algebra {
 public:
  static Matrix6 rows(const Response& response, Place place) {
    Matrix6 block = Matrix6::Zero();
    for (int c = 0; c < 6 && place.slot != kNone; ++c) {
      block.col(c) = stack(response.shifts.get(place.row, c), response.turns.get(place.slot, c));
    }
    return block;
  }

  static void set_rows(Response& response, Place place, const Matrix6& block) {
    for (int c = 0; c < 6; ++c) {
      response.shifts.set(place.row, c, {block(0, c), block(1, c), block(2, c)});
      response.turns.set(place.slot, c, {block(3, c), block(4, c), block(5, c)});
    }
  }

  explicit Algebra(FrontFea& fea) : fea_(fea) {}

  // Gathers source x factor, for `add_to`.
  Algebra& plus(const Response& source, const Matrix6& factor) {
    shifts_[count_].source = &source.shifts;
    Matrix6::Map(shifts_[count_].factor.data()) = factor;
    turns_[count_] = {&source.turns, shifts_[count_].factor};
    ++count_;
    return *this;
  }

  Algebra& plus_first_column(const Response& source, const Vector6& weights) {
    Matrix6 factor = Matrix6::Zero();
    factor.col(0) = weights;
    return plus(source, factor);
  }

  void add_to(Response& sum) {
    sum.shifts.add({shifts_.data(), count_}, static_cast<int>(fea_.row_nodes_.size()));
    sum.turns.add({turns_.data(), count_}, static_cast<int>(fea_.slot_nodes_.size()));
    count_ = 0;
  }

  // The node's motion under a load on itself, without bringing its whole column up to date.
  Matrix6 own_compliance(NodeId node) const {
    const Place place = fea_.places_[node];
    if (place.slot == kNone) return Matrix6::Zero();
    const Response& column = fea_.compliances_[place.slot];
    Matrix6 block = rows(column, place);
    for (std::size_t i = column.updates_seen; i < fea_.updates_.size(); ++i) {
      const Matrix6 update = rows(fea_.updates_[i], place);
      block -= update * update.transpose();
    }
    return block;
  }

  void park(NodeId node) {
    ParkedNode& parked = fea_.parked_[node];
    Matrix6::Map(parked.compliance.data()) = own_compliance(node);
    Vector6::Map(parked.motion.data()) = rows(fea_.motion_, fea_.places_[node]).col(0);
    fea_.leave_front(node);
  }

  // It comes back with no tie to the other nodes.
  void unpark(NodeId node) {
    const ParkedNode parked = fea_.parked_.extract(node).mapped();
    fea_.enter_front(node);
    const Place place = fea_.places_[node];
    Matrix6 moved = Matrix6::Zero();
    fea_.for_each_response([&](Response& response) { set_rows(response, place, moved); });
    moved.col(0) = Vector6::Map(parked.motion.data());
    set_rows(fea_.motion_, place, moved);
    set_rows(fea_.compliances_[place.slot], place, Matrix6::Map(parked.compliance.data()));
  }

  void extend(Move strut, const Cantilever& beam) {
    const Vec3 span = fea_.graph_->offset(strut);
    fea_.enter_front(strut.to);
    const Place root = fea_.places_[strut.from], tip = fea_.places_[strut.to];
    fea_.for_each_response([&](Response& response) {
      for (int c = 0; c < 6; ++c) {
        const Vec3 turn = root.slot == kNone ? Vec3{} : response.turns.get(root.slot, c);
        const Vec3 shift = root.slot == kNone ? Vec3{} : response.shifts.get(root.row, c);
        response.shifts.set(tip.row, c, shift + cross(turn, span));
        response.turns.set(tip.slot, c, turn);
      }
    });
    Matrix6 moved = rows(fea_.motion_, tip);
    moved.col(0) += beam.droop;
    set_rows(fea_.motion_, tip, moved);
    Response& own = fea_.compliances_[tip.slot];
    if (root.slot != kNone) plus(fea_.compliance(strut.from), rigid_transfer(span).transpose()).add_to(own);
    set_rows(own, tip, rows(own, tip) + beam.flexibility);
  }

  // Pulls the cantilever's tip onto the node that it should meet.
  void close_loop(Move strut, const Cantilever& beam) {
    const Place root = fea_.places_[strut.from], end = fea_.places_[strut.to];
    const Matrix6 transfer = rigid_transfer(fea_.graph_->offset(strut));
    const auto gap_in = [&](const Response& response) -> Matrix6 {
      return transfer * rows(response, root) - rows(response, end);
    };
    Matrix6 flexibility = beam.flexibility;
    if (root.slot != kNone) flexibility += gap_in(fea_.compliance(strut.from)) * transfer.transpose();
    if (end.slot != kNone) flexibility -= gap_in(fea_.compliance(strut.to));
    const Matrix6 whiten = flexibility.llt().matrixL().solve(Matrix6::Identity());
    if (root.slot != kNone) plus(fea_.compliance(strut.from), (whiten * transfer).transpose());
    if (end.slot != kNone) plus(fea_.compliance(strut.to), -whiten.transpose());
    Response update = fea_.blank_response();
    add_to(update);
    plus_first_column(update, -whiten * (gap_in(fea_.motion_).col(0) + beam.droop)).add_to(fea_.motion_);
    fea_.updates_.push_back(std::move(update));
  }

 private:
  FrontFea& fea_;
  std::array<Panel::Product, kQueuedUpdates> shifts_, turns_;
  std::size_t count_ = 0;
};

// The force method on a few struts. Each is a cantilever from its start, and each closed loop brings six
// unknown forces. All motions and loads are referred to one origin, so that they simply add along a chain.
class FrontFea::Trial {
 public:
  Trial(FrontFea& fea, std::span<const Move> struts)
      : fea_(fea), origin_(fea.graph_->position(struts[0].from)) {
    if (struts.size() > kMostTrialStruts) throw std::length_error("too many trial struts");
    for (const Move& strut : struts) hang(strut);
    couplings_ = room_for_couplings();
    for (int r = 0; r < root_count_; ++r) {
      for (int q = 0; q <= r; ++q) {
        if (q < r && (roots_[q].parked || roots_[r].parked)) {
          coupling(q, r) = coupling(r, q) = Matrix6::Zero();
          continue;
        }
        const Matrix6 block =
            roots_[r].parked ? Matrix6(Matrix6::Map(roots_[r].parked->compliance.data()))
                             : Algebra::rows(fea_.compliance(roots_[r].node), fea_.places_[roots_[q].node]);
        coupling(q, r) = roots_[q].to_origin * block * roots_[r].to_origin.transpose();
        if (q < r) coupling(r, q) = coupling(q, r).transpose();
      }
    }
    if (loop_count_ > 0) close_loops();
  }

  double sag_mm() {
    std::array<Panel::Combination, kMostRoots> loads;
    std::size_t load_count = 0;
    double sag = 0;
    for (int r = 0; r < root_count_; ++r) {
      if (roots_[r].parked) {
        sag = std::max(sag, displacement_mm({roots_[r].node, Chain{r}}));
        continue;
      }
      loads[load_count].source = &fea_.compliance(roots_[r].node).shifts;
      Vector6::Map(loads[load_count++].weights.data()) = roots_[r].to_origin.transpose() * roots_[r].load;
    }
    for (int i = 0; i < tip_count_; ++i) sag = std::max(sag, displacement_mm(tips_[i]));
    return std::max(sag, fea_.motion_.shifts.longest_with(std::span(loads.data(), load_count),
                                                          static_cast<int>(fea_.row_nodes_.size())));
  }

  // At the new node that the last strut reaches, if it reaches one.
  double give_mm() {
    if (!ends_at_new_node_) return 0;
    // A push there acts like the force across one more loop, from that node to the ground.
    const Tip& tip = tips_[tip_count_ - 1];
    loops_[loop_count_] = {tip.chain, Chain{}};
    const Eigen::Matrix<double, 3, 6> to_tip =
        rigid_transfer(fea_.graph_->position(tip.node) - origin_).topRows<3>();
    Eigen::Matrix3d compliance = to_tip * loop_flexibility(loop_count_, loop_count_) * to_tip.transpose();
    if (loop_count_ > 0) {
      Eigen::Matrix<double, Eigen::Dynamic, 3> openings(6 * loop_count_, 3);
      for (int k = 0; k < loop_count_; ++k)
        openings.middleRows<6>(6 * k) = loop_flexibility(k, loop_count_) * to_tip.transpose();
      for (int c = 0; c < 3; ++c) loop_factor_.triangularView<Eigen::Lower>().solveInPlace(openings.col(c));
      compliance -= openings.transpose().lazyProduct(openings);
    }
    return kPushN * softest_compliance(compliance);
  }

 private:
  static constexpr int kMostRoots = 2 * kMostTrialStruts;
  // The way to a point: from a front node (or the ground) through these trial struts.
  struct Chain {
    int root = kNone;
    unsigned links = 0;
    bool has(int link) const { return (links >> link & 1U) != 0; }
  };
  struct Root {
    NodeId node;
    const ParkedNode* parked;
    Matrix6 to_origin;
    Vector6 at_rest, load;
  };
  struct Link {
    Matrix6 flexibility;
    Vector6 droop, load;
  };
  struct Tip {
    NodeId node;
    Chain chain;
  };

  // On the stack, the guard against overflow would touch each of its pages at every trial.
  static std::span<Matrix6> room_for_couplings() {
    thread_local std::vector<Matrix6> room(std::size_t{kMostRoots} * kMostRoots);
    return room;
  }

  Matrix6& coupling(int q, int r) { return couplings_[q * root_count_ + r]; }

  std::optional<Chain> locate(NodeId node) {
    if ((*fea_.grounded_)[node]) return Chain{};
    for (int i = 0; i < tip_count_; ++i) {
      if (tips_[i].node == node) return tips_[i].chain;
    }
    const ParkedNode* parked = nullptr;
    if (fea_.places_[node].slot == kNone) {
      const auto found = fea_.parked_.find(node);
      if (found == fea_.parked_.end()) return std::nullopt;
      parked = &found->second;
    }
    for (int r = 0; r < root_count_; ++r) {
      if (roots_[r].node == node) return Chain{r};
    }
    const Matrix6 to_origin = rigid_transfer(origin_ - fea_.graph_->position(node));
    const Vector6 at_rest = parked ? Vector6(Vector6::Map(parked->motion.data()))
                                   : Vector6(Algebra::rows(fea_.motion_, fea_.places_[node]).col(0));
    roots_[root_count_] = {node, parked, to_origin, to_origin * at_rest, Vector6::Zero()};
    return Chain{root_count_++};
  }

  void hang(Move strut) {
    const Graph& graph = *fea_.graph_;
    const Cantilever beam(graph.offset(strut), fea_.material_);
    const Matrix6 to_origin = rigid_transfer(origin_ - graph.position(strut.to));
    Chain chain = locate(strut.from).value();
    apply(chain, rigid_transfer(graph.position(strut.from) - origin_).transpose() * beam.root_load);
    chain.links |= 1U << link_count_;
    links_[link_count_++] = {to_origin * beam.flexibility * to_origin.transpose(), to_origin * beam.droop,
                             Vector6::Zero()};
    const std::optional<Chain> end = locate(strut.to);
    ends_at_new_node_ = !end;
    if (end) {
      loops_[loop_count_++] = {chain, *end};
    } else {
      tips_[tip_count_++] = {strut.to, chain};
    }
  }

  void apply(Chain chain, const Vector6& load) {
    if (chain.root != kNone) roots_[chain.root].load += load;
    for (int s = 0; s < link_count_; ++s) {
      if (chain.has(s)) links_[s].load += load;
    }
  }

  Vector6 motion(Chain chain) {
    Vector6 sum = chain.root == kNone ? Vector6::Zero() : roots_[chain.root].at_rest;
    for (int r = 0; r < root_count_ && chain.root != kNone; ++r)
      sum += coupling(chain.root, r) * roots_[r].load;
    for (int s = 0; s < link_count_; ++s) {
      if (chain.has(s)) sum += links_[s].droop + links_[s].flexibility * links_[s].load;
    }
    return sum;
  }

  double displacement_mm(const Tip& tip) {
    const Vector6 m = motion(tip.chain);
    const Vec3 arm = fea_.graph_->position(tip.node) - origin_;
    return norm(Vec3{m[0], m[1], m[2]} + cross({m[3], m[4], m[5]}, arm));
  }

  // How far loop k opens under a unit load across loop l.
  Matrix6 loop_flexibility(int k, int l) {
    Matrix6 sum = Matrix6::Zero();
    for (int i = 0; i < 4; ++i) {
      const int q = loops_[k][i / 2].root, r = loops_[l][i % 2].root;
      if (q != kNone && r != kNone) sum += (i / 2 == i % 2 ? 1.0 : -1.0) * coupling(q, r);
    }
    for (int s = 0; s < link_count_; ++s) {
      const int sign =
          (loops_[k][0].has(s) - loops_[k][1].has(s)) * (loops_[l][0].has(s) - loops_[l][1].has(s));
      if (sign != 0) sum += sign * links_[s].flexibility;
    }
    return sum;
  }

  void close_loops() {
    loop_factor_.resize(6 * loop_count_, 6 * loop_count_);
    Eigen::VectorXd forces(6 * loop_count_);
    for (int k = 0; k < loop_count_; ++k) {
      forces.segment<6>(6 * k) = motion(loops_[k][1]) - motion(loops_[k][0]);
      for (int l = 0; l <= k; ++l) loop_factor_.block<6, 6>(6 * k, 6 * l) = loop_flexibility(k, l);
    }
    Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(loop_factor_).solveInPlace(forces);
    for (int k = 0; k < loop_count_; ++k) {
      apply(loops_[k][0], forces.segment<6>(6 * k));
      apply(loops_[k][1], -forces.segment<6>(6 * k));
    }
  }

  FrontFea& fea_;
  Vec3 origin_;
  int root_count_ = 0, link_count_ = 0, tip_count_ = 0, loop_count_ = 0;
  bool ends_at_new_node_ = false;
  Eigen::MatrixXd loop_factor_;  // the Cholesky factor of the loops' flexibility
  std::array<Root, kMostRoots> roots_;
  std::array<Link, kMostTrialStruts> links_;
  std::array<Tip, kMostTrialStruts> tips_;
  std::array<std::array<Chain, 2>, kMostTrialStruts> loops_;
  std::span<Matrix6> couplings_;
};

FrontFea::FrontFea(const Frame& frame, int watched, std::optional<int> most_coupled)
    : graph_(&frame.graph),
      grounded_(&frame.grounded),
      material_(frame.material),
      watched_(watched),
      most_coupled_(most_coupled) {
  for (NodeId node = 0; node < graph_->node_count(); ++node)
    places_.push_back({.struts_left = graph_->degree(node)});
}

template <typename Visit>
void FrontFea::for_each_response(Visit visit) {
  for (int slot = 0; slot < slot_nodes_.size(); ++slot) {
    if (slot_nodes_[slot] != kNone) visit(compliances_[slot]);
  }
  for (Response& update : updates_) visit(update);
  visit(motion_);
}

FrontFea::Response FrontFea::blank_response() const {
  Response response{.updates_seen = static_cast<int>(updates_.size())};
  response.shifts.make_room(static_cast<int>(row_nodes_.size()));
  response.turns.make_room(static_cast<int>(slot_nodes_.size()));
  return response;
}

const FrontFea::Response& FrontFea::compliance(NodeId node) {
  Response& column = compliances_[places_[node].slot];
  if (column.updates_seen == updates_.size()) return column;
  Algebra sum(*this);
  for (; column.updates_seen < updates_.size(); ++column.updates_seen) {
    const Response& update = updates_[column.updates_seen];
    sum.plus(update, -Algebra::rows(update, places_[node]).transpose());
  }
  sum.add_to(column);
  return column;
}

int FrontFea::take_row() {
  if (row_nodes_.size() - coupled_ <= watched_) {
    row_nodes_.push_back(kNone);
    return static_cast<int>(row_nodes_.size()) - 1;
  }
  int least = kNone;
  double least_squared = HUGE_VAL;
  for (int row = 0; row < row_nodes_.size(); ++row) {
    const Vec3 shift = motion_.shifts.get(row, 0);
    if (places_[row_nodes_[row]].slot != kNone || (least != kNone && dot(shift, shift) >= least_squared))
      continue;
    least = row;
    least_squared = dot(shift, shift);
  }
  places_[row_nodes_[least]].row = kNone;
  return least;
}

void FrontFea::enter_front(NodeId node) {
  const double tiles = Panel::tiles_for(static_cast<int>(row_nodes_.size() + slot_nodes_.size()));
  if (coupled_ * tiles * sizeof(Panel::Tile) > kMostBytes) throw FrontTooWide();
  Place& place = places_[node];
  if (place.row == kNone) place.row = take_row();
  row_nodes_[place.row] = node;
  place.slot =
      static_cast<int>(std::find(slot_nodes_.begin(), slot_nodes_.end(), kNone) - slot_nodes_.begin());
  if (place.slot == slot_nodes_.size()) slot_nodes_.push_back(kNone);
  slot_nodes_[place.slot] = node;
  ++coupled_;
  compliances_.resize(slot_nodes_.size());
  compliances_[place.slot] = blank_response();
  for_each_response([this](Response& response) {
    response.shifts.make_room(static_cast<int>(row_nodes_.size()));
    response.turns.make_room(static_cast<int>(slot_nodes_.size()));
  });
}

void FrontFea::leave_front(NodeId node) {
  const int slot = std::exchange(places_[node].slot, kNone);
  compliances_[slot] = {};
  slot_nodes_[slot] = kNone;
  --coupled_;
  while (!slot_nodes_.empty() && slot_nodes_.back() == kNone) slot_nodes_.pop_back();
}

// Parks the nodes that have waited longest, until both ends of the strut can be coupled.
void FrontFea::make_room_beside(Move strut) {
  int wanted = 0;
  for (const NodeId end : {strut.from, strut.to}) {
    places_[end].used_at = struts_added_;
    wanted += places_[end].slot == kNone && !(*grounded_)[end] ? 1 : 0;
  }
  while (coupled_ + wanted > *most_coupled_) {
    const auto used_at = [&](NodeId node) { return node == kNone ? struts_added_ : places_[node].used_at; };
    Algebra(*this).park(*std::min_element(slot_nodes_.begin(), slot_nodes_.end(),
                                          [&](NodeId a, NodeId b) { return used_at(a) < used_at(b); }));
  }
  for (const NodeId end : {strut.from, strut.to}) {
    if (parked_.contains(end)) Algebra(*this).unpark(end);
  }
}

void FrontFea::add(Move strut) {
  ++struts_added_;
  if (most_coupled_) make_room_beside(strut);
  const Cantilever beam(graph_->offset(strut), material_);
  const bool from_front = places_[strut.from].slot != kNone, to_front = places_[strut.to].slot != kNone;
  Algebra algebra(*this);
  if (from_front) algebra.plus_first_column(compliance(strut.from), beam.root_load).add_to(motion_);
  if (!to_front && !(*grounded_)[strut.to]) {
    algebra.extend(strut, beam);
  } else if (from_front || to_front) {
    algebra.close_loop(strut, beam);
  }
  give_mm_ = kPushN * softest_compliance(algebra.own_compliance(strut.to).topLeftCorner<3, 3>());
  for (const NodeId end : {strut.from, strut.to}) {
    if (--places_[end].struts_left == 0 && places_[end].slot != kNone) leave_front(end);
  }
  if (updates_.size() < kQueuedUpdates) return;
  for (const NodeId node : slot_nodes_) {
    if (node != kNone) compliance(node);
  }
  updates_.clear();
  for (Response& column : compliances_) column.updates_seen = 0;
}

Sag FrontFea::sag() const {
  Sag sag;
  for (int row = 0; row < row_nodes_.size(); ++row) {
    const Vec3 shift = motion_.shifts.get(row, 0);
    if (dot(shift, shift) > sag.mm * sag.mm) sag = {norm(shift), row_nodes_[row]};
  }
  return sag;
}

Deflection FrontFea::deflection_with(std::span<const Move> struts) {
  if (struts.empty()) return {sag().mm, give_mm_};
  Trial trial(*this, struts);
  return {trial.sag_mm(), trial.give_mm()};
}

double FrontFea::sag_with_mm(std::span<const Move> struts) {
  return struts.empty() ? sag().mm : Trial(*this, struts).sag_mm();
}

double FrontFea::displacement_mm(NodeId node) const {
  return places_[node].row == kNone ? 0 : norm(motion_.shifts.get(places_[node].row, 0));
}

}  // namespace pathloom
