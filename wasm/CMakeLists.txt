# One module serves the page and its workers. It is written to build/wasm/bin/pathloom.{js,wasm}.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(pathloom_wasm ${sources})
set_target_properties(pathloom_wasm PROPERTIES OUTPUT_NAME pathloom)
target_link_libraries(pathloom_wasm PRIVATE pathloom_editing)
pathloom_expose_folder(pathloom_wasm)
# Without dynamic execution the module runs under a Content-Security-Policy that forbids eval.
target_link_options(pathloom_wasm PRIVATE -lembind --no-entry -sMODULARIZE=1 -sEXPORT_ES6=1
                    -sENVIRONMENT=web,worker -sALLOW_MEMORY_GROWTH=1 -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0)
# Debian's Emscripten finds its JavaScript optimiser's modules only through NODE_PATH.
set_property(TARGET pathloom_wasm PROPERTY CXX_LINKER_LAUNCHER
             ${CMAKE_COMMAND} -E env NODE_PATH=/usr/share/nodejs)
