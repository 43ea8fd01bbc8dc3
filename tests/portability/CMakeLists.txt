# A user's project, taking axiscm by each of the routes in docs/building.md.
cmake_minimum_required(VERSION 3.18)
project(top_hat C)
include(FetchContent)

add_executable(top_hat main.c top_hat.c implementation.c)

if(ROUTE STREQUAL "installed")
  find_package(axiscm ${VERSION} REQUIRED)
  target_link_libraries(top_hat PRIVATE axiscm::axiscm)
elseif(ROUTE STREQUAL "target")
  FetchContent_Declare(axiscm GIT_REPOSITORY ${URL} GIT_TAG ${TAG}
                       SOURCE_SUBDIR axiscm_impl/package)
  FetchContent_MakeAvailable(axiscm)
  target_link_libraries(top_hat PRIVATE axiscm::axiscm)
elseif(ROUTE STREQUAL "header")
  FetchContent_Declare(axiscm GIT_REPOSITORY ${URL} GIT_TAG ${TAG})
  FetchContent_MakeAvailable(axiscm)
  target_include_directories(top_hat PRIVATE ${axiscm_SOURCE_DIR})
  target_link_libraries(top_hat PRIVATE m)
endif()
