#include "api/call.h"

#include "api/options.h"
#include "api/result.h"
#include "base/limit.h"

/* A block of this size holds over half of any real shader's translation. See arena_expect for why that matters. */
enum { LARGEST_FIRST_BLOCK = 448 << 10 };

void call_start(struct call *call, const d3dsh_options *options, uint32_t count)
{
    call->argument_fault = options_read(&call->options, options);
    call->count = count;
    call->names[0] = NULL;
    call->names[1] = NULL;
    call->first_block_size = 0;
    call->kept = (struct kept_memory){0};
}

d3dsh_source call_take_source(struct call *call, const d3dsh_source *given)
{
    d3dsh_source source = given ? *given : (d3dsh_source){0};
    if (!given || (!source.data && source.size))
        call->argument_fault = "the source is NULL";
    if (!source.data)
        source.data = "";
    if (!source.name)
        source.name = call->options.file_name;
    return source;
}

const char *call_keep_name(struct call *call)
{
    const char *name = call->options.file_name;
    if (!name)
        return NULL;
    return call->translations->diagnostics.file_name = arena_string(&call->arena, name, strlen(name));
}

static void start_translations(struct call *call)
{
    for (uint32_t i = 0; i < call->count; i++) {
        struct translation *translation = &call->translations[i];
        const char *name = call->names[i] ? call->names[i] : call->options.file_name;
        diagnostics_init(&translation->diagnostics, &call->arena, name, call->options.flags);
        translation->program = NULL;
        translation->draft = (d3dsh_result){.log = ""};
        translation->code.count = 0;
        translation->code.size = 0;
    }
    arena_init(&call->arena, &call->options.allocator,
               call->first_block_size < LARGEST_FIRST_BLOCK ? call->first_block_size : LARGEST_FIRST_BLOCK);
}

static void clear_output(struct translation *translation, d3dsh_status status)
{
    const d3dsh_result *draft = &translation->draft;
    translation->draft = (d3dsh_result){.status = status,
                                        .log = draft->log,
                                        .diagnostics = draft->diagnostics,
                                        .diagnostic_count = draft->diagnostic_count};
    translation->code.count = 0;
    translation->code.size = 0;
}

static void attach_diagnostics(struct translation *translation)
{
    struct diagnostics *diagnostics = &translation->diagnostics;
    struct buffer log;
    if (!diagnostics->count)
        return;
    diagnostics_sort(diagnostics);
    buffer_init(&log, diagnostics->arena, 1024);
    diagnostics_print(diagnostics, &log);
    translation->draft.log = buffer_string(&log);
    translation->draft.diagnostics = diagnostics->items;
    translation->draft.diagnostic_count = diagnostics->count;
}

/* The worst status of any translation holds for all, so that a pair has code for both stages or for neither. */
static void finish_translations(struct call *call)
{
    d3dsh_status status = D3DSH_OK;
    for (uint32_t i = 0; i < call->count; i++) {
        const struct translation *translation = &call->translations[i];
        if (translation->draft.status > status)
            status = translation->draft.status;
        else if (translation->diagnostics.error_count && status == D3DSH_OK)
            status = D3DSH_REJECTED;
    }
    for (uint32_t i = 0; i < call->count; i++) {
        if (status != D3DSH_OK)
            clear_output(&call->translations[i], status);
        attach_diagnostics(&call->translations[i]);
    }
}

/* False if the arena ran out. */
static bool attempt(struct call *call, call_work *work, void *context)
{
    start_translations(call);
    if (setjmp(call->arena.escape))
        return false;
    if (call->argument_fault) {
        report_error(&call->translations[0].diagnostics, NO_POSITION, "invalid argument: %s", call->argument_fault);
        call->translations[0].draft.status = D3DSH_INVALID_ARGUMENT;
    } else {
        work(call, context);
    }
    finish_translations(call);
    return true;
}

static void refuse_past_limit(struct call *call, void *context)
{
    const enum arena_failure *failure = context;
    struct diagnostics *diagnostics = &call->translations[0].diagnostics;
    if (*failure == PAST_MEMORY)
        report_error(diagnostics, NO_POSITION, "the translation needs more than the limit of %d MiB of memory",
                     LIMIT_MEMORY_BYTES >> 20);
    else
        report_error(diagnostics, NO_POSITION, "the generated code would be larger than the limit of %d operations",
                     LIMIT_OPERATIONS);
}

void call_run(struct call *call, call_work *work, void *context, d3dsh_result **results)
{
    bool done = attempt(call, work, context);
    enum arena_failure failure = call->arena.failure;
    if (!done && failure != ALLOCATOR_FAILED) {
        arena_release(&call->arena);
        kept_memory_release(&call->kept);
        done = attempt(call, refuse_past_limit, &failure);
    }
    for (uint32_t i = 0; i < call->count; i++) {
        const struct translation *translation = &call->translations[i];
        results[i] =
            done ? result_pack(&translation->draft, translation->program, &translation->code, &call->arena.allocator)
                 : NULL;
        done = done && results[i] != result_out_of_memory();
    }
    for (uint32_t i = 0; i < call->count && !done; i++) {
        d3dsh_result_free(results[i]);
        results[i] = result_out_of_memory();
    }
    if (!done || call->translations[0].draft.status != D3DSH_OK)
        kept_memory_release(&call->kept);
    arena_release(&call->arena);
}

void *call_run_for_object(struct call *call, call_work *work, void *context, d3dsh_result **result, size_t size)
{
    call_run(call, work, context, result);
    const d3dsh_allocator *allocator = &call->arena.allocator;
    void *object = (*result)->status == D3DSH_OUT_OF_MEMORY ? NULL : allocator->allocate(allocator->user, size);
    call->kept.allocator = *allocator;
    if (!object) {
        d3dsh_result_free(*result);
        kept_memory_release(&call->kept);
    }
    return object;
}
