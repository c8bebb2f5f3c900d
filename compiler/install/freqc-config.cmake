# freqc_add_spec(<target> <file.freq> [NAME <prefix>] [OPTIONS <flag of freqc build>...])
#
# Compiles the spec whenever it changes, and adds the generated C and the runtime's sources to the
# target. The target's own compiler and flags build them, so this works when cross-compiling. Call
# it in the folder that defines the target, in a project that has enabled C.

cmake_policy(PUSH)
cmake_policy(VERSION 3.13...3.25)

get_filename_component(freqc_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(NOT TARGET freqc::freqc)
  add_executable(freqc::freqc IMPORTED)
  set_target_properties(freqc::freqc PROPERTIES
    IMPORTED_LOCATION "${freqc_PREFIX}/bin/freqc" FREQC_PREFIX "${freqc_PREFIX}")
endif()

function(freqc_add_spec target spec)
  cmake_parse_arguments(PARSE_ARGV 2 given "" NAME OPTIONS)
  if(given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "freqc_add_spec takes NAME and OPTIONS, not: ${given_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT CMAKE_C_COMPILER_LOADED)
    message(FATAL_ERROR "freqc_add_spec generates C: add C to the languages in project()")
  endif()
  if(DEFINED given_NAME)
    list(APPEND given_OPTIONS --name "${given_NAME}")
  endif()
  get_target_property(tool freqc::freqc IMPORTED_LOCATION)
  get_target_property(prefix freqc::freqc FREQC_PREFIX)
  get_filename_component(spec "${spec}" ABSOLUTE)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/freqc/${target}")
  set(command "${tool}" build "${spec}" -o "${folder}" ${given_OPTIONS})

  # The spec names its own files, so a change to it also configures again.
  execute_process(COMMAND ${command} --list-files RESULT_VARIABLE status
    OUTPUT_VARIABLE files OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_VARIABLE errors)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${spec}")
  if(NOT status EQUAL 0)
    message("${errors}")
    message(FATAL_ERROR "freqc cannot compile ${spec}")
  endif()
  string(REPLACE "\n" ";" files "${files}")

  get_target_property(sources ${target} SOURCES)
  list(GET files 0 header)
  if(header IN_LIST sources)
    message(FATAL_ERROR "two specs of ${target} would write ${header}: give one a NAME")
  endif()
  add_custom_command(OUTPUT ${files} COMMAND ${command} DEPENDS "${spec}" "${tool}" VERBATIM)

  file(GLOB runtime "${prefix}/share/freqc/runtime/*.c")
  target_sources(${target} PRIVATE ${files} ${runtime})
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${folder}>" "$<BUILD_INTERFACE:${prefix}/include/freqc>")
endfunction()

cmake_policy(POP)
