find_package(GTest REQUIRED)

set(test_timeout_s 900)
if(PATHLOOM_SANITIZE)
  set(test_timeout_s 3600)
endif()

# pathloom_tests(libraries...): builds the current folder as the GoogleTest program <folder>_tests.
function(pathloom_tests)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${folder}_tests ${sources})
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} GTest::gtest_main)
  target_include_directories(${folder}_tests PRIVATE ${PROJECT_SOURCE_DIR})
  # Tests spend longer compiling than running.
  target_compile_options(${folder}_tests PRIVATE -O0)
  # Tests run from the project's root, and find the programs through PATHLOOM_BIN.
  add_test(NAME ${folder} COMMAND ${folder}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${folder} PROPERTIES TIMEOUT ${test_timeout_s}
                       ENVIRONMENT PATHLOOM_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
