/* Copies what a translation leaves in its arena into the one allocation that the caller keeps. */
#pragma once

#include "base/pieces.h"
#include "program/program.h"

/* A deep copy of `draft`, with `code` if that has any pieces. `program` is what the draft's reflection describes, if it
 * has one. If the allocator fails, the same as result_out_of_memory. */
d3dsh_result *result_pack(const d3dsh_result *draft, const struct program *program, const struct pieces *code,
                          const d3dsh_allocator *allocator);

/* Needs no memory, and may be freed like any other result. */
d3dsh_result *result_out_of_memory(void);

/* Initialises any public struct that tells how a call went. */
#define OUT_OF_MEMORY_FIELDS                                                                                           \
    .status = D3DSH_OUT_OF_MEMORY, .log = "d3dsh: error: out of memory\n", .diagnostics = &out_of_memory_diagnostic,   \
    .diagnostic_count = 1

extern const d3dsh_diagnostic out_of_memory_diagnostic;
