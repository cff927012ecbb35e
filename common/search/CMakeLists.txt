pathloom_layer(search USES plan encoding)
