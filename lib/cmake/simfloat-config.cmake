include("${CMAKE_CURRENT_LIST_DIR}/SimFloatDependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/simfloat-targets.cmake")
