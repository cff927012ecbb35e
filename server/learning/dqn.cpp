#include "server/learning/dqn.h"

namespace pathloom {
namespace {

// A collision's -1000 would swamp the squared error of everything else.
constexpr double kLargestTrainedReward = 10;

}  // namespace

DqnChooser::DqnChooser(const Problem& problem, QNetwork& network, PriorLibrary& priors, const Memory& memory)
    : options_(problem.options.learning),
      network_(network),
      priors_(priors),
      builder_(problem),
      discount_(options_, options_.rings),
      memory_(memory) {}

void DqnChooser::operator()(ProcessState& process, const std::vector<Move>& legal, StepReport& report) {
  const LocalGraph local = builder_.build(process.position(), previous_node(process));
  EpisodeTree tree(process, local, discount_, legal);
  if (tree[EpisodeTree::kRoot].child_count == 0) return;  // a hub with more neighbours than the state holds
  const PriorLibrary::Match match = priors_.most_similar(tree.first_state());
  Weights weights =
      match.prior ? match.prior->weights : random_weights(state_size(options_.rings), memory_.random.next());
  network_.begin(tree.first_state(), weights, options_.learning_rate);

  const Episode best = learn(tree, report);
  list_choices(tree, EpisodeTree::kRoot, false);
  const int by_q = greedy_choice(tree);
  report.move = tree[options_.choice == "max-q" ? by_q : best.first_branch].move;
  for (int i = 0; i < values_.size(); ++i) {
    report.candidates.push_back({tree[choices_[i]].move.to, values_[i]});
  }
  report.local_nodes = local.nodes;
  report.prior_similarity = match.similarity;

  network_.store_weights(weights);
  priors_.add({tree.first_state(), std::move(weights)});
  memory_.steps += 1;
  memory_.episodes += static_cast<double>(report.returns.size());
  memory_.best_returns += best.total;
  memory_.agreements += by_q == best.first_branch ? 1 : 0;
  memory_.similarities += match.similarity;
}

DqnChooser::Episode DqnChooser::learn(EpisodeTree& tree, StepReport& report) {
  replay_.clear();
  outlooks_.clear();
  transitions_ = 0;
  Episode best;
  for (int count = 1, improved_at = 0;; ++count) {
    const Episode episode = run_episode(tree);
    report.returns.push_back(static_cast<float>(episode.total));
    if (episode.total > best.total) {
      best = episode;
      improved_at = count;
    }
    if (options_.learning) {
      report.loss = update(tree, (count - 1) / options_.target_sync);
      if (count % options_.target_sync == 0) network_.sync_target();
    }
    const bool converged = count > 10 * options_.rings && count - improved_at >= 5 * options_.rings;
    const bool exhausted = tree.fully_explored(EpisodeTree::kRoot) && options_.choice == "best-episode";
    if (converged || exhausted || count == options_.max_episodes) return best;
  }
}

DqnChooser::Episode DqnChooser::run_episode(EpisodeTree& tree) {
  Episode episode{.total = 0};
  for (int at = EpisodeTree::kRoot; tree[at].child_count > 0;) {
    list_choices(tree, at, options_.fresh_episodes && !tree.fully_explored(at));
    const bool explore = choices_.size() == 1 || memory_.random.uniform() < options_.epsilon;
    at = explore ? choices_[memory_.random.below(choices_.size())] : greedy_choice(tree);
    tree.visit(at);
    if (episode.first_branch == kNone) episode.first_branch = at;
    episode.total += tree[at].reward;
    if (replay_.size() < options_.replay_size) replay_.emplace_back();
    replay_[transitions_++ % options_.replay_size] = at;
  }
  return episode;
}

void DqnChooser::list_choices(const EpisodeTree& tree, int branch, bool unexplored_only) {
  choices_.clear();
  for (int child = tree[branch].first_child; child < tree[branch].first_child + tree[branch].child_count;
       ++child) {
    if (!unexplored_only || !tree.fully_explored(child)) choices_.push_back(child);
  }
}

void DqnChooser::ask_about_choices(const EpisodeTree& tree) {
  for (const int child : choices_) queries_.push_back({&tree[tree[child].parent].state, tree[child].action});
}

int DqnChooser::greedy_choice(const EpisodeTree& tree) {
  queries_.clear();
  ask_about_choices(tree);
  network_.evaluate(QNetwork::Copy::kOnline, queries_, values_);
  return choices_[std::max_element(values_.begin(), values_.end()) - values_.begin()];
}

float DqnChooser::update(const EpisodeTree& tree, int sync) {
  std::vector<int> drawn(options_.rings);
  for (int& branch : drawn) branch = replay_[memory_.random.below(replay_.size())];
  std::sort(drawn.begin(), drawn.end());  // siblings, which share a state, become neighbours

  outlooks_.resize(tree.size());
  queries_.clear();
  std::vector<int> stale;
  for (const int branch : drawn) {
    if (tree[branch].child_count == 0 || std::exchange(outlooks_[branch].sync, sync) == sync) continue;
    stale.push_back(branch);
    list_choices(tree, branch, false);
    ask_about_choices(tree);
  }
  if (!stale.empty()) network_.evaluate(QNetwork::Copy::kTarget, queries_, values_);
  auto next_value = values_.begin();
  for (const int branch : stale) {
    outlooks_[branch].value = *std::max_element(next_value, next_value + tree[branch].child_count);
    next_value += tree[branch].child_count;
  }

  std::vector<QNetwork::Sample> batch;
  for (const int branch : drawn) {
    const double reward = std::clamp(tree[branch].reward, -kLargestTrainedReward, kLargestTrainedReward);
    batch.push_back({&tree[tree[branch].parent].state, tree[branch].action,
                     static_cast<float>(reward + options_.gamma * outlooks_[branch].value)});
  }
  return network_.train(batch);
}

Figures DqnChooser::statistics() const {
  const double steps = std::max(memory_.steps, 1.0);
  return {{"learned_steps", memory_.steps},
          {"episodes_per_step", memory_.episodes / steps},
          {"mean_best_return", memory_.best_returns / steps},
          {"choices_agree", memory_.agreements / steps},
          {"mean_prior_similarity", memory_.similarities / steps}};
}

}  // namespace pathloom
