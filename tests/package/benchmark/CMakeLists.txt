cmake_minimum_required(VERSION 3.21)
set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build")
project(race CXX)

find_package(pelpipe CONFIG REQUIRED)
find_package(benchmark REQUIRED)
add_executable(race race.cpp)
target_link_libraries(race PRIVATE pelpipe::pelpipe benchmark::benchmark)
