// Random bodies, as unions of balls, and open shells. The unit of length is one strut.
#pragma once

#include "common/model/random.h"
#include "server/planning/wireframe/ball_skin.h"

namespace pathloom {

Vec3 random_direction(Random& random);

// Thin limbs that curl, so that they overhang, and may come down to the bed again or meet as a loop.
std::vector<Ball> random_limbs(Random& random, double radius);
// Such limbs, or a trunk that branches.
std::vector<Ball> random_body(Random& random);
// A torso on legs, with limbs that point anywhere. The legs meet overhead, and the belly hangs.
std::vector<Ball> random_creature(Random& random);
std::vector<Ball> enlarged(std::vector<Ball> balls, double factor);

// Such as a vault on piers, or a leaf: a leaning dome, less some large bites. A part may be left in the air.
Shape random_canopy(Random& random);

}  // namespace pathloom
