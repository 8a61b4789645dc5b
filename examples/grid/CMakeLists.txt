# A project of its own, which needs pelpipe to be installed:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=WHERE_PELPIPE_IS && cmake --build build
cmake_minimum_required(VERSION 3.21)
# Speeds mean little without the optimizer.
set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build")
project(grid CXX)

find_package(pelpipe CONFIG REQUIRED)
add_executable(grid grid.cpp)
target_link_libraries(grid PRIVATE pelpipe::pelpipe)
