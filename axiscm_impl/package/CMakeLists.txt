# For add_subdirectory, or FetchContent with SOURCE_SUBDIR axiscm_impl/package.
cmake_minimum_required(VERSION 3.11...3.25)

get_filename_component(axiscm_INCLUDE_DIR "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
include("${CMAKE_CURRENT_LIST_DIR}/axiscm-target.cmake")
