cmake_minimum_required(VERSION 3.16)
project(lost-in-a-row CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(FastFade 0.1 REQUIRED)
add_executable(lost-in-a-row lost-in-a-row.cc fastfade-loss-model.cc)

# These are the names of Debian's libns3-dev. In ns-3's own tree, add the model's two files to a module or to scratch.
target_link_libraries(lost-in-a-row PRIVATE FastFade::fastfade ns3-wifi ns3-propagation ns3-mobility ns3-network ns3-core)
