# axiscm::axiscm brings the header's folder and libm. One source file of the program that links it
# defines AXISCM_IMPLEMENTATION.
if(NOT TARGET axiscm::axiscm)
  add_library(axiscm::axiscm INTERFACE IMPORTED GLOBAL)
  target_include_directories(axiscm::axiscm INTERFACE "${axiscm_INCLUDE_DIR}")
  if(UNIX)
    target_link_libraries(axiscm::axiscm INTERFACE m)
  endif()
endif()
