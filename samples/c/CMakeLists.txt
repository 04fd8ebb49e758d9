cmake_minimum_required(VERSION 3.16)
project(outage C)

find_package(FastFade 0.1 REQUIRED)
add_executable(outage outage.c)
target_link_libraries(outage PRIVATE FastFade::fastfade)
