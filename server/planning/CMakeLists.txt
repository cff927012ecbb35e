pathloom_layer(planning USES learning system)
