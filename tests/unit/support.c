/* Helpers for Criterion tests, over the public header. */
#include "support.h"

#include <stdlib.h>
#include <string.h>

struct kept_result {
    d3dsh_result *result;
    struct kept_result *next;
};

static struct kept_result *kept_results;

static void free_kept_results(void)
{
    while (kept_results) {
        struct kept_result *kept = kept_results;
        kept_results = kept->next;
        d3dsh_result_free(kept->result);
        free(kept);
    }
}

const d3dsh_result *keep_result(d3dsh_result *result)
{
    struct kept_result *kept = malloc(sizeof *kept);
    if (!kept || (!kept_results && atexit(free_kept_results) != 0))
        abort();
    *kept = (struct kept_result){result, kept_results};
    kept_results = kept;
    return result;
}

const d3dsh_result *try_translate(const char *text, const d3dsh_options *options)
{
    return keep_result(d3dsh_translate(text, strlen(text), options));
}

const d3dsh_result *must_translate(const char *text, const d3dsh_options *options)
{
    const d3dsh_result *result = try_translate(text, options);
    cr_assert_eq(result->status, D3DSH_OK, "status %d for:\n%.2000s\n%s", result->status, text, result->log);
    return result;
}

const char *translate_to(d3dsh_target target, const char *text)
{
    return must_translate(text, OPTIONS(.target = target))->code;
}

bool has_diagnostic(const d3dsh_result *result, d3dsh_severity severity, const char *words)
{
    for (uint32_t i = 0; i < result->diagnostic_count; i++)
        if (result->diagnostics[i].severity == severity && strstr(result->diagnostics[i].message, words))
            return true;
    return false;
}

static const d3dsh_result *expect_status(const char *text, uint32_t flags, d3dsh_status status)
{
    const d3dsh_result *result = try_translate(text, OPTIONS(.target = D3DSH_TARGET_BYTECODE, .flags = flags));
    cr_expect_eq(result->status, status, "status %d, not %d, for:\n%.2000s\n%s", result->status, status, text,
                 result->log);
    return result;
}

void expect_accepted(const char *text, uint32_t flags)
{
    expect_status(text, flags, D3DSH_OK);
}

void expect_clean(const char *text, uint32_t flags)
{
    const d3dsh_result *result = expect_status(text, flags, D3DSH_OK);
    cr_expect_eq(result->diagnostic_count, 0, "diagnostics for:\n%.2000s\n%s", text, result->log);
}

void expect_error(const char *text, uint32_t flags, const char *words)
{
    const d3dsh_result *result = expect_status(text, flags, D3DSH_REJECTED);
    cr_expect(has_diagnostic(result, D3DSH_SEVERITY_ERROR, words), "no error with \"%s\" for:\n%.2000s\n%s", words,
              text, result->log);
}

void expect_warning(const char *text, uint32_t flags, const char *words)
{
    const d3dsh_result *result = expect_status(text, flags, D3DSH_OK);
    cr_expect(has_diagnostic(result, D3DSH_SEVERITY_WARNING, words), "no warning with \"%s\" for:\n%.2000s\n%s", words,
              text, result->log);
}

void expect_contains(const char *text, const char *part)
{
    cr_expect_not_null(strstr(text, part), "\"%s\" is not in:\n%.4000s", part, text);
}

void expect_lacks(const char *text, const char *part)
{
    cr_expect_null(strstr(text, part), "\"%s\" is in:\n%.4000s", part, text);
}

static void *allocate(void *user, size_t size)
{
    struct heap *heap = user;
    if (++heap->calls == heap->failing_call || (heap->keeps_failing && heap->calls > heap->failing_call))
        return NULL;
    heap->live_bytes += size;
    return malloc(size);
}

static void release(void *user, void *memory, size_t size)
{
    ((struct heap *)user)->live_bytes -= size;
    free(memory);
}

d3dsh_allocator allocator_on(struct heap *heap)
{
    return (d3dsh_allocator){allocate, release, heap};
}
