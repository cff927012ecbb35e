pathloom_header_library(fast_float fast_float)
pathloom_header_library(stb stb)
pathloom_layer(formats USES plan PRIVATE fast_float stb)
target_link_libraries(pathloom_formats PUBLIC json)
# GCC reports the unused parts of stb_image at the end of the file, outside the system header.
set_source_files_properties(stb_decoders.cpp PROPERTIES COMPILE_OPTIONS -Wno-unused-function)
