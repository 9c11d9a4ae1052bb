#include "check/modifiers.h"

#include "check/names.h"
#include "check/operands.h"
#include "check/pixel_1.h"

static void check_predicate(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *predicate = &instruction->predicate;
    if (!is_arithmetic(instruction) && !is_texture_instruction(instruction)) {
        const bool is_flow = opcode_rules[instruction->opcode].kind == KIND_FLOW;
        report_error(checker->diagnostics, instruction->position, "%s cannot be predicated%s",
                     instruction_name(checker, instruction),
                     is_flow ? ", as it is flow control; use if p0.x, callnz or breakp" : "");
    } else if (!expect_source(checker, instruction, predicate, FILE_BIT(PREDICATE), 1 << MOD_NONE | 1 << MOD_NOT,
                              "p0 as its predicate")) {
        return;
    } else if (predicate->swizzle != SWIZZLE_IDENTITY && !is_replicate(predicate->swizzle)) {
        report_error(checker->diagnostics, operand_position(instruction, predicate),
                     "a predicate takes .xyzw or a replicate swizzle, such as p0.x");
    } else {
        check_lanes_are_set(checker, instruction, predicate, mask_lanes[instruction->destination.mask]);
    }
}

/* The flags that mean something on the instruction. A result that takes _sat can also be scaled. */
static uint32_t modifiers_taken(const struct instruction *instruction)
{
    const uint32_t hints = INSTRUCTION_PARTIAL_PRECISION | INSTRUCTION_CENTROID;
    const enum opcode_kind kind = opcode_rules[instruction->opcode].kind;
    if (instruction->opcode == OP_SETP || kind == KIND_KILL || kind == KIND_DECLARATION ||
        instruction->opcode == OP_TEXDEPTH)
        return hints;
    return is_arithmetic(instruction) || is_texture_instruction(instruction) ? hints | INSTRUCTION_SATURATE : 0;
}

static COLD void report_modifier(struct checker *checker, const struct instruction *instruction, const char *modifier,
                                 bool exists)
{
    if (exists)
        report_error(checker->diagnostics, instruction->position, "%s cannot take %s",
                     instruction_name(checker, instruction), modifier);
    else
        report_error(checker->diagnostics, instruction->position, "the modifier %s does not exist in %s", modifier,
                     version_name(checker->version));
}

void check_modifiers(struct checker *checker, const struct instruction *instruction)
{
    static const char names[][10] = {"_sat", "_pp", "_centroid"};
    const uint32_t flags = instruction->flags;
    const uint32_t existing = checker->language.flags;
    const uint32_t taken = modifiers_taken(instruction);
    const uint32_t pairing = INSTRUCTION_COISSUE | INSTRUCTION_PREDICATED;
    for (uint32_t wrong = flags & ~(existing & taken) & ~pairing; wrong; wrong &= wrong - 1)
        report_modifier(checker, instruction, names[lowest_bit(wrong)], existing >> lowest_bit(wrong) & 1);
    if (instruction->shift && !(is_ps_1_x(checker->version) && (taken & INSTRUCTION_SATURATE)))
        report_modifier(checker, instruction, shift_name(instruction->shift), is_ps_1_x(checker->version));
    if (flags & INSTRUCTION_CENTROID)
        checker->declarations_end = instruction + 1;
    if (LIKELY(!(flags & pairing)))
        return;

    if (flags & existing & INSTRUCTION_COISSUE)
        check_coissue(checker, instruction);
    else if (flags & INSTRUCTION_COISSUE)
        report_error(checker->diagnostics, instruction->position, "co-issue does not exist in %s; remove the '+'",
                     version_name(checker->version));
    if (flags & existing & INSTRUCTION_PREDICATED)
        check_predicate(checker, instruction);
    else if (flags & INSTRUCTION_PREDICATED)
        report_error(checker->diagnostics, instruction->position, "predication does not exist in %s; it needs %.*s_2_x",
                     version_name(checker->version), 2, version_name(checker->version));
}
