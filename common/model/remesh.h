#pragma once

#include "common/model/shape.h"

namespace pathloom {

// Rebuilds the shape's faces as triangles with sides of about `length_mm`, whose vertices lie on the old
// surface. Long edges are split, short ones collapsed and poor diagonals flipped, after Botsch and Kobbelt
// (2004). Of an edge's ends, the one with the smaller quadric error survives, which keeps corners, creases
// and rims. The ends of the shape's lines stay.
void remesh(Shape& shape, double length_mm);

}  // namespace pathloom
