add_library(service_test_support STATIC support/client.cpp support/openapi.cpp support/test_cluster.cpp
                                        support/test_server.cpp)
target_include_directories(service_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(service_test_support PUBLIC pathloom_service)
target_compile_options(service_test_support PRIVATE -O0)

add_executable(scripted_server programs/scripted_server.cpp)
target_link_libraries(scripted_server PRIVATE pathloom_service)
foreach(bench service_bench workers_bench)
  add_executable(${bench} programs/${bench}.cpp)
  target_link_libraries(${bench} PRIVATE service_test_support)
  target_compile_options(${bench} PRIVATE -O0)
  add_dependencies(${bench} pathloom)
endforeach()
set_target_properties(scripted_server service_bench workers_bench PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

pathloom_tests(service_test_support PkgConfig::service_libraries)
add_dependencies(service_tests pathloom pathloom-gateway scripted_server)
set_source_files_properties(install_test.cpp PROPERTIES COMPILE_DEFINITIONS CMAKE_PROGRAM="${CMAKE_COMMAND}")
