/* Generated shaders and their constants: errors, names, values worked out on paper, and memory that runs out. */
#include <string.h>

#include "device.h"

static d3dsh_fixed_state state;
static d3dsh_fixed_values values;
static float floats[D3DSH_FIXED_MAX_CONSTANTS][4];

static void set_up_lit_draw(void)
{
    d3dsh_fixed_defaults(NULL, &values);
    state = state_with_fvf(XYZ | NORMAL | COLORS | TEX1);
    state.light_types[0] = DIRECTIONAL;
    state.stages[0].texture = D3DSH_SAMPLER_2D;
}

TestSuite(fixed, .init = set_up_lit_draw);

static uint32_t fill(d3dsh_stage stage)
{
    return d3dsh_fixed_constants(&state, &values, stage, floats[0], D3DSH_FIXED_MAX_CONSTANTS);
}

/* ---- Errors ---- */

static void expect_invalid(const char *words)
{
    d3dsh_fixed_key key;
    d3dsh_shader *shader = d3dsh_fixed_shader_create(&state, VERTEX, NULL);
    cr_expect_eq(shader->status, D3DSH_REJECTED, "%s", words);
    expect_contains(shader->log, words);
    d3dsh_shader_free(shader);
    cr_expect_eq(d3dsh_fixed_make_key(&state, VERTEX, &key), D3DSH_INVALID_ARGUMENT);
    cr_expect_eq(fill(VERTEX), D3DSH_NONE);
}

Test(fixed, names_the_invalid_state_and_its_stage)
{
    state.specular_enable = state.fog_enable = state.indexed_vertex_blend_enable = state.vertex_blend = 1;
    state.inputs.blend_weight = state.inputs.blend_indices = FLOAT1;
    state.stages[1] = state.stages[0];
    d3dsh_fixed_stage *stage = &state.stages[1];
    const struct {
        uint32_t *field;
        uint32_t value;
        const char *words;
    } cases[] = {
        {&stage->color_op, 27, "fixed function: error: D3DTSS_COLOROP of stage 1 is 27, but must be a D3DTOP"},
        {&stage->color_op, 0, "D3DTSS_COLOROP of stage 1 is 0"},
        {&stage->alpha_op, 0, "D3DTSS_ALPHAOP of stage 1"},
        {&stage->alpha_op, 27, "D3DTSS_ALPHAOP of stage 1"},
        {&stage->alpha_op, BUMPENVMAP, "a D3DTOP that works on alpha"},
        {&stage->color_args[2], 7, "D3DTSS_COLORARG2 of stage 1"},
        {&stage->alpha_args[1], 0x40, "D3DTSS_ALPHAARG1 of stage 1"},
        {&stage->result_arg, TEXTURE, "D3DTSS_RESULTARG of stage 1"},
        {&stage->texcoord_index, 8, "D3DTSS_TEXCOORDINDEX of stage 1"},
        {&stage->texcoord_index, 5 << 16, "D3DTSS_TEXCOORDINDEX of stage 1"},
        {(uint32_t *)&stage->texture, 5, "the texture of stage 1"},
        {&state.light_types[6], 4, "the type of light 6 is 4"},
        {&state.diffuse_material_source, 3, "D3DRS_DIFFUSEMATERIALSOURCE is 3"},
        {&state.specular_material_source, 3, "D3DRS_SPECULARMATERIALSOURCE"},
        {&state.ambient_material_source, 3, "D3DRS_AMBIENTMATERIALSOURCE"},
        {&state.emissive_material_source, 3, "D3DRS_EMISSIVEMATERIALSOURCE"},
        {&state.fog_table_mode, 4, "D3DRS_FOGTABLEMODE"},
        {&state.fog_vertex_mode, 4, "D3DRS_FOGVERTEXMODE"},
        {&state.vertex_blend, 4, "D3DRS_VERTEXBLEND"},
        {&state.max_blend_matrix_index, 256, "max_blend_matrix_index"},
        {&state.primitive_type, 7, "primitive_type"},
        {&state.size, 0, "d3dsh_fixed_defaults"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const uint32_t valid = *cases[i].field;
        *cases[i].field = cases[i].value;
        expect_invalid(cases[i].words);
        *cases[i].field = valid;
    }
    state.inputs.texcoord[0] = UNUSED + 1;
    expect_invalid("the type of the coordinates of stage 0");
    d3dsh_fixed_set_fvf(&state, NORMAL);
    expect_invalid("neither position0 nor positiont0");
}

Test(fixed, refuses_arguments_that_it_cannot_use)
{
    d3dsh_fixed_key key;
    cr_expect_eq(d3dsh_fixed_make_key(NULL, VERTEX, &key), D3DSH_INVALID_ARGUMENT);
    cr_expect_eq(d3dsh_fixed_make_key(&state, (d3dsh_stage)2, &key), D3DSH_INVALID_ARGUMENT);
    cr_expect_eq(d3dsh_fixed_make_key(&state, VERTEX, NULL), D3DSH_INVALID_ARGUMENT);
    cr_expect_eq(d3dsh_fixed_constants(&state, NULL, VERTEX, floats[0], 1), D3DSH_NONE);
    cr_expect_eq(d3dsh_fixed_constants(&state, &values, VERTEX, NULL, 1), D3DSH_NONE);
    d3dsh_shader *shader = d3dsh_fixed_shader_create(NULL, PIXEL, OPTIONS(.file_name = "water"));
    expect_contains(shader->log, "water: error:");
    d3dsh_shader_free(shader);
    values.size = 0;
    cr_expect_eq(fill(VERTEX), D3DSH_NONE);
}

Test(fixed, needs_a_viewport_only_where_it_uses_one)
{
    cr_expect_neq(fill(VERTEX), D3DSH_NONE);
    state.point_scale_enable = 1;
    cr_expect_eq(fill(VERTEX), D3DSH_NONE);
    d3dsh_fixed_set_fvf(&state, XYZRHW);
    values.viewport.width = 8;
    cr_expect_eq(fill(VERTEX), D3DSH_NONE);
    values.viewport.height = 8;
    cr_expect_eq(fill(VERTEX), 2);
}

static d3dsh_status generate_pair(struct heap *heap)
{
    const d3dsh_options *options = OPTIONS(.flags = D3DSH_NO_VALIDATE, .allocator = allocator_on(heap));
    d3dsh_shader *shaders[2] = {d3dsh_fixed_shader_create(&state, VERTEX, options),
                                d3dsh_fixed_shader_create(&state, PIXEL, options)};
    d3dsh_result *results[2];
    const d3dsh_status status = d3dsh_shader_translate_pair(shaders[0], shaders[1], options, results);
    for (size_t stage = 0; stage < 2; stage++) {
        d3dsh_shader_free(shaders[stage]);
        d3dsh_result_free(results[stage]);
    }
    cr_expect_eq(heap->live_bytes, 0);
    return status;
}

/* The largest vertex stage that there is. */
static void use_everything(void)
{
    d3dsh_fixed_set_fvf(&state, 0x18FE);
    values.viewport.width = values.viewport.height = 8;
    state.specular_enable = state.fog_enable = state.point_scale_enable = state.has_pixel_shader = 1;
    state.fog_vertex_mode = state.vertex_blend = 3;
    state.color_vertex = 0;
    state.inputs.point_size = UNUSED;
    for (size_t i = 0; i < 8; i++) {
        state.light_types[i] = SPOT;
        state.stages[i].transform_flags = 4;
    }
}

Test(fixed, survives_the_failure_of_each_allocation)
{
    struct heap plenty = {0};
    use_everything();
    cr_assert_eq(generate_pair(&plenty), D3DSH_OK);
    for (uint32_t call = 1; call <= plenty.calls; call++)
        cr_expect_eq(generate_pair(&(struct heap){.failing_call = call}), D3DSH_OUT_OF_MEMORY, "call %u", call);
}

/* ---- Code ---- */

Test(fixed, names_its_constants_and_variables_for_what_they_hold)
{
    const char *code = keep_result(translate_stage(&state, VERTEX, OPTIONS(.flags = D3DSH_NO_WARNINGS)))->code;
    expect_contains(code, "world_view_projection0");
    expect_contains(code, "light0_diffuse");
    expect_contains(code, "diffuse_light.xyz = ");
    expect_lacks(code, "world_position");
}

Test(fixed, gives_bytecode_that_reads_back_as_the_same_instructions)
{
    use_everything();
    for (d3dsh_stage stage = VERTEX; stage <= PIXEL; stage++) {
        const d3dsh_result *tokens =
            keep_result(translate_stage(&state, stage, OPTIONS(.target = D3DSH_TARGET_BYTECODE)));
        const char *text = keep_result(translate_stage(&state, stage, OPTIONS(.target = D3DSH_TARGET_ASM)))->code;
        const d3dsh_result *assembled = must_translate(text, OPTIONS(.target = D3DSH_TARGET_BYTECODE));
        cr_assert_eq(assembled->code_size, tokens->code_size);
        cr_expect_arr_eq(assembled->code, tokens->code, tokens->code_size);
    }
}

Test(fixed, takes_no_more_constants_than_it_promises)
{
    use_everything();
    cr_expect_leq(fill(VERTEX), 144);
    state.indexed_vertex_blend_enable = 1;
    const uint32_t count = fill(VERTEX);
    cr_expect(count > 1024 && count <= D3DSH_FIXED_MAX_CONSTANTS);
    state.max_blend_matrix_index = 31;
    cr_expect_eq(fill(VERTEX), count - 4 * (256 - 32));
}

Test(fixed, writes_no_constants_without_room_for_all)
{
    const uint32_t count = d3dsh_fixed_constants(&state, &values, VERTEX, NULL, 0);
    cr_expect_eq(d3dsh_fixed_constants(&state, &values, VERTEX, floats[0], count - 1), count);
    cr_expect_eq(floats[0][0], 0);
    cr_expect_eq(d3dsh_fixed_constants(&state, &values, VERTEX, floats[0], count), count);
    cr_expect_eq(floats[0][0], 1);
}

/* ---- Values ---- */

static void expect_constant(const char *name, uint32_t row, float x, float y, float z)
{
    d3dsh_shader *shader = d3dsh_fixed_shader_create(&state, VERTEX, NULL);
    const d3dsh_reflection *reflection = shader->reflection;
    uint32_t i = 0;
    while (i < reflection->constant_count && strcmp(reflection->constants[i].name, name) != 0)
        i++;
    cr_assert_lt(i, reflection->constant_count, "there is no %s", name);
    cr_assert_neq(fill(VERTEX), D3DSH_NONE);
    const float *got = floats[reflection->constants[i].reg + row];
    const float wanted[3] = {x, y, z};
    for (size_t lane = 0; lane < 3; lane++)
        cr_expect_float_eq(got[lane], wanted[lane], 1e-6, "%s is %g %g %g", name, got[0], got[1], got[2]);
    d3dsh_shader_free(shader);
}

Test(fixed, sorts_lights_by_type_and_takes_them_to_camera_space)
{
    d3dsh_fixed_set_transform(&values, 2, (const float[16]){0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 10, 20, 30, 1});
    d3dsh_fixed_set_light(&state, &values, 0,
                          &(d3dsh_light){.type = DIRECTIONAL, .direction = {3, 0, 4}, .ambient = {0.5F}});
    d3dsh_fixed_set_light(&state, &values, 5, &(d3dsh_light){.type = POINT, .position = {1, 2, 3}});
    d3dsh_fixed_set_light(&state, &values, 2,
                          &(d3dsh_light){.type = SPOT, .theta = 0, .phi = 2.0943951F, .falloff = 3});
    values.ambient = 0x00FF3300;
    expect_constant("light0_position", 0, 8, 21, 33);
    expect_constant("light1_cone", 0, 0.5F, 2, 3);
    expect_constant("light1_direction", 0, 0, 0, 0);
    expect_constant("light2_direction", 0, 0, 0.6F, 0.8F);
    expect_constant("scene_ambient", 0, 1.5F, 0.2F, 0);
}

/* The matrices are those of Wine's lighting_test, which lights its quad under the first and not under the second. */
Test(fixed, turns_normals_under_a_singular_or_a_projective_matrix_as_hardware_does)
{
    d3dsh_fixed_set_transform(&values, 256, (const float[16]){1, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0.5F, 1});
    expect_constant("normal_matrix", 2, 1, 0, 1);
    d3dsh_fixed_set_transform(&values, 256, (const float[16]){1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -1, 10, 10, 10, 0});
    expect_constant("normal_matrix", 2, -1, -1, 0);
}
