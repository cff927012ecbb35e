pathloom_layer(encoding USES process PRIVATE eigen)
