/* Bad files, the limits, and allocators that fail. */
#include <string.h>

#include "effect_support.h"

Test(damage, every_truncation_is_refused_with_an_offset)
{
    for (struct bytes file = everything_effect(); (file.size -= 4) > 0;)
        cr_assert_leq(expect_refused(file, "truncated"), file.size);
}

/* Whatever opens must also apply. The sanitizers watch. */
Test(damage, any_word_may_be_wrong)
{
    static const uint32_t words[] = {0, 5, 0x7FFFFFFF, UINT32_MAX};
    struct bytes file = everything_effect();
    for (size_t offset = 4; offset < file.size; offset += 4) {
        const uint32_t original = word_at(&file, offset);
        for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
            set_word(&file, offset, words[i]);
            d3dsh_effect *effect = d3dsh_effect_open(file.data, file.size, NULL);
            d3dsh_instance *instance = d3dsh_instance_create(effect);
            cr_assert(instance || (effect->status == D3DSH_REJECTED && effect->diagnostics->offset <= file.size),
                      "at %zu: %s", offset, effect->log);
            for (uint32_t pass = 0; effect->technique_count && pass < effect->techniques->pass_count; pass++)
                cr_assert_neq(d3dsh_instance_apply(instance, &effect->techniques->passes[pass])->status,
                              D3DSH_INVALID_ARGUMENT);
            d3dsh_instance_free(instance);
            d3dsh_effect_free(effect);
        }
        set_word(&file, offset, original);
    }
}

Test(damage, states_must_make_sense)
{
    const struct fx_value *parameters =
        VALUES({"float", "x", .annotations = VALUES({"int", .name = "note"})}, {"texture", .name = "map"});
    const struct fx_code *zero = CODE(.preshader = "mov 1 c0 i0");
    const struct {
        struct fx_state state;
        const char *words;
    } cases[] = {
        {{"int", .number = 179}, "no state has the number 179"},
        {{"int", FX_CULL_MODE, .parameter = "y"}, "names 'y', which is no parameter"},
        {{"int", FX_CULL_MODE, .parameter = "x@note"}, "which is no parameter"},
        {{"int", FX_CULL_MODE, .parameter = "map"}, "does not suit it"},
        {{"int", FX_CULL_MODE, .parameter = "x", .code = zero}, "does not suit it"},
        {{"texture", FX_TEXTURE, .parameter = "x"}, "does not suit it"},
        {{"sampler", FX_SAMPLER, .parameter = "map"}, "does not suit it"},
        {{"texture", FX_TEXTURE, .code = zero}, "does not suit it"},
        {{"int", FX_PIXEL_SHADER, .code = CODE(ANY_PIXEL_SHADER)}, "does not suit it"},
        {{"pixelshader", FX_PIXEL_SHADER, .code = zero}, "expected a vertex or pixel shader"},
        {PIXEL_SHADER(ANY_VERTEX_SHADER), "gives a vs_2_0 shader to the other stage"},
        {PIXEL_SHADER(ANY_PIXEL_SHADER, .constants = "x s0 1"), "'x' does not suit the registers"},
        {PIXEL_SHADER(ANY_PIXEL_SHADER, .constants = "map c0 1"), "'map' does not suit the registers"},
        {{"float4", FX_PIXEL_FLOATS, .index = 8192}, "registers that no shader has"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        cr_expect_neq(expect_refused(write_pass(parameters, STATES(cases[i].state)), cases[i].words), D3DSH_NONE);
    expect_refused(write_pass(VALUES({"sampler", "s", .states = STATES({"int", .number = FX_CULL_MODE})}), NULL),
                   "a sampler cannot have");
    expect_refused(write_pass(VALUES({"sampler", "s", .states = STATES({"sampler", .number = FX_TEXTURE})}), NULL),
                   "cannot have type 10");
    expect_refused(write_pass(VALUES({"float5", .name = "v"}), NULL), "'v' has 1 rows and 5 columns");
}

Test(damage, what_is_said_of_a_shader_has_its_place_in_the_file)
{
    const struct bytes file = write_pass(NULL, STATES(PIXEL_SHADER(ANY_PIXEL_SHADER)));
    const size_t move = FIND_WORDS(file, 0xFFFF0300) + 4;
    cr_expect_eq(expect_refused(with_word(file, move, 0x02000077), "in the shader 'T.P.ps': "), move);
    const struct opened opened = try_open(write_pass(NULL, STATES(PIXEL_SHADER("ps_2_0\nmov oC0, r3"))));
    cr_expect_not_null(opened.instance);
    expect_contains(opened.effect->log, "warning: in the shader 'T.P.ps': ");
}

/* ---- Limits ---- */

Test(limits, counts)
{
    const struct bytes file =
        write_pass(VALUES({"float4x4", "m", .elements = 7}, {"texture", "t", .elements = 9}), NULL);
    expect_refused(with_word(file, FIND_WORDS(file, 7, 4, 4), 70000), "the limit of 1000000 numbers");
    expect_refused(with_word(file, FIND_WORDS(file, 0, 9) + 4, 250000), "the limit of 250000 parameters");
}

Test(limits, names)
{
    char *name = memset(writer_alloc(1025), 'n', 1023);
    open_pass(VALUES({"float", .name = name}), NULL);
    name[1023] = 'n';
    expect_refused(write_pass(VALUES({"float", .name = name}), NULL), "the limit of 1024 bytes");
}

Test(limits, nesting)
{
    struct fx_value levels[10][2] = {[9] = {{"float", .name = "x"}}};
    for (size_t i = 0; i < 9; i++)
        levels[i][0] = (struct fx_value){"struct", "s", .members = levels[i + 1]};
    open_pass(levels[1], NULL);
    expect_refused(write_pass(levels[0], NULL), "structs nest past the limit of 8");
}

Test(limits, shaders)
{
    enum { COUNT = 4097 };
    struct fx_code *shaders = writer_alloc(COUNT * sizeof *shaders);
    struct bytes file = write_pass(VALUES({"pixelshader", "all", .elements = COUNT, .shaders = shaders}), NULL);
    /* Each object record is an id and an empty blob. They are written again with bytes of their own. */
    file.size -= (size_t)COUNT * 8;
    for (uint32_t id = 1; id <= COUNT; id++) {
        add_word(&file, id);
        add_word(&file, 8);
        add_word(&file, id);
        add_word(&file, 0);
    }
    expect_refused(file, "the limit of 4096 shaders");
}

Test(limits, instances)
{
    enum { COUNT = 600 };
    struct fx_pass *passes = writer_alloc((COUNT + 1) * sizeof *passes);
    const struct fx_state *states = STATES({"float4", FX_PIXEL_FLOATS, .index = 8191});
    for (size_t i = 0; i < COUNT; i++)
        passes[i] = (struct fx_pass){"", .states = states};
    expect_refused(write_effect(NULL, TECHNIQUES({"T", .passes = passes})), "the limit of 64 MiB");
}

Test(limits, steps)
{
    enum { COUNT = 600 };
    struct fx_state *states = writer_alloc((COUNT + 1) * sizeof *states);
    for (size_t i = 0; i < COUNT; i++)
        states[i] = (struct fx_state){"float4", FX_PIXEL_FLOATS, .parameter = "many"};
    expect_refused(write_pass(VALUES({"float4", "many", .elements = 8000}), states), "the limit of 16000000 steps");
}

Test(limits, files)
{
    struct bytes file = tint_effect();
    add_bytes(&file, writer_alloc(8 << 20), 8 << 20);
    expect_refused(file, "the limit of 8388608 bytes");
}

/* ---- Memory ---- */

/* Returns whether the failure was met. */
static bool use_with_failure(struct bytes file, uint32_t failing, bool scans)
{
    struct heap heap = {.failing_call = failing};
    const d3dsh_options *options = OPTIONS(.flags = scans ? D3DSH_SCAN : 0U, .allocator = allocator_on(&heap));
    if (scans) {
        d3dsh_file *package = d3dsh_file_open(file.data, file.size, options);
        cr_assert_eq(package->status, heap.calls < failing ? D3DSH_OK : D3DSH_OUT_OF_MEMORY, "request %u", failing);
        d3dsh_file_free(package);
    } else {
        d3dsh_effect *effect = d3dsh_effect_open(file.data, file.size, options);
        cr_assert_eq(effect->status == D3DSH_OUT_OF_MEMORY, heap.calls >= failing, "request %u", failing);
        d3dsh_instance *instance = d3dsh_instance_create(effect);
        const uint32_t calls = heap.calls;
        if (instance)
            (void)apply_pass((struct opened){effect, instance}, 0);
        cr_assert_eq(heap.calls, calls, "applying allocates nothing");
        d3dsh_instance_free(instance);
        d3dsh_effect_free(effect);
    }
    cr_assert_eq(heap.live_bytes, 0, "request %u", failing);
    return heap.calls >= failing;
}

Test(memory, each_allocation_may_fail)
{
    const struct bytes packed = write_xnb(tint_effect(), EFFECT_READER, 5, PACKED_LZX);
    const struct bytes bare = write_code(CODE(ANY_PIXEL_SHADER), NULL);
    const struct bytes mismatched = write_pass(NULL, STATES(PIXEL_SHADER(ANY_VERTEX_SHADER)));
    struct bytes package = text_bytes("package");
    add_bytes(&package, packed.data, packed.size);
    add_bytes(&package, bare.data, bare.size);
    const struct bytes files[] = {package, everything_effect(), packed, tint_pixel_shader(), mismatched};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        uint32_t failing = 1;
        while (use_with_failure(files[i], failing, i == 0))
            failing++;
        cr_expect_gt(failing, 3);
    }
}

Test(memory, null_is_accepted_where_it_can_be)
{
    d3dsh_effect *effect = d3dsh_effect_open(NULL, 4, NULL);
    cr_expect_eq(effect->status, D3DSH_INVALID_ARGUMENT);
    cr_expect(!d3dsh_instance_create(NULL) && !d3dsh_effect_parameter(effect, "x"));
    d3dsh_effect_free(effect);
    d3dsh_effect_free(NULL);
}
