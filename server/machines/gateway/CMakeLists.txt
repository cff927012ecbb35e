find_package(OpenSSL REQUIRED)
pathloom_layer(gateway USES machines PRIVATE OpenSSL::SSL Threads::Threads)
# It waits on sockets and machines, and its templates cost far more to optimise than to run.
target_compile_options(pathloom_gateway PRIVATE -O0)
