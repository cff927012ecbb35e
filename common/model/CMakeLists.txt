pathloom_layer(model)
