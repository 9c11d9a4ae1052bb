/* The calls that go from a source to a result at once. They take the steps of the shader object in one arena. */
#include "api/call.h"
#include "container/load.h"

enum { BYTES_PER_INPUT_BYTE = 40, FIRST_TEXT_BYTES = 4096 };

/* Asked for the same size again, a C library hands out the block that is still in the cache. One step is less than the
 * 128 KiB from which glibc and musl map fresh pages for a block. */
enum { FIRST_BLOCK_STEP = 120 << 10 };

static void preprocess_source(struct translation *translation, const d3dsh_source *source, const d3dsh_options *options)
{
    struct buffer text;
    buffer_init(&text, translation->diagnostics.arena, FIRST_TEXT_BYTES);
    load_preprocessed(&(struct load_request){source, options, &translation->diagnostics}, &text);
    pieces_add(&translation->code, text.data, text.size);
}

static void translate_source(struct call *call, void *source)
{
    if (only_preprocesses(&call->options))
        preprocess_source(call->translations, source, &call->options);
    else if (read_and_check(call->translations, source, &call->options))
        translate_program(call->translations, &call->options);
}

/* In a pair, shader_name is a pass of an effect file. */
static bool read_stage(struct call *call, const d3dsh_source *sources, d3dsh_stage stage)
{
    struct translation *translation = &call->translations[stage];
    d3dsh_options options = call->options;
    if (options.shader_name && *options.shader_name) {
        struct buffer name;
        buffer_init(&name, &call->arena, strlen(options.shader_name) + sizeof ".vs");
        buffer_format(&name, "%s.%s", options.shader_name, stage == D3DSH_STAGE_VERTEX ? "vs" : "ps");
        options.shader_name = buffer_string(&name);
    }
    return read_and_check(translation, &sources[stage], &options) && expect_stage(translation, stage);
}

static void translate_sources(struct call *call, void *context)
{
    const d3dsh_source *sources = context;
    if (only_preprocesses(&call->options)) {
        preprocess_source(&call->translations[0], &sources[0], &call->options);
        preprocess_source(&call->translations[1], &sources[1], &call->options);
        return;
    }
    const bool has_vertex = read_stage(call, sources, D3DSH_STAGE_VERTEX);
    if (read_stage(call, sources, D3DSH_STAGE_PIXEL) && has_vertex)
        translate_programs(call->translations, &call->options);
}

static void list_shaders(struct call *call, void *source)
{
    struct translation *translation = call->translations;
    const struct contents contents =
        load_contents(&(struct load_request){source, &call->options, &translation->diagnostics});
    translation->draft.shader_count = load_shader_names(&contents, &translation->draft.shader_names);
}

static void run_on_sources(const d3dsh_source *const *given, uint32_t count, const d3dsh_options *options,
                           call_work *work, d3dsh_result **results)
{
    struct call call;
    d3dsh_source sources[2];
    call_start(&call, options, count);
    call.first_block_size = TRANSLATION_BASE_BYTES;
    for (uint32_t i = 0; i < count; i++) {
        sources[i] = call_take_source(&call, given[i]);
        call.names[i] = sources[i].name;
        call.first_block_size += sources[i].size * BYTES_PER_INPUT_BYTE;
    }
    call.first_block_size += FIRST_BLOCK_STEP - call.first_block_size % FIRST_BLOCK_STEP;
    call_run(&call, work, sources, results);
}

static d3dsh_result *run_on_one(const void *data, size_t size, const d3dsh_options *options, call_work *work)
{
    const d3dsh_source *source = &(d3dsh_source){data, size, NULL};
    d3dsh_result *result = NULL;
    run_on_sources(&source, 1, options, work, &result);
    return result;
}

d3dsh_result *d3dsh_translate(const void *source, size_t source_size, const d3dsh_options *options)
{
    return run_on_one(source, source_size, options, translate_source);
}

d3dsh_result *d3dsh_list_shaders(const void *source, size_t source_size, const d3dsh_options *options)
{
    return run_on_one(source, source_size, options, list_shaders);
}

d3dsh_status d3dsh_translate_pair(const d3dsh_source *vertex, const d3dsh_source *pixel, const d3dsh_options *options,
                                  d3dsh_result *results[2])
{
    if (!results)
        return D3DSH_INVALID_ARGUMENT;
    run_on_sources((const d3dsh_source *[2]){vertex, pixel}, 2, options, translate_sources, results);
    return results[0]->status;
}

uint32_t d3dsh_version(void)
{
    return D3DSH_VERSION;
}
