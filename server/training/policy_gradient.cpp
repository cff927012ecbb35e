// Proximal policy optimisation (Schulman et al., 2017). The network draws plans by lot, a critic judges each
// draw by the cost that followed, and the choices that turned out well are scored higher. One plan so teaches
// hundreds of things, where evolution learns one, and that is what the hidden units need.
#include "server/planning/registry.h"
#include "server/training/critic.h"
#include "server/training/descent.h"

namespace pathloom {
namespace {

constexpr std::size_t kLessonsInRound = 24;
constexpr int kPlansOfLesson = 3, kPolicyExaminations = 10, kWarmUpRounds = 20;
constexpr double kCriticRate = 0.002, kCriticDecay = 0.01;
// In a linear model one weight does the work of many, and so has farther to go and must be free to grow.
constexpr double kLinearHaste = 3, kLinearDecay = 0.003;
// A draw stops teaching once its choice's chance has changed by these factors.
constexpr float kMostGain = 1.2F, kMostLoss = 0.8F, kStale = 3;
// Imitation leaves a network unsure, and so many of its first draws would be blunders.
constexpr float kSharpening = 1.5F;

// Learns one kind of decision: moves, or jumps.
class Pupil {
 public:
  Pupil(Perceptron& policy, Perceptron& critic, bool is_linear, std::size_t draws_in_step)
      : policy_(policy),
        critic_(critic),
        draws_in_step_(draws_in_step),
        of_policy_(policy, is_linear),
        of_critic_(critic, false) {
    for (const std::span<float> last_layer : {policy.direct_weights(), policy.output_weights()}) {
      for (float& weight : last_layer) weight *= kSharpening;
    }
  }

  std::vector<JudgedDraw> draws;

  // These two may run side by side.
  void improve_policy(double rate, double decay, float entropy_bonus) {
    for (std::size_t step = 0; step < steps(); ++step) {
      std::vector<float> facts, slopes, chances;
      for (std::size_t i = step; i < draws.size(); i += steps()) {
        const auto& [draw, advantage, worth] = draws[i];
        policy_.score(draw.facts, chances);
        turn_into_chances(chances);
        const float change = chances[0] / draw.chance;
        if (advantage > 0 ? change > kMostGain : change < kMostLoss || change > kStale) continue;
        float entropy = 0;
        for (const float chance : chances) entropy += chance * surprise_of(chance);
        for (std::size_t row = 0; row < chances.size(); ++row) {
          slopes.push_back(advantage * change * (chances[row] - (row == 0 ? 1.0F : 0.0F)) +
                           entropy_bonus * chances[row] * (entropy - surprise_of(chances[row])));
        }
        facts.insert(facts.end(), draw.facts.begin(), draw.facts.end());
      }
      of_policy_.step_by_slopes(policy_, facts, slopes, rate, decay);
    }
  }

  void improve_critic(double rate) {
    for (std::size_t step = 0; step < steps(); ++step) {
      std::vector<float> situations, errors;
      for (std::size_t i = step; i < draws.size(); i += steps())
        situations.insert(situations.end(), draws[i].draw.situation.begin(), draws[i].draw.situation.end());
      critic_.score(situations, errors);
      for (std::size_t row = 0; row < errors.size(); ++row) errors[row] -= draws[step + row * steps()].worth;
      of_critic_.step_by_slopes(critic_, situations, errors, rate, kCriticDecay);
    }
  }

 private:
  static float surprise_of(float chance) { return -std::log(chance + 1e-9F); }
  // Each takes every so-manieth draw, and so some of every plan.
  std::size_t steps() const { return (draws.size() + draws_in_step_ - 1) / draws_in_step_; }

  Perceptron &policy_, &critic_;
  std::size_t draws_in_step_;
  Descent of_policy_, of_critic_;
};

}  // namespace

void follow_policy_gradient(School& school, ScoringNetwork network) {
  const std::vector<Lesson>& lessons = school.lessons();
  const Syllabus& syllabus = planning_of(*lessons[0].problem).syllabus;
  const int rounds = school.scaled(syllabus.rounds);
  ScoringNetwork critic = untrained_critic(network.facts, school.random().next(), network.moves.layers);
  std::array pupils{Pupil(network.moves, critic.moves, school.is_linear(), syllabus.draws_in_step),
                    Pupil(network.jumps, critic.jumps, school.is_linear(), syllabus.draws_in_step)};
  const double decay = school.is_linear() ? kLinearDecay : syllabus.decay;
  std::vector<LessonRecord> records(lessons.size());
  const std::size_t count = std::min(kLessonsInRound, lessons.size());
  for (int round = 1; round <= rounds; ++round) {
    const std::uint64_t first_seed = school.random().next();
    std::vector<std::vector<JudgedDraw>> judged(count * kPlansOfLesson);
    school.in_parallel(static_cast<int>(count), [&](int i) {
      const std::size_t lesson = ((round - 1) * count + i) % lessons.size();
      for (int plan = i * kPlansOfLesson; plan < (i + 1) * kPlansOfLesson; ++plan) {
        judged[plan] = records[lesson].judge(
            draw_plan(lessons[lesson], network, Random(Random(first_seed + plan).next())), critic, syllabus,
            lessons[lesson].problem->graph.edge_count());
      }
    });
    for (Pupil& pupil : pupils) pupil.draws.clear();
    for (std::vector<JudgedDraw>& of_plan : judged) {
      for (JudgedDraw& each : of_plan) pupils[each.draw.is_jump ? 1 : 0].draws.push_back(std::move(each));
    }

    const double done = static_cast<double>(round) / rounds;
    const double rate = syllabus.rate * (school.is_linear() ? kLinearHaste : 1) * (1.02 - done) *
                        std::min(1.0 * round / kWarmUpRounds, 1.0);
    school.in_parallel(4, [&](int task) {
      for (int pass = 0; pass < syllabus.passes; ++pass) {
        if (task < 2) {
          pupils[task].improve_policy(rate, decay, syllabus.entropy_bonus * static_cast<float>(1 - done));
        } else {
          pupils[task - 2].improve_critic(kCriticRate * (1.1 - done));
        }
      }
    });
    if (round * kPolicyExaminations / rounds > (round - 1) * kPolicyExaminations / rounds)
      school.examine(network, "policy-gradient", 1.0 * round * judged.size());
    school.report("policy-gradient", done);
  }
}

}  // namespace pathloom
