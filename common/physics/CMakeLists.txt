pathloom_layer(physics USES model PRIVATE eigen)
