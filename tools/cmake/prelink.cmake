# Links the library and its validators into one object of plain machine code, and hides all but the d3dsh_ symbols.
# So the static library is optimised across files and yet links from any compiler, and its names cannot clash with
# a program's own, or with the program's own copy of glslang. This takes ELF, objcopy, and GNU ld or lld; elsewhere
# prefix.cmake keeps the names apart.

set(d3dsh_can_prelink FALSE)
if(D3DSH_PRELINK AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY AND NOT D3DSH_SANITIZE
   AND NOT D3DSH_COVERAGE AND NOT CMAKE_C_FLAGS MATCHES "sanitize|coverage|profile")
    separate_arguments(d3dsh_link_flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
    if(CMAKE_C_COMPILER_TARGET)
        list(APPEND d3dsh_link_flags --target=${CMAKE_C_COMPILER_TARGET})
    endif()
    execute_process(COMMAND ${CMAKE_C_COMPILER} ${d3dsh_link_flags} -Wl,--version
        OUTPUT_VARIABLE d3dsh_linker ERROR_QUIET)
    if(d3dsh_linker MATCHES "^GNU ld|LLD")
        set(d3dsh_can_prelink TRUE)
    endif()
endif()

# lld cannot read GCC's intermediate code.
function(d3dsh_can_optimise_across_files result)
    set(${result} FALSE PARENT_SCOPE)
    if(NOT D3DSH_LTO OR CMAKE_BUILD_TYPE MATCHES "^(Debug|None)$"
       OR (d3dsh_linker MATCHES LLD AND CMAKE_C_COMPILER_ID STREQUAL "GNU"))
        return()
    endif()
    if(NOT DEFINED D3DSH_LTO_WORKS)
        include(CheckIPOSupported)
        check_ipo_supported(RESULT works LANGUAGES C)
        set(D3DSH_LTO_WORKS ${works} CACHE INTERNAL "")
    endif()
    set(${result} ${D3DSH_LTO_WORKS} PARENT_SCOPE)
endfunction()

# Sets the variable `code` to the one object that the object library becomes.
function(d3dsh_prelink library code)
    set(flags ${d3dsh_link_flags})
    d3dsh_can_optimise_across_files(has_lto)
    if(has_lto)
        target_compile_options(${library} PRIVATE $<$<COMPILE_LANGUAGE:C>:-flto>)
        list(APPEND flags -flto -O2 -fPIC -ffp-contract=off ${d3dsh_tuning})
        if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
            # As for a shared library, so that GCC knows that nothing else will call the hidden functions.
            list(APPEND flags -flinker-output=dyn -flto-partition=one)
        endif()
    endif()
    # A program's linker would drop our copy of a C++ inline function for its own, which we can no longer see.
    if(d3dsh_linker MATCHES LLD)
        set(ungroup --remove-section=.group)
    else()
        list(APPEND flags -Wl,--force-group-allocation -T ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/prelink.ld)
    endif()

    set(objects $<TARGET_OBJECTS:${library}>)
    set(archives ${d3dsh_dependencies})
    list(FILTER archives INCLUDE REGEX "\\.a$")
    set(output ${PROJECT_BINARY_DIR}/d3dsh.o)
    if(CMAKE_CONFIGURATION_TYPES)
        set(output ${PROJECT_BINARY_DIR}/d3dsh-$<CONFIG>.o)
    endif()

    # glslang refers to SPIRV-Tools' optimiser, which is half of all the code and which validation never calls.
    # It stays out, and the references become weak.
    list(FILTER archives EXCLUDE REGEX "SPIRV-Tools-opt")
    set(weak _ZN8spvtools* _ZNK8spvtools* spvOptimizer*)
    # objcopy cannot hide C++'s unique symbols until they are weak.
    list(APPEND weak _ZZ* _ZGV*)
    list(TRANSFORM weak PREPEND --weaken-symbol=)

    add_custom_command(OUTPUT ${output}
        COMMAND ${CMAKE_C_COMPILER} ${flags} -r -nostdlib -o ${output}.all ${objects} ${archives}
        COMMAND ${CMAKE_OBJCOPY} --wildcard ${weak} ${ungroup} ${output}.all
        COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=d3dsh_* ${output}.all ${output}
        DEPENDS ${objects} ${archives} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/prelink.ld
        COMMENT "Prelinking the library"
        COMMAND_EXPAND_LISTS VERBATIM)
    add_custom_target(d3dsh_prelinked DEPENDS ${output})
    add_dependencies(d3dsh_prelinked ${library})
    set(${code} ${output} PARENT_SCOPE)
endfunction()
