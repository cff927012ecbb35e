find_package(Threads REQUIRED)

add_subdirectory(system)
add_subdirectory(learning)
add_subdirectory(planning)
add_subdirectory(service)
add_subdirectory(cli)
