pathloom_tests(pathloom_system json)
add_dependencies(cli_tests programs)
