/* The generator's programs are valid, repeatable, and leave nothing of the language out. */
#include <criterion/criterion.h>

#include "cpu/shader.h"
#include "generate/generate.h"

enum { PROGRAMS = 5200 };

struct census {
    uint8_t models[OPCODE_COUNT][2]; /* as in opcode_info */
    uint32_t modifiers;
    uint32_t flags;
    uint32_t relatives;
    uint32_t indexed_files;
};

static void count_instruction(struct census *census, struct version version, const struct instruction *instruction)
{
    const struct opcode_info *info = &opcode_table[instruction->opcode];
    census->models[instruction->opcode][version.stage] |= (uint8_t)(1U << version.model);
    census->flags |= instruction->flags;
    if (info->has_destination && instruction->destination.relative)
        census->indexed_files |= 1U << instruction->destination.file;
    for (uint32_t i = 0; i < info->source_count; i++) {
        const struct operand *source = &instruction->sources[i];
        census->modifiers |= 1U << source->modifier;
        census->relatives |= 1U << source->relative;
        census->indexed_files |= source->relative ? 1U << source->file : 0;
    }
}

static void count_program(struct census *census, uint32_t number)
{
    struct strbuf text = {0};
    struct message why = {0};
    generate_program(number, &text);
    struct shader *shader = shader_load(&(d3dsh_source){text.data, text.size, "program"}, &(d3dsh_options){0}, &why);
    cr_assert_not_null(shader, "program %u: %s", number, message_text(&why));
    for (uint32_t at = 0; at < shader->program.count; at++)
        count_instruction(census, shader->program.version, &shader->program.instructions[at]);
    shader_free(shader);
    strbuf_free(&text);
}

Test(generate, programs_are_valid_and_use_every_instruction_of_every_version)
{
    struct census census = {0};
    for (uint32_t number = 0; number < PROGRAMS; number++)
        count_program(&census, number);
    for (uint32_t opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        for (uint32_t stage = 0; stage < 2; stage++) {
            /* Vertex shaders have no versions 1_2 to 1_4. */
            uint32_t absent = stage == D3DSH_STAGE_VERTEX ? 1U << MODEL_1_2 | 1U << MODEL_1_3 | 1U << MODEL_1_4 : 0;
            cr_expect_eq(census.models[opcode][stage], opcode_table[opcode].models[stage] & ~absent, "%s in stage %u",
                         opcode_table[opcode].text, stage);
        }
    }
    cr_expect_eq(census.modifiers, (1U << SOURCE_MODIFIER_COUNT) - 1);
    cr_expect_eq(census.flags, 2 * INSTRUCTION_PREDICATED - 1);
    cr_expect_eq(census.relatives, (2U << RELATIVE_LOOP) - 1);
    cr_expect_eq(census.indexed_files, 1U << REG_CONST | 1U << REG_INPUT | 1U << REG_OUTPUT);
}

Test(generate, a_number_always_gives_the_same_program)
{
    struct strbuf texts[3] = {0};
    generate_program(11, &texts[0]);
    generate_program(12, &texts[1]);
    generate_program(11, &texts[2]);
    cr_expect_str_eq(texts[0].data, texts[2].data);
    cr_expect_str_neq(texts[0].data, texts[1].data);
    for (size_t i = 0; i < 3; i++)
        strbuf_free(&texts[i]);
}
