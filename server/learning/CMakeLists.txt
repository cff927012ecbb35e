pathloom_layer(learning USES search)
