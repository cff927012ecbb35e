pathloom_header_library(fast_float fast_float)
pathloom_layer(formats USES plan PRIVATE fast_float)
target_link_libraries(pathloom_formats PUBLIC json)
