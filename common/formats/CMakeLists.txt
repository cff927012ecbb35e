pathloom_layer(formats USES plan)
target_link_libraries(pathloom_formats PUBLIC json)
