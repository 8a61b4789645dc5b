# It replaces operator new, so it cannot share a program with the other tests.
add_executable(allocations EXCLUDE_FROM_ALL main.cpp)
target_compile_options(allocations PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(allocations PRIVATE pelpipe::pelpipe)
add_dependencies(pelpipe_check allocations)
add_test(NAME allocations COMMAND allocations)
