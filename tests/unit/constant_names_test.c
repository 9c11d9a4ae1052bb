/* Names from bytecode's constant table and from a listing's comments, and the warning about preshaders. */
#include <stdio.h>
#include <string.h>

#include "bytecode_support.h"
#include "listing/constant.h"

static const char shader_text[] = "ps_3_0 dcl_2d s0 texld r0, c9, s0 mad oC0, r0, c1, c7";

static const char sample_constants[] =
    "row_major float4x4 world c0 4; struct lights[2] c4 5; float3 lights[0].color c4 1; float4x2 lights[0].frame c5 2; "
    "float3 lights[1].color c7 1; float4x2 lights[1].frame c8 1; float4 tint c9 1 = 3f800000 bf000000 7f800000 "
    "7fc00000; "
    "bool flags[2] b0 2 = 1 0; int steps i0 1 = 8 0 ffffffff 0; sampler2D base s0 1; ";

static const struct sample_type float4 = {SAMPLE_VECTOR, SAMPLE_FLOAT, 1, 4, 1, 0, 0};

static const d3dsh_result *with_comment(const char tag[4], const struct blob *body, d3dsh_target target)
{
    struct blob shader;
    assemble_with_comment(&shader, shader_text, tag, body);
    const d3dsh_result *result = translate_bytes(shader.bytes, shader.size, OPTIONS(.target = target));
    cr_assert_eq(result->status, D3DSH_OK, "%s", result->log);
    return result;
}

/* The table has been begun. An entry's name and type that are zero become "x" and float4. */
static const d3dsh_result *with_entry(struct blob *table, struct sample_entry entry)
{
    entry.name = entry.name ? entry.name : blob_string(table, "x");
    entry.type = entry.type ? entry.type : table_type(table, float4);
    table_end(table, &entry, 1);
    return with_comment("CTAB", table, D3DSH_TARGET_ASM);
}

static const char *from_comments(const char *comments)
{
    char text[2048];
    snprintf(text, sizeof text, "%s%s", comments, shader_text);
    return describe_constants(must_translate(text, OPTIONS(.target = D3DSH_TARGET_BYTECODE)));
}

Test(constant_table, gives_names_types_ranges_defaults_and_members)
{
    struct blob table;
    sample_table(&table);
    const d3dsh_result *result = with_comment("CTAB", &table, D3DSH_TARGET_GLSL330);
    cr_expect_str_eq(describe_constants(result), sample_constants);
    cr_expect_str_empty(result->log);
    expect_contains(result->code, "tint");
}

Test(constant_table, survives_the_disassembler_as_comments)
{
    struct blob table;
    sample_table(&table);
    const char *listing = with_comment("CTAB", &table, D3DSH_TARGET_ASM)->code;
    expect_contains(
        listing, "//   Name            Reg   Size\n//   --------------- ----- ----\n//   world           c0       4\n");
    expect_contains(listing, "//   tint\n//     c9   = { 1, -0.5, inf, nan };\n");
    cr_expect_str_eq(describe_constants(must_translate(listing, NULL)), sample_constants);
}

Test(constant_table, types_are_spelled_as_in_hlsl_or_not_at_all)
{
    static const struct {
        struct sample_type type;
        const char *name;
    } cases[] = {
        {{SAMPLE_COLUMN_MAJOR, SAMPLE_INT, 2, 3, 1, 0, 0}, "int2x3"},
        {{SAMPLE_VECTOR, SAMPLE_BOOL, 1, 2, 0, 0, 0}, "bool2"},
        {{SAMPLE_OBJECT, SAMPLE_SAMPLER_CUBE, 1, 1, 1, 0, 0}, "samplerCUBE"},
        {{SAMPLE_OBJECT, 15, 1, 1, 1, 0, 0}, ""},
        {{SAMPLE_OBJECT, SAMPLE_FLOAT, 1, 1, 1, 0, 0}, ""},
        {{SAMPLE_SCALAR, 0, 1, 1, 1, 0, 0}, ""},
        {{SAMPLE_VECTOR, SAMPLE_FLOAT, 1, 5, 1, 0, 0}, ""},
        {{SAMPLE_ROW_MAJOR, SAMPLE_FLOAT, 0, 4, 1, 0, 0}, ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct blob table;
        table_begin(&table);
        const struct sample_entry entry = {
            .set = D3DSH_SET_FLOAT, .count = 1, .type = table_type(&table, cases[i].type)};
        cr_expect_str_eq(with_entry(&table, entry)->reflection->constants[0].type, cases[i].name);
    }
}

Test(constant_table, a_damaged_entry_is_left_out_with_a_warning)
{
    static const struct sample_entry entries[] = {
        {.set = 4, .count = 1},
        {.set = D3DSH_SET_SAMPLER, .reg = 15, .count = 2},
        {.set = D3DSH_SET_FLOAT, .count = 1, .name = 5000},
        {.set = D3DSH_SET_FLOAT, .count = 1, .name = 4}, /* empty */
        {.set = D3DSH_SET_FLOAT, .count = 1, .type = UINT32_MAX - 4},
    };
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        struct blob table;
        table_begin(&table);
        const d3dsh_result *result = with_entry(&table, entries[i]);
        cr_expect_str_empty(describe_constants(result));
        expect_contains(result->log, "warning: the constant table is damaged");
    }
}

Test(constant_table, defaults_outside_the_table_are_left_out)
{
    static const uint32_t offsets[] = {2, 64, UINT32_MAX - 3};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        struct blob table;
        table_begin(&table);
        const struct sample_entry entry = {.set = D3DSH_SET_FLOAT, .count = 1, .defaults = offsets[i]};
        cr_expect_str_eq(describe_constants(with_entry(&table, entry)), "float4 x c0 1; ");
    }
}

Test(constant_table, an_empty_table_and_a_constant_without_registers_are_not_damage)
{
    struct blob table;
    table_begin(&table);
    cr_expect_str_empty(with_comment("CTAB", &table, D3DSH_TARGET_ASM)->log);
    cr_expect_str_empty(with_entry(&table, (struct sample_entry){.set = D3DSH_SET_FLOAT})->log);
}

Test(constant_table, no_truncation_of_the_table_stops_the_shader)
{
    struct blob table;
    sample_table(&table);
    while (table.size) {
        table.size -= 4;
        expect_contains(with_comment("CTAB", &table, D3DSH_TARGET_ASM)->log, "the constant table is damaged");
    }
}

Test(constant_table, a_struct_that_contains_itself_ends)
{
    struct blob table;
    table_begin(&table);
    const uint32_t name = blob_string(&table, "inner");
    const uint32_t type = (uint32_t)table.size + 8;
    const uint32_t members = BLOB_WORDS(&table, name, type);
    table_type(&table, (struct sample_type){SAMPLE_STRUCT, 0, 1, 1, UINT16_MAX, 1, members});
    const d3dsh_result *result =
        with_entry(&table, (struct sample_entry){.set = D3DSH_SET_FLOAT, .count = 9, .type = type});
    cr_expect_str_eq(describe_constants(result), "struct x[65535] c0 9; ");
    expect_contains(result->log, "damaged");
}

/* struct { sampler2D map; struct { row_major bool2x2 on; } part; } x[elements] */
static const d3dsh_result *with_struct(d3dsh_register_set set, uint16_t count, uint16_t elements)
{
    struct blob table;
    uint32_t words[6];
    table_begin(&table);
    words[0] = blob_string(&table, "on");
    words[1] = table_type(&table, (struct sample_type){SAMPLE_ROW_MAJOR, SAMPLE_BOOL, 2, 2, 1, 0, 0});
    words[2] = blob_string(&table, "map");
    words[3] = table_type(&table, (struct sample_type){SAMPLE_OBJECT, SAMPLE_SAMPLER_2D, 1, 1, 1, 0, 0});
    words[4] = blob_string(&table, "part");
    words[5] = table_type(&table, (struct sample_type){SAMPLE_STRUCT, 0, 1, 4, 1, 1, blob_add(&table, words, 8)});
    const uint32_t members = blob_add(&table, words + 2, 16);
    const uint32_t type = table_type(&table, (struct sample_type){SAMPLE_STRUCT, 0, 1, 5, elements, 2, members});
    const uint32_t defaults = set == D3DSH_SET_BOOLEAN ? BLOB_WORDS(&table, 1, 0, 0, 1, 1) : 0;
    return with_entry(&table,
                      (struct sample_entry){.set = (uint16_t)set, .count = count, .type = type, .defaults = defaults});
}

Test(constant_table, members_take_room_only_in_their_own_register_set)
{
    cr_expect_str_eq(describe_constants(with_struct(D3DSH_SET_FLOAT, 2, 1)),
                     "struct x c0 2; row_major bool2x2 x.part.on c0 2; ");
    cr_expect_str_eq(describe_constants(with_struct(D3DSH_SET_SAMPLER, 2, 2)),
                     "struct x[2] s0 2; sampler2D x[0].map s0 1; sampler2D x[1].map s1 1; ");
    cr_expect_str_eq(describe_constants(with_struct(D3DSH_SET_BOOLEAN, 5, 2)),
                     "struct x[2] b0 5 = 1 0 0 1 1; row_major bool2x2 x[0].part.on b0 4 = 1 0 0 1; "
                     "row_major bool2x2 x[1].part.on b4 1 = 1; ");
}

Test(constant_table, a_huge_array_of_structs_gives_a_bounded_list)
{
    cr_expect_leq(with_struct(D3DSH_SET_FLOAT, MAX_CONSTS, UINT16_MAX)->reflection->constant_count,
                  MOST_NAMED_CONSTANTS);
}

Test(constant_table, names_are_made_printable_and_cannot_swallow_a_line_of_the_listing)
{
    struct blob table;
    table_begin(&table);
    struct sample_entry entry = {
        .set = D3DSH_SET_FLOAT, .count = 1, .name = blob_string(&table, "caf\xC3\xA9\n\x1B\xFF\\")};
    const d3dsh_result *result = with_entry(&table, entry);
    cr_expect_str_eq(result->reflection->constants[0].name, "caf\xC3\xA9 \xEF\xBF\xBD\xEF\xBF\xBD\\");
    expect_lacks(result->code, "\\");
}

Test(preshader, the_warning_names_the_registers_to_supply)
{
    struct blob preshader;
    sample_preshader(&preshader);
    const d3dsh_result *result = with_comment("PRES", &preshader, D3DSH_TARGET_SPIRV);
    cr_expect(has_diagnostic(result, D3DSH_SEVERITY_WARNING, "the caller must supply c2-c5, c9, i1, b3-b6"), "%s",
              result->log);
    cr_expect(result->reflection->traits & D3DSH_TRAIT_NEEDS_PRESHADER);
    expect_contains(with_comment("PRES", &preshader, D3DSH_TARGET_ASM)->code, "preshader");
}

Test(preshader, a_damaged_one_still_gets_the_warning)
{
    struct blob preshader;
    sample_preshader(&preshader);
    preshader.bytes[24] = 200; /* the count of instructions */
    for (; preshader.size; preshader.size -= 4)
        expect_contains(with_comment("PRES", &preshader, D3DSH_TARGET_ASM)->log,
                        "supply the constants that it computes");
}

Test(preshader, an_empty_comment_is_none)
{
    const d3dsh_result *result = with_comment("PRES", &(struct blob){.size = 0}, D3DSH_TARGET_SPIRV);
    cr_expect_str_empty(result->log);
    cr_expect(!(result->reflection->traits & D3DSH_TRAIT_NEEDS_PRESHADER));
}

Test(register_table, reads_the_comments_of_an_fxc_listing)
{
    cr_expect_str_eq(
        from_comments("// Note: generated\n//\n// Parameters:\n//\n"
                      "//   float4x3 bones[48];\n"
                      "//   struct\n//   {\n//       float4 lit;\n//\n//   } $lamp[2];\n"
                      "//   bool lit;\n"
                      "//\n// Registers:\n//\n//   Name  Reg   Size\n//   ----- ----- ----\n"
                      "//   lit                    b1       1\n"
                      "//   lit                    c0       1\n"
                      "//   bones                  c1     144\n"
                      "//   $lamp                  c200     2\n"
                      "//   untyped                s3       1\n"
                      "//\n// Default values:\n//\n"
                      "//   lit\n//     b1   = TRUE;\n//     c0   = { 1, -0, -1.#INF, 2.5e-001 };\n//\n"
                      "//   $lamp\n//     c201 = { 1.#QNAN, 0, 0, 2 };\n\n"),
        "bool lit b1 1 = 1; bool lit c0 1 = 3f800000 80000000 ff800000 3e800000; float4x3 bones[48] c1 144; "
        "struct $lamp[2] c200 2 = 0 0 0 0 7fc00000 0 0 40000000;  untyped s3 1; ");
}

Test(register_table, line_ends_blanks_and_letter_case_do_not_matter)
{
    static const char *const tables[] = {
        "// Parameters:\r\n//   row_major float4x4 m;\r\n// Registers:\r\n//   m c4 4\r\n",
        "// Parameters:\r//   row_major float4x4 m;\r// Registers:\r//   m c4 4\r",
        "  //\tPARAMETERS: \n\t//\trow_major\tfloat4x4\tm;\n  //\tREGISTERS:\n//\tm\tC4\t4 \n",
        "; Parameters:\n; row_major float4x4\xC2\xA0m;\n; Registers:\n;\xA0m\xC2\xA0\x63\x34 4\n",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        cr_expect_str_eq(from_comments(tables[i]), "row_major float4x4 m c4 4; ");
}

Test(register_table, what_does_not_fit_is_passed_over)
{
    cr_expect_str_eq(
        from_comments("// Parameters:\n// none at all\n// float ;\n// float [2];\n// lone;\n// }\n"
                      "// Registers:\n// a r0 1\n// b c 1\n// c c8191 2\n// d c1\n// e c99999999999 1\n// f c2 1\n"
                      "// Default values:\n// c2 = { 1, 2, 3, 4 };\n// f\n// c3 = { 1, 2, 3, 4 };\n"
                      "// c2 = { 1, 2 };\n// i2 = { 1, 2, 3, 4 };\n// s2 = 1;\n"),
        " f c2 1; ");
}

/* A result copies a table whole, but only the names of one that is mostly other text. */
Test(register_table, names_are_kept_from_a_table_that_is_mostly_remarks)
{
    char comments[2048] = "// Parameters:\n// float3 tint;\n// Registers:\n// tint c1 1\n// ";
    const size_t length = strlen(comments);
    memset(comments + length, '-', 1500);
    comments[length + 1500] = '\n';
    cr_expect_str_eq(from_comments(comments), "float3 tint c1 1; ");
}

Test(register_table, a_preshaders_table_names_nothing)
{
    cr_expect_str_empty(from_comments("// Registers:\n// time c0 1\n\n//preshader\n// mul c9, c0, c0\n"));
    cr_expect_str_eq(
        from_comments("// Registers:\n// time c0 1\n// Parameters:\n// float tint;\n// Registers:\n// tint c1 1\n"),
        "float tint c1 1; ");
}

Test(register_table, a_huge_table_gives_a_bounded_list)
{
    static char text[1 << 18];
    size_t length = (size_t)snprintf(text, sizeof text, "// Registers:\n");
    for (uint32_t reg = 0; reg < MOST_NAMED_CONSTANTS + 10; reg++)
        length += (size_t)snprintf(text + length, sizeof text - length, "// n%u c%u 1\n", reg, reg);
    snprintf(text + length, sizeof text - length, "%s", shader_text);
    const d3dsh_reflection *reflection = must_translate(text, NULL)->reflection;
    cr_assert_eq(reflection->constant_count, MOST_NAMED_CONSTANTS);
    cr_expect_str_eq(reflection->constants[4000].name, "n4000");
}
