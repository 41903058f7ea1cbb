include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(GTest)
find_dependency(rapidcheck)

include("${CMAKE_CURRENT_LIST_DIR}/CutpointTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/CutpointHarness.cmake")
