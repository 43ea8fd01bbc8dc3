# For find_package(axiscm). Paths are relative to this file, so an installation can be moved.
get_filename_component(axiscm_INCLUDE_DIR "${CMAKE_CURRENT_LIST_DIR}/../../../include" ABSOLUTE)
include("${CMAKE_CURRENT_LIST_DIR}/axiscm-target.cmake")
