pathloom_layer(plan USES process)
