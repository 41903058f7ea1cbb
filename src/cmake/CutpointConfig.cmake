# A harness is linked as C++, even in a project that is all C.
if(NOT CMAKE_CXX_COMPILER_LOADED)
  enable_language(CXX)
endif()

include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(GTest)
find_dependency(rapidcheck)

include("${CMAKE_CURRENT_LIST_DIR}/CutpointTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/CutpointHarness.cmake")
