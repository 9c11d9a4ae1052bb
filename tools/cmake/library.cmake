# Builds the library:
#   d3dsh_static, d3dsh_shared   what users get, with no global name that does not begin with d3dsh_
#   d3dsh_internal               every name and header visible, and assertions on, for tests and the interpreter
#   d3dsh_text                   the library's own UTF-8, UTF-16 and spelling code, for the programs

include(${CMAKE_CURRENT_LIST_DIR}/prelink.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/prefix.cmake)

file(GLOB_RECURSE d3dsh_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.c)
list(FILTER d3dsh_sources EXCLUDE REGEX "/src/validate/not_built\\.c$")
if(D3DSH_VALIDATION)
    file(GLOB d3dsh_validator_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/validate/*.cpp)
    set(d3dsh_runtime ${d3dsh_validator_runtime})
    set(d3dsh_dependencies ${d3dsh_validator_libraries})
else()
    set(d3dsh_validator_sources ${PROJECT_SOURCE_DIR}/src/validate/not_built.c)
    set(d3dsh_runtime "")
    set(d3dsh_dependencies "")
endif()

# Each of these saves GCC's code for x86 one to five hundredths of a translation. By default it clears structs with
# string instructions, which are slow to start, packs a few words into a vector only to store them, and inlines little.
set(d3dsh_tuning "")
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    set(d3dsh_tuning -mstringop-strategy=libcall -fno-tree-slp-vectorize --param=max-inline-insns-auto=40)
    if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
        list(APPEND d3dsh_tuning -fno-plt)
    endif()
endif()

function(d3dsh_add_objects name)
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${d3dsh_sources} ${d3dsh_validator_sources})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
    set_target_properties(${name} PROPERTIES
        POSITION_INDEPENDENT_CODE ON
        C_VISIBILITY_PRESET hidden
        CXX_VISIBILITY_PRESET hidden
        INTERPROCEDURAL_OPTIMIZATION OFF)
    if(D3DSH_VALIDATION)
        target_link_libraries(${name} PRIVATE d3dsh_validators)
    endif()
    if(D3DSH_COVERAGE)
        # Threads would lose counts that are not atomic.
        target_compile_options(${name} PRIVATE --coverage -fprofile-update=atomic -O0)
    elseif(NOT MSVC)
        # -O3 makes much more code, for no more speed. Fused products would differ from one processor to the next.
        target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O2> -ffp-contract=off)
    endif()
endfunction()

# Editors and clang-tidy read the commands of d3dsh_objects alone.
function(d3dsh_add_objects_for_users name)
    d3dsh_add_objects(${name})
    target_compile_options(${name} PRIVATE ${d3dsh_tuning})
    set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

d3dsh_add_objects(d3dsh_objects)
if(NOT D3DSH_COVERAGE)
    target_compile_options(d3dsh_objects PRIVATE -UNDEBUG)
endif()
add_library(d3dsh_internal STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:d3dsh_objects>)
target_include_directories(d3dsh_internal PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(d3dsh_internal PRIVATE ${d3dsh_dependencies} ${d3dsh_runtime})

set(d3dsh_text_sources encoding.c suggest.c utf8.c)
list(TRANSFORM d3dsh_text_sources PREPEND ${PROJECT_SOURCE_DIR}/src/base/)
add_library(d3dsh_text STATIC EXCLUDE_FROM_ALL ${d3dsh_text_sources})
target_include_directories(d3dsh_text PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
set_target_properties(d3dsh_text PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)

# The project's own instrumented builds are not for users, and share their objects with the unit tests.
set(d3dsh_user_objects d3dsh_objects)
if(NOT D3DSH_SANITIZE AND NOT D3DSH_COVERAGE AND (NOT d3dsh_can_prelink OR NOT CMAKE_BUILD_TYPE STREQUAL "None"))
    set(d3dsh_user_objects d3dsh_user_objects)
    d3dsh_add_objects_for_users(d3dsh_user_objects)
endif()
set(d3dsh_code $<TARGET_OBJECTS:${d3dsh_user_objects}>)
if(d3dsh_can_prelink)
    d3dsh_prelink(${d3dsh_user_objects} d3dsh_code)
    # The validators' archives are inside the object now.
    list(FILTER d3dsh_dependencies EXCLUDE REGEX "\\.a$")
elseif(TARGET d3dsh_user_objects)
    d3dsh_prefix_names(d3dsh_user_objects)
endif()

add_library(d3dsh_static STATIC ${d3dsh_code})
set(d3dsh_kinds static)
get_property(d3dsh_has_shared GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(d3dsh_has_shared)
    if(WIN32)
        # A DLL's code must be compiled with its exports marked.
        d3dsh_add_objects_for_users(d3dsh_dll_objects)
        target_compile_definitions(d3dsh_dll_objects PRIVATE D3DSH_BUILDING_SHARED)
        set(d3dsh_code $<TARGET_OBJECTS:d3dsh_dll_objects>)
    endif()
    add_library(d3dsh_shared SHARED ${d3dsh_code})
    set_target_properties(d3dsh_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
        target_link_options(d3dsh_shared PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
    endif()
    if(NOT BUILD_SHARED_LIBS AND NOT D3DSH_INSTALL)
        set_target_properties(d3dsh_shared PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
    list(APPEND d3dsh_kinds shared)
endif()

foreach(kind IN LISTS d3dsh_kinds)
    add_library(d3dsh::${kind} ALIAS d3dsh_${kind})
    set_target_properties(d3dsh_${kind} PROPERTIES OUTPUT_NAME d3dsh EXPORT_NAME ${kind} LINKER_LANGUAGE C)
    target_link_libraries(d3dsh_${kind} PRIVATE ${d3dsh_dependencies} ${d3dsh_runtime})
    target_include_directories(d3dsh_${kind} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    if(d3dsh_can_prelink)
        add_dependencies(d3dsh_${kind} d3dsh_prelinked)
    endif()
endforeach()
if(MSVC)
    # The DLL's import library is d3dsh.lib.
    set_target_properties(d3dsh_static PROPERTIES OUTPUT_NAME d3dsh-static)
endif()

if(BUILD_SHARED_LIBS AND d3dsh_has_shared)
    add_library(d3dsh::d3dsh ALIAS d3dsh_shared)
else()
    add_library(d3dsh::d3dsh ALIAS d3dsh_static)
endif()
