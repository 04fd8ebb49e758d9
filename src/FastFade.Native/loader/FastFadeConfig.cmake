# find_package(FastFade) gives the target FastFade::fastfade.
get_filename_component(_fastfade_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(NOT TARGET FastFade::fastfade)
  add_library(FastFade::fastfade SHARED IMPORTED)
  set_target_properties(FastFade::fastfade PROPERTIES
    IMPORTED_LOCATION "${_fastfade_prefix}/lib/libfastfade.so.1"
    IMPORTED_SONAME libfastfade.so.1
    INTERFACE_INCLUDE_DIRECTORIES "${_fastfade_prefix}/include")
endif()
unset(_fastfade_prefix)
