pathloom_tests(pathloom_editing)

# The page's tests hold the WebAssembly module's previews to this program's.
add_executable(preview_probe probe/preview_probe.cpp)
set_target_properties(preview_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(preview_probe PRIVATE pathloom_editing)
add_dependencies(editing_tests preview_probe)
