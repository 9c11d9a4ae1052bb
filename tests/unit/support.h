/* Helpers for Criterion tests, over the public header. A failed expectation prints the shader and its log.
 * Results from here are kept until the test's process ends: do not free them. */
#pragma once

#include <stdbool.h>

#include <criterion/criterion.h>

#include "d3dsh/d3dsh.h"

/* A pointer to options with these designated fields: OPTIONS(.target = D3DSH_TARGET_SPIRV). */
#define OPTIONS(...) (&(d3dsh_options){.size = sizeof(d3dsh_options), __VA_ARGS__})

/* Takes charge of freeing `result`, and returns it. */
const d3dsh_result *keep_result(d3dsh_result *result);

/* Whatever the status. */
const d3dsh_result *try_translate(const char *text, const d3dsh_options *options);
/* These end the test unless the status is D3DSH_OK. */
const d3dsh_result *must_translate(const char *text, const d3dsh_options *options);
const char *translate_to(d3dsh_target target, const char *text);

/* Counts what an allocator hands out, and tells it when to fail. */
struct heap {
    uint32_t calls;
    uint32_t failing_call; /* from 1; 0 for none */
    bool keeps_failing;
    size_t live_bytes;
};

d3dsh_allocator allocator_on(struct heap *heap);

/* Whether a diagnostic of that severity has `words` in its message. */
bool has_diagnostic(const d3dsh_result *result, d3dsh_severity severity, const char *words);

/* These translate to bytecode, with `flags` as d3dsh_options.flags. */
void expect_accepted(const char *text, uint32_t flags);
void expect_clean(const char *text, uint32_t flags); /* no warning either */
void expect_error(const char *text, uint32_t flags, const char *words);
void expect_warning(const char *text, uint32_t flags, const char *words);

void expect_contains(const char *text, const char *part);
void expect_lacks(const char *text, const char *part);
