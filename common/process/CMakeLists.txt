pathloom_layer(process USES options physics)
