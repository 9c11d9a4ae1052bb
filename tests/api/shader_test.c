/* The shader and file objects: what they tell, what they outlive, and that they give what d3dsh_translate gives. */
#include <stdlib.h>
#include <string.h>

#include "support.h"

static const char vertex_text[] = "// Registers:\n// world c0 4\n"
                                  "vs_3_0\n"
                                  "dcl_position v0\ndcl_texcoord3 v5\ndcl_2d s2\ndcl_position o0\ndcl_texcoord o1\n"
                                  "defi i0, 300, 0, 0, 0\n"
                                  "m4x4 o0, v0, c0\n"
                                  "texldl r0, v5, s2\n"
                                  "rep i0\nadd r0, r0, c4\nendrep\n"
                                  "mov o1, r0\n";
static const char pixel_text[] = "ps_1_1\ntex t0\nmul r0, t0, c0\n";
static const char effect_text[] = "#define COLOUR c3\n"
                                  "technique T { pass P {\n"
                                  "VertexShader = asm { vs_2_0\n"
                                  "#line 40 \"other.fx\"\n"
                                  "  defi i1, 999, 0, 0, 0\n dcl_position v0\n mov oPos, v0 };\n"
                                  "PixelShader = asm { ps_1_1 mov r0, COLOUR };\n"
                                  "} }\n";

/* The source and its name are overwritten and freed before the object is used. */
static void *create_from_copy(const void *data, size_t size, bool as_file)
{
    char *copy = memcpy(malloc(size), data, size);
    char *name = strdup("game.vsh");
    const d3dsh_options *options = OPTIONS(.file_name = name);
    void *object = as_file ? (void *)d3dsh_file_open(copy, size, options) : d3dsh_shader_create(copy, size, options);
    memset(copy, '?', size);
    memset(name, '?', strlen(name));
    free(copy);
    free(name);
    return object;
}

static d3dsh_shader *create(const char *text)
{
    return create_from_copy(text, strlen(text), false);
}

static void expect_same(const d3dsh_result *got, const d3dsh_result *wanted)
{
    cr_assert_eq(got->status, D3DSH_OK, "%s", got->log);
    cr_assert_eq(got->code_size, wanted->code_size);
    cr_expect_arr_eq(got->code, wanted->code, got->code_size);
    cr_expect_str_eq(got->reflection_json, wanted->reflection_json);
    cr_expect_str_eq(got->log, wanted->log);
    cr_expect_eq(got->validated, wanted->validated);
}

Test(shader, tells_its_stage_inputs_samplers_and_constants)
{
    d3dsh_shader *shader = create(vertex_text);
    cr_assert_eq(shader->status, D3DSH_OK, "%s", shader->log);
    const d3dsh_reflection *told = shader->reflection;
    cr_expect_eq(told->stage, D3DSH_STAGE_VERTEX);
    cr_assert_eq(told->input_count, 2);
    cr_expect(told->inputs[0].usage == D3DSH_USAGE_POSITION && told->inputs[0].reg == 0);
    cr_expect(told->inputs[1].usage == D3DSH_USAGE_TEXCOORD && told->inputs[1].usage_index == 3);
    cr_assert_eq(told->sampler_count, 1);
    cr_expect(told->samplers[0].reg == 2 && told->samplers[0].type == D3DSH_SAMPLER_2D);
    cr_assert_eq(told->constant_count, 1);
    cr_expect_str_eq(told->constants[0].name, "world");
    d3dsh_shader_free(shader);
}

Test(shader, translates_as_its_source_does_after_that_is_gone)
{
    const d3dsh_result *bytecode = must_translate(vertex_text, OPTIONS(.target = D3DSH_TARGET_BYTECODE));
    const d3dsh_source sources[] = {{vertex_text, strlen(vertex_text), NULL},
                                    {bytecode->code, bytecode->code_size, NULL}};
    for (size_t form = 0; form < 2; form++) {
        d3dsh_shader *shader = create_from_copy(sources[form].data, sources[form].size, false);
        for (uint32_t target = 0; target <= D3DSH_TARGET_ASM; target++) {
            const d3dsh_options *options =
                OPTIONS(.target = (d3dsh_target)target, .file_name = "game.vsh",
                        .flags = D3DSH_REFLECTION_JSON | D3DSH_ANNOTATE, .clip_planes = target);
            const d3dsh_result *result = keep_result(d3dsh_shader_translate(shader, options));
            expect_same(result, keep_result(d3dsh_translate(sources[form].data, sources[form].size, options)));
            if (target == D3DSH_TARGET_SPIRV)
                expect_contains(result->log, "defi i0, 300, 0, 0, 0");
        }
        d3dsh_shader_free(shader);
    }
}

Test(shader, links_as_its_source_does)
{
    const d3dsh_options *options = OPTIONS(.flags = D3DSH_REFLECTION_JSON, .file_name = "game.vsh",
                                           .fog = D3DSH_FOG_VERTEX, .pixel_samplers = {D3DSH_SAMPLER_CUBE});
    d3dsh_shader *shaders[2] = {create(vertex_text), create(pixel_text)};
    d3dsh_result *got[2];
    d3dsh_result *wanted[2];
    cr_expect_eq(d3dsh_shader_translate_pair(shaders[0], shaders[1], options, got), D3DSH_OK);
    d3dsh_translate_pair(&(d3dsh_source){vertex_text, strlen(vertex_text), NULL},
                         &(d3dsh_source){pixel_text, strlen(pixel_text), NULL}, options, wanted);
    d3dsh_shader_free(shaders[0]);
    d3dsh_shader_free(shaders[1]);
    for (size_t stage = 0; stage < 2; stage++)
        expect_same(keep_result(got[stage]), keep_result(wanted[stage]));
}

Test(shader, keeps_the_warnings_of_reading_to_itself)
{
    d3dsh_shader *shader = create("ps_2_0\nmov oC0, r3\n");
    expect_contains(shader->log, "game.vsh:2:10: warning:");
    cr_expect_eq(shader->diagnostic_count, 1);
    cr_expect_str_eq(keep_result(d3dsh_shader_translate(shader, NULL))->log, "");
    d3dsh_shader_free(shader);
}

Test(shader, that_was_rejected_says_why_at_each_translation)
{
    d3dsh_shader *vertex = create(vertex_text);
    d3dsh_shader *broken = create("ps_2_0\nmvo oC0, c0\n");
    cr_expect_eq(broken->status, D3DSH_REJECTED);
    cr_expect_null(broken->reflection);
    d3dsh_result *results[3];
    cr_expect_eq(d3dsh_shader_translate_pair(vertex, broken, NULL, results), D3DSH_REJECTED);
    results[2] = d3dsh_shader_translate(broken, NULL);
    d3dsh_shader_free(vertex);
    d3dsh_shader_free(broken);
    for (size_t i = 0; i < 3; i++) {
        cr_expect(keep_result(results[i])->status == D3DSH_REJECTED && !results[i]->code);
        if (i)
            expect_contains(results[i]->log, "game.vsh:2:1: error:");
    }
}

Test(shader, refuses_wrong_arguments)
{
    d3dsh_shader *pixel = create(pixel_text);
    d3dsh_result *results[2];
    cr_expect_eq(d3dsh_shader_translate_pair(pixel, pixel, NULL, results), D3DSH_REJECTED);
    expect_contains(keep_result(results[0])->log, "game.vsh:1:1: error: the pair needs a vertex shader");
    keep_result(results[1]);
    cr_expect_eq(d3dsh_shader_translate_pair(pixel, pixel, NULL, NULL), D3DSH_INVALID_ARGUMENT);
    cr_expect_eq(keep_result(d3dsh_shader_translate(NULL, NULL))->status, D3DSH_INVALID_ARGUMENT);
    cr_expect_eq(keep_result(d3dsh_shader_translate(pixel, OPTIONS(.target = D3DSH_TARGET_PREPROCESSED)))->status,
                 D3DSH_INVALID_ARGUMENT);
    d3dsh_shader_free(pixel);

    d3dsh_file *file = d3dsh_file_open(pixel_text, strlen(pixel_text), NULL);
    d3dsh_shader *wrong[] = {d3dsh_shader_create(NULL, 4, NULL), d3dsh_file_shader(file, 1, NULL),
                             d3dsh_file_shader(NULL, 0, NULL)};
    for (size_t i = 0; i < 3; i++) {
        cr_expect_eq(wrong[i]->status, D3DSH_INVALID_ARGUMENT);
        d3dsh_shader_free(wrong[i]);
    }
    d3dsh_file_free(file);
    d3dsh_file_free(NULL);
    d3dsh_shader_free(NULL);
}

Test(file, gives_shaders_that_outlive_it)
{
    d3dsh_file *file = create_from_copy(effect_text, strlen(effect_text), true);
    cr_assert_eq(file->shader_count, 2, "%s", file->log);
    cr_expect_str_eq(file->shader_names[0], "T.P.vs");
    d3dsh_shader *shaders[2] = {d3dsh_file_shader(file, 0, NULL), d3dsh_file_shader(file, 1, NULL)};
    d3dsh_file_free(file);
    for (size_t i = 0; i < 2; i++) {
        const d3dsh_options *options =
            OPTIONS(.flags = D3DSH_REFLECTION_JSON, .file_name = "game.vsh", .shader_name = i ? "T.P.ps" : "T.P.vs");
        const d3dsh_result *result = keep_result(d3dsh_shader_translate(shaders[i], options));
        expect_same(result, must_translate(effect_text, options));
        if (i == 0)
            expect_contains(result->log, "other.fx:40:3: warning: the count in i1 is 999");
        d3dsh_shader_free(shaders[i]);
    }
}

Test(file, of_bytecode_holds_one_shader_with_no_name)
{
    const d3dsh_result *bytecode = must_translate(pixel_text, OPTIONS(.target = D3DSH_TARGET_BYTECODE));
    d3dsh_file *file = create_from_copy(bytecode->code, bytecode->code_size, true);
    cr_assert_eq(file->shader_count, 1);
    cr_expect_str_eq(file->shader_names[0], "");
    d3dsh_shader *shader = d3dsh_file_shader(file, 0, NULL);
    cr_expect_str_eq(shader->reflection->version, "ps_1_1");
    d3dsh_shader_free(shader);
    d3dsh_file_free(file);
}

Test(file, with_an_error_holds_no_shaders)
{
    static const char text[] = "#include \"absent.h\"\nVertexShader v = asm { vs_1_1 mov oPos, v0 };\n";
    d3dsh_file *file = create_from_copy(text, strlen(text), true);
    cr_expect(file->status == D3DSH_REJECTED && file->shader_count == 0);
    expect_contains(file->log, "game.vsh:1:10: error: cannot include 'absent.h'");
    d3dsh_file_free(file);
}

/* ---- Memory ---- */

/* Makes each new call once, whatever the one before gave. True if any ran out of memory. */
static bool use_all_calls(struct heap *heap)
{
    const d3dsh_options *options = OPTIONS(.flags = D3DSH_NO_VALIDATE, .allocator = allocator_on(heap));
    d3dsh_file *file = d3dsh_file_open(effect_text, strlen(effect_text), options);
    d3dsh_shader *vertex = d3dsh_file_shader(file, 0, options);
    d3dsh_shader *pixel = d3dsh_shader_create(pixel_text, strlen(pixel_text), options);
    d3dsh_result *results[3];
    d3dsh_shader_translate_pair(vertex, pixel, options, results);
    results[2] = d3dsh_shader_translate(vertex, options);
    bool ran_out = file->status == D3DSH_OUT_OF_MEMORY;
    cr_expect(file->log && vertex->log && pixel->log);
    d3dsh_file_free(file);
    d3dsh_shader_free(vertex);
    d3dsh_shader_free(pixel);
    for (size_t i = 0; i < 3; i++) {
        ran_out |= results[i]->status == D3DSH_OUT_OF_MEMORY;
        cr_expect_eq(results[i]->code != NULL, results[i]->status == D3DSH_OK);
        d3dsh_result_free(results[i]);
    }
    cr_expect_eq(heap->live_bytes, 0);
    return ran_out;
}

Test(shader, survives_the_failure_of_each_allocation)
{
    struct heap plenty = {0};
    cr_assert_not(use_all_calls(&plenty));
    for (uint32_t failing = 1; failing <= plenty.calls; failing++)
        cr_expect(use_all_calls(&(struct heap){.failing_call = failing}), "call %u", failing);
}
