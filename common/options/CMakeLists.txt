pathloom_layer(options USES model)
