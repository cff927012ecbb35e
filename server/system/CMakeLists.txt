pathloom_layer(system USES model PRIVATE Threads::Threads)
