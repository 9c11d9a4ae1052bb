#include "check/operands.h"

#include "check/names.h"
#include "listing/print.h"

/* What stands in for a register that the version lacks. */
static const char *register_advice(const struct checker *checker, enum register_file file)
{
    const struct version version = checker->version;
    const bool fixed_output = file == REG_RASTER_OUT || file == REG_COLOR_OUT || file == REG_COORD_OUT;
    if (version.stage == D3DSH_STAGE_VERTEX) {
        if (fixed_output)
            return "; declare an output o# with its usage, as in dcl_position o0";
        if (file == REG_MISC) /* Source and others call an input vPos */
            return "; if it is a macro or an engine's alias, define it";
        return file == REG_OUTPUT ? "; use oPos, oD#, oT#, oFog or oPts" : "";
    }
    if (fixed_output || file == REG_OUTPUT || file == REG_TARGET)
        return is_ps_1_x(version) ? "; the colour is what r0 holds at the end" : "; write the colour to oC0";
    if (file == REG_TEXTURE)
        return "; declare an input v# with dcl_texcoord";
    return file == REG_MISC ? "; it needs ps_3_0" : "";
}

/* Reports a register that the version lacks. A relative one may have a negative offset. */
static bool expect_exists(struct checker *checker, const struct instruction *instruction, const struct operand *operand)
{
    const int32_t count = checker->language.counts[operand->file];
    if (count && operand->index < count && (operand->index >= 0 || operand->relative))
        return true;
    struct diagnostics *diagnostics = checker->diagnostics;
    const source_position at = operand_position(instruction, operand);
    const char *name = operand_name(checker, operand);
    if (!count)
        report_error(diagnostics, at, "%s does not exist in %s%s", name, version_name(checker->version),
                     register_advice(checker, operand->file));
    else
        report_error(diagnostics, at, "%s is out of range in %s; the last is %s", name, version_name(checker->version),
                     register_name(diagnostics->arena, operand->file, count - 1));
    return false;
}

void report_unexpected(struct checker *checker, const struct instruction *instruction, const struct operand *operand,
                       uint32_t files, const char *wanted)
{
    const source_position at = operand_position(instruction, operand);
    if (!(files >> operand->file & 1))
        report_error(checker->diagnostics, at, "%s needs %s, not %s", instruction_name(checker, instruction), wanted,
                     operand_name(checker, operand));
    else if (expect_exists(checker, instruction, operand))
        report_error(checker->diagnostics, at, "this operand of %s cannot be indexed",
                     instruction_name(checker, instruction));
}

void report_empty_mask(struct checker *checker, const struct instruction *instruction)
{
    report_error(checker->diagnostics, operand_position(instruction, &instruction->destination),
                 "the write mask is empty");
}

void report_unwanted_modifier(struct checker *checker, const struct instruction *instruction,
                              const struct operand *source, uint32_t modifiers)
{
    report_error(checker->diagnostics, operand_position(instruction, source), "%s cannot take %s here%s",
                 operand_name(checker, source), modifier_name(source->modifier),
                 source->modifier == MOD_NEGATE && (modifiers >> MOD_NOT & 1) ? "; use '!'" : "");
}

static bool can_be_indexed(struct version version, const struct operand *operand)
{
    if (operand->file == REG_CONST)
        return version.stage == D3DSH_STAGE_VERTEX || version.model == MODEL_3_0;
    return version.model == MODEL_3_0 && (operand->file == REG_INPUT || operand->file == REG_OUTPUT);
}

/* Whether a subroutine may use its caller's aL is left to check_calls. */
static void check_index(struct checker *checker, const struct instruction *instruction, const struct operand *operand)
{
    const source_position at = operand_position(instruction, operand);
    const bool by_counter = operand->relative == RELATIVE_LOOP;
    const struct operand index = {.file = by_counter ? REG_LOOP : REG_ADDRESS, .column = operand->column};
    if (!can_be_indexed(checker->version, operand)) {
        report_error(checker->diagnostics, at, "%s cannot be indexed in %s", file_pattern(operand->file),
                     version_name(checker->version));
    } else if (!expect_exists(checker, instruction, &index)) {
        return;
    } else if (by_counter) {
        if (!checker->flow.counters && !checker->flow.in_subroutine && !checker->flow.lost)
            report_error(checker->diagnostics, at, "aL is used outside a loop%s",
                         checker->flow.loops ? "; rep has no counter, so use loop" : "");
    } else if (operand->file == REG_OUTPUT) {
        report_error(checker->diagnostics, at, "o# can be indexed only by aL");
    } else if (checker->version.model == MODEL_1_1 && operand->relative != RELATIVE_A0_X) {
        report_error(checker->diagnostics, at, "only a0.x can be an index in %s", version_name(checker->version));
    } else {
        check_is_set(checker, instruction, &index, 1U << (operand->relative - RELATIVE_A0_X));
    }
}

static const char *why_unreadable(enum register_file file)
{
    switch (file) {
    case REG_ADDRESS:
    case REG_LOOP:
        return "it serves only as an index";
    case REG_INTEGER:
        return "only loop and rep take it";
    case REG_BOOLEAN:
        return "only if and callnz take it";
    case REG_PREDICATE:
        return "it serves only as a predicate or a condition";
    case REG_SAMPLER:
        return "a sampler is the second source of a texture instruction";
    case REG_LABEL:
        return "only call, callnz and label take it";
    case REG_RASTER_OUT:
    case REG_COLOR_OUT:
    case REG_COORD_OUT:
    case REG_OUTPUT:
    case REG_TARGET:
    case REG_DEPTH:
        return "outputs are write-only, so keep the value in r#";
    case REG_TEMP:
    case REG_INPUT:
    case REG_CONST:
    case REG_TEXTURE:
    case REG_MISC:
    case REGISTER_FILE_COUNT:
        break;
    }
    UNREACHABLE("the file is readable wherever it exists");
}

static COLD void report_absent_modifier(struct checker *checker, const struct instruction *instruction,
                                        const struct operand *source)
{
    const enum source_modifier modifier = source->modifier;
    const source_position at = operand_position(instruction, source);
    if (modifier == MOD_NOT)
        report_error(checker->diagnostics, at, "'!' applies only to b# and p0");
    else if (modifier == MOD_DZ || modifier == MOD_DW)
        report_error(checker->diagnostics, at, "%s applies only to texld and texcrd in ps_1_4",
                     modifier_name(modifier));
    else
        report_error(checker->diagnostics, at, "the source modifier %s does not exist in %s", modifier_name(modifier),
                     version_name(checker->version));
}

/* False after an error. A relative operand may be sound in spite of a negative index. */
static bool expect_readable(struct checker *checker, const struct instruction *instruction,
                            const struct operand *source)
{
    if (!expect_exists(checker, instruction, source))
        return false;
    if (!checker->language.readable[source->file])
        report_error(checker->diagnostics, operand_position(instruction, source), "%s cannot read %s; %s",
                     instruction_name(checker, instruction), operand_name(checker, source),
                     why_unreadable(source->file));
    return checker->language.readable[source->file];
}

static const char *why_unwritable(const struct checker *checker, enum register_file file)
{
    if (file == REG_ADDRESS)
        return checker->version.model == MODEL_1_1 ? "only mov can" : "use mova";
    if (file == REG_PREDICATE)
        return "only setp can";
    return file == REG_CONST ? "constants are set by def or by the application" : "it is read-only";
}

void check_unusual_read(struct checker *checker, const struct instruction *instruction, const struct operand *source,
                        uint32_t lanes)
{
    if ((uint16_t)source->index >= checker->language.readable[source->file] &&
        !expect_readable(checker, instruction, source))
        return;
    if (!(checker->language.modifiers >> source->modifier & 1))
        report_absent_modifier(checker, instruction, source);
    if (source->relative)
        check_index(checker, instruction, source);
    else
        check_lanes_are_set(checker, instruction, source, lanes);
}

void check_unusual_write(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *destination = &instruction->destination;
    const source_position at = operand_position(instruction, destination);
    if (!expect_exists(checker, instruction, destination))
        return;
    const bool loads_address =
        destination->file == REG_ADDRESS && instruction->opcode == OP_MOV && checker->version.model == MODEL_1_1;
    if (!checker->language.writable[destination->file] && !loads_address)
        report_error(checker->diagnostics, at, "%s cannot write %s; %s", instruction_name(checker, instruction),
                     operand_name(checker, destination), why_unwritable(checker, destination->file));
    else if (!destination->mask)
        report_empty_mask(checker, instruction);
    else if (destination->relative)
        check_index(checker, instruction, destination);

    if (destination->relative)
        checker->indexes_outputs = true;
    else
        mark_set(checker, destination, destination->mask);
}

void check_matrix(struct checker *checker, const struct instruction *instruction)
{
    const struct opcode_rule *rule = &opcode_rules[instruction->opcode];
    struct operand row = instruction->sources[1];
    const int32_t count = checker->language.readable[row.file] ? checker->language.counts[row.file] : 0;
    check_read(checker, instruction, &instruction->sources[0], rule->fixed_lanes);
    check_read(checker, instruction, &row, rule->fixed_lanes);
    if (row.index < count && row.index + rule->rows > count && count) {
        report_error(checker->diagnostics, operand_position(instruction, &row),
                     "%s reads %u registers from %s on, but the last is %s", instruction_name(checker, instruction),
                     rule->rows, operand_name(checker, &row),
                     register_name(checker->diagnostics->arena, row.file, count - 1));
    } else if (row.file != REG_CONST && !row.relative && row.index >= 0 && row.index < count) {
        for (uint32_t i = 1; i < rule->rows; i++) {
            row.index++;
            check_lanes_are_set(checker, instruction, &row, rule->fixed_lanes);
        }
    }
    check_write(checker, instruction);
}
