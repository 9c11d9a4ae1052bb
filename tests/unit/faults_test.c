/* The library inside a process that is short of memory, has odd settings, or is given hostile names. */
#include <fenv.h>
#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "base/compiler.h"
#include "bytecode_support.h"

static const char vertex_text[] = "// Registers:\n// world c0 4\n"
                                  "#include \"a.h\"\n"
                                  "vs_3_0\n def c9, 0.1, 16777217, 1e-40, 2.5e+20\n def c10, 0.3, 3, 1e30, -0.7\n"
                                  "dcl_position v0\n dcl_position o0\n dcl_texcoord o1\n"
                                  "TRANSFORM(o0)\n mul r0, c9, c10\n rcp r0.y, c10.y\n mova a0.x, c10.w\n"
                                  "rep i0\n mad r0, r0, c[a0.x + 4], c9\n endrep\n add o1, r0, r5\n";
static const char pixel_text[] = "ps_1_4 def c0, 0.1, 0.2, 0.7, -0.3 texld r0, t0 mad_d4 r0, r0, c0_bx2, 1-c0";

/* ---- Memory ---- */

/* `user` counts the open files. This one is large, so that reading it needs a new block while the file is open. */
static const char *open_include(void *user, const char *path, const char *parent, int32_t angled, d3dsh_source *file)
{
    static char text[300000] = "#define TRANSFORM(to) m4x4 to, v0, c0\n";
    const size_t length = strlen(text);
    (void)parent;
    (void)angled;
    memset(text + length, ' ', sizeof text - 1 - length);
    *file = (d3dsh_source){text, sizeof text - 1, path};
    ++*(int32_t *)user;
    return NULL;
}

static void close_include(void *user, const d3dsh_source *file)
{
    (void)file;
    --*(int32_t *)user;
}

static d3dsh_options options_on(struct heap *heap, int32_t *open_files, d3dsh_target target)
{
    return (d3dsh_options){.size = sizeof(d3dsh_options),
                           .target = target,
                           .flags = D3DSH_NO_VALIDATE | D3DSH_REFLECTION_JSON | D3DSH_ANNOTATE | D3DSH_DEBUG_NAMES,
                           .allocator = allocator_on(heap),
                           .includer = {open_include, close_include, open_files}};
}

enum call { CALL_TRANSLATE, CALL_PAIR, CALL_LIST };

static d3dsh_status call_once(enum call call, d3dsh_source source, d3dsh_target target, struct heap *heap)
{
    int32_t open_files = 0;
    const d3dsh_options options = options_on(heap, &open_files, target);
    d3dsh_result *results[2] = {NULL, NULL};
    if (call == CALL_PAIR)
        d3dsh_translate_pair(&source, &(d3dsh_source){pixel_text, strlen(pixel_text), NULL}, &options, results);
    else
        results[0] = (call == CALL_LIST ? d3dsh_list_shaders : d3dsh_translate)(source.data, source.size, &options);
    const d3dsh_status status = results[0]->status;
    for (size_t i = 0; i < 2 && results[i]; i++) {
        cr_assert_eq(results[i]->status, status);
        cr_assert_not_null(results[i]->log);
        cr_assert(status == D3DSH_OK || (!results[i]->code && !results[i]->reflection && !results[i]->shader_count));
        d3dsh_result_free(results[i]);
    }
    cr_assert_eq(heap->live_bytes, 0);
    cr_assert_eq(open_files, 0);
    return status;
}

/* Under AddressSanitizer every use of the arena is a call of the allocator, so that build tries each of them. */
static void fail_each_allocation(enum call call, const void *data, size_t size, d3dsh_status wanted)
{
    const d3dsh_source source = {data, size, "shader"};
    for (d3dsh_target target = 0; target <= (call == CALL_LIST ? 0 : D3DSH_TARGET_PREPROCESSED); target++) {
        struct heap plenty = {0};
        const d3dsh_status status = call_once(call, source, target, &plenty);
        cr_assert(status == wanted || target == D3DSH_TARGET_PREPROCESSED, "target %d gives status %d", target, status);
        cr_assert_gt(plenty.calls, 0);
        for (uint32_t failing = 1; failing <= plenty.calls; failing++) {
            struct heap scarce = {.failing_call = failing, .keeps_failing = (failing + target) % 2};
            cr_assert_eq(call_once(call, source, target, &scarce), D3DSH_OUT_OF_MEMORY, "call %u", failing);
        }
    }
}

Test(faults, no_memory_for_assembly_and_its_includes)
{
    fail_each_allocation(CALL_TRANSLATE, vertex_text, strlen(vertex_text), D3DSH_OK);
    fail_each_allocation(CALL_TRANSLATE, "\xFF\xFEp\0s\0_\0\x32\0_\0\x30\0", 14, D3DSH_OK);
}

Test(faults, no_memory_for_a_pair)
{
    fail_each_allocation(CALL_PAIR, vertex_text, strlen(vertex_text), D3DSH_OK);
    fail_each_allocation(CALL_PAIR, pixel_text, strlen(pixel_text), D3DSH_REJECTED);
}

Test(faults, no_memory_for_a_shader_that_outgrows_many_blocks)
{
    static char text[1 << 16];
    size_t length = (size_t)snprintf(text, sizeof text, "vs_2_0 mov r0, c0\n");
    for (uint32_t i = 0; i < 1500; i++)
        length += (size_t)snprintf(text + length, sizeof text - length, "lit r0, r0 m4x4 r1, r0, c0 mov r0, r1\n");
    length += (size_t)snprintf(text + length, sizeof text - length, "mov oPos, r0");
    fail_each_allocation(CALL_TRANSLATE, text, length, D3DSH_OK);
}

/* It has a constant table and a preshader. */
static void make_commented_bytecode(struct blob *shader)
{
    struct blob comment;
    struct blob named;
    sample_table(&comment);
    assemble_with_comment(&named, pixel_text, "CTAB", &comment);
    sample_preshader(&comment);
    blob_with_comment(shader, named.bytes, named.size, "PRES", &comment);
}

Test(faults, no_memory_for_bytecode)
{
    struct blob shader;
    make_commented_bytecode(&shader);
    fail_each_allocation(CALL_TRANSLATE, shader.bytes, shader.size, D3DSH_OK);
    fail_each_allocation(CALL_TRANSLATE, shader.bytes, shader.size - 8, D3DSH_REJECTED);
}

Test(faults, no_memory_for_containers)
{
    static const char *const texts[] = {
        "#include \"a.h\"\ntechnique T { pass P { VertexShader = asm { vs.1.1 TRANSFORM(oPos) }; } }",
        "const DWORD g_main[] = { 0xffff0101, 1, 0x800f0000, 0x90e40000, 0xffff };",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        fail_each_allocation(CALL_TRANSLATE, texts[i], strlen(texts[i]), D3DSH_OK);
        fail_each_allocation(CALL_LIST, texts[i], strlen(texts[i]), D3DSH_OK);
    }
}

Test(faults, no_memory_for_diagnostics)
{
    static const char *const texts[] = {"ps_2_0\ntexdl r0, t0, s0\ncnd r0, r0, c0, c1\nif b0\n", "#error stop\nvs_1_1",
                                        "float4 main() : COLOR { return 1; }", "DXBC"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        fail_each_allocation(CALL_TRANSLATE, texts[i], strlen(texts[i]), D3DSH_REJECTED);
}

/* ---- Truncation ---- */

Test(faults, every_truncation_of_bytecode_is_refused)
{
    struct blob shader;
    make_commented_bytecode(&shader);
    cr_assert_eq(translate_bytes(shader.bytes, shader.size, NULL)->status, D3DSH_OK);
    for (size_t kept = 0; kept < shader.size; kept++)
        expect_bytes_refused(shader.bytes, kept, kept < 4 ? "error" : "the bytecode is truncated");
}

/* ---- The process's settings ---- */

enum { OUTPUT_COUNT = 2 * (D3DSH_TARGET_ASM + 1) };

static const d3dsh_result *translate_output(uint32_t number)
{
    static struct heap heap;
    d3dsh_options options = options_on(&heap, &(int32_t){0}, (d3dsh_target)(number / 2));
    options.flags &= ~(uint32_t)D3DSH_NO_VALIDATE;
    return must_translate(number % 2 ? pixel_text : vertex_text, &options);
}

static void translate_outputs(const d3dsh_result *outputs[OUTPUT_COUNT])
{
    for (uint32_t i = 0; i < OUTPUT_COUNT; i++)
        outputs[i] = translate_output(i);
}

static void expect_same_outputs(const d3dsh_result *const wanted[OUTPUT_COUNT])
{
    for (uint32_t i = 0; i < OUTPUT_COUNT; i++) {
        const d3dsh_result *result = translate_output(i);
        cr_assert_eq(result->code_size, wanted[i]->code_size);
        cr_expect_arr_eq(result->code, wanted[i]->code, result->code_size);
        cr_expect_str_eq(result->reflection_json, wanted[i]->reflection_json);
        cr_expect_str_eq(result->log, wanted[i]->log);
    }
}

Test(faults, the_rounding_mode_changes_no_byte)
{
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    const d3dsh_result *wanted[OUTPUT_COUNT];
    translate_outputs(wanted);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        cr_assert_eq(fesetround(modes[i]), 0);
        expect_same_outputs(wanted);
        cr_expect_eq(fegetround(), modes[i]);
    }
}

static void run(char *const *arguments)
{
    pid_t child = 0;
    if (posix_spawnp(&child, arguments[0], NULL, NULL, arguments, (char *[]){NULL}) == 0)
        waitpid(child, NULL, 0);
}

/* Few machines have such a locale installed, so the test compiles its own. */
static void enter_comma_locale(void)
{
    char folder[] = "/tmp/d3dsh-locale-XXXXXX";
    char path[sizeof folder + 8];
    cr_assert_not_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/comma", folder);
    run((char *[]){"localedef", "--quiet", "--force", "--charmap=" D3DSH_TESTS_DIR "/unit/locale/ascii.charmap",
                   "--inputfile=" D3DSH_TESTS_DIR "/unit/locale/comma.locale", path, NULL});
    setenv("LOCPATH", folder, 1);
    if (!setlocale(LC_NUMERIC, "comma"))
        setlocale(LC_NUMERIC, "de_DE.UTF-8");
    run((char *[]){"rm", "-r", folder, NULL});
}

Test(faults, a_decimal_comma_changes_no_byte)
{
    const d3dsh_result *wanted[OUTPUT_COUNT];
    translate_outputs(wanted);
    enter_comma_locale();
    cr_assert_str_eq(localeconv()->decimal_point, ",", "no locale with a decimal comma could be made");
    expect_same_outputs(wanted);
}

/* ---- Hostile names ---- */

enum { NAMED_SETS = 4, NAMES_PER_SET = 2 };

/* Gives the two names to two registers of every set, all of which the shader reads. */
static const d3dsh_result *translate_named(const char *const names[NAMES_PER_SET], d3dsh_target target)
{
    struct sample_entry entries[NAMED_SETS * NAMES_PER_SET];
    struct blob table;
    struct blob shader;
    table_begin(&table);
    const uint32_t type = table_type(&table, (struct sample_type){SAMPLE_VECTOR, SAMPLE_FLOAT, 1, 4, 1, 0, 0});
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        entries[i] = (struct sample_entry){blob_string(&table, names[i % 2]), (uint16_t)(i / 2), i % 2, 1, 0, type, 0};
    table_end(&table, entries, COUNT_OF(entries));
    assemble_with_comment(
        &shader,
        "ps_3_0 def c5, 1, 2, 3, 4 dcl_texcoord v0 dcl vPos.xy dcl_2d s0 dcl_2d s1 texld r0, v0, s0 texld r1, vPos, s1 "
        "if b0 rep i0 mad_sat r0, r0, c0, c5 endrep endif if b1 rep i1 min r1, r1, c1 endrep endif "
        "texkill r1 dp3 oC0, r0, r1",
        "CTAB", &table);
    const uint32_t flags = D3DSH_REFLECTION_JSON | D3DSH_ANNOTATE | D3DSH_DEBUG_NAMES;
    const d3dsh_result *result = translate_bytes(shader.bytes, shader.size, OPTIONS(.target = target, .flags = flags));
    cr_assert_eq(result->status, D3DSH_OK, "'%s' and '%s' for target %d:\n%s", names[0], names[1], target, result->log);
    cr_assert_eq(result->validated, D3DSH_VALIDATION);
    return result;
}

Test(faults, names_that_collide_or_are_reserved_still_compile)
{
    static const char *const names[][NAMES_PER_SET] = {
        {"same", "same"},        {"a.b", "a_b"},        {"$x", "x"},           {"float", "uniform"},
        {"main", "discard"},     {"texture", "min"},    {"dot", "clamp"},      {"gl_FragCoord", "GL_ES"},
        {"__LINE__", "a__b"},    {"_", "__"},           {"r0", "c5"},          {"c", "s1"},
        {"v0", "oC0"},           {"x", "xyz"},          {"9lives", "0"},       {"half", "input"},
        {"sample", "precision"}, {"defined", "VULKAN"}, {"vec4", "sampler2D"}, {"i", "b"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (d3dsh_target target = 0; target <= D3DSH_TARGET_SPIRV; target++)
            translate_named(names[i], target);
}

Test(faults, names_cannot_break_out_of_glsl_or_json)
{
    static const char *const names[] = {"a*/\n#error out\r\x1B[2J\xE2\x80\xAE\xE2\x80\xAC\\",
                                        "b\", \"out\": \"\xFF; //\\"};
    for (d3dsh_target target = 0; target < D3DSH_TARGET_SPIRV; target++) {
        const d3dsh_result *result = translate_named(names, target);
        expect_lacks(result->code, "\n#error");
        expect_lacks(result->code, "\\\n");
        expect_lacks(result->code, "\x1B");
        expect_lacks(result->reflection_json, "\x1B");
        expect_lacks(result->reflection_json, "\xE2\x80\xAE\xE2\x80\xAC");
        expect_lacks(result->reflection_json, "\xFF");
        expect_lacks(result->reflection_json, " \"out\"");
        expect_contains(result->reflection_json, "; //\\\\\"");
    }
}
