#include "check/unset.h"

#include <string.h>

#include "check/names.h"

static void set_file(struct checker *checker, enum register_file file)
{
    memset(checker->unset[file], 0, sizeof checker->unset[file]);
}

bool is_directx_8_vertex_shader(const struct checker *checker)
{
    if (checker->version.stage != D3DSH_STAGE_VERTEX || checker->version.model != MODEL_1_1)
        return false;
    for (uint32_t i = 0; i < checker->program->count; i++)
        if (checker->program->instructions[i].opcode == OP_DCL)
            return false;
    return true;
}

void unset_init(struct checker *checker)
{
    memset(checker->unset, checker->complete ? 0xFF : 0, sizeof checker->unset);
    set_file(checker, REG_CONST);
    if (is_ps_1_x(checker->version))
        set_file(checker, REG_INPUT);
    if (checker->version.model == MODEL_1_4)
        set_file(checker, REG_TEXTURE);
}

void mark_declared(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *operand = &instruction->destination;
    if (operand->file == REG_SAMPLER) {
        const bool is_flat = instruction->declaration.sampler_type == D3DSH_SAMPLER_2D;
        checker->declared.sampler_lanes[operand->index & (MAX_SAMPLERS - 1)] = is_flat ? LANE_SET_XY : LANE_SET_XYZ;
    } else if (INPUT_FILES >> operand->file & 1) {
        const bool is_whole = checker->version.stage == D3DSH_STAGE_VERTEX || operand->file == REG_MISC;
        mark_set(checker, operand, is_whole ? MASK_ALL : operand->mask);
    }
}

/* Takes in the declarations that stand after their first use. */
static void look_ahead_for_declarations(struct checker *checker)
{
    if (checker->declared.looked_ahead)
        return;
    checker->declared.looked_ahead = true;
    for (uint32_t i = 0; i < checker->program->count; i++)
        if (checker->program->instructions[i].opcode == OP_DCL)
            mark_declared(checker, &checker->program->instructions[i]);
}

uint32_t undeclared_sampler_lanes(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *sampler = &instruction->sources[1];
    uint16_t *lanes = &checker->declared.sampler_lanes[sampler->index];
    look_ahead_for_declarations(checker);
    if (*lanes)
        return *lanes;
    if (checker->complete)
        doubt(checker)(checker->diagnostics, operand_position(instruction, sampler),
                       "s%d is not declared, and is taken to be 2D; add dcl_2d s%d", sampler->index, sampler->index);
    *lanes = LANE_SET_XY;
    return *lanes;
}

void assume_all_written(struct checker *checker)
{
    set_file(checker, REG_TEMP);
    set_file(checker, REG_ADDRESS);
    set_file(checker, REG_PREDICATE);
}

void assume_subroutines_ran(struct checker *checker)
{
    bool in_subroutine = false;
    for (uint32_t i = 0; i < checker->program->count; i++) {
        const struct instruction *instruction = &checker->program->instructions[i];
        const struct operand *destination = &instruction->destination;
        in_subroutine |= instruction->opcode == OP_LABEL;
        if (in_subroutine && writes_result(instruction) &&
            ((FILE_BIT(TEMP) | FILE_BIT(ADDRESS) | FILE_BIT(PREDICATE)) >> destination->file & 1))
            mark_set(checker, destination, destination->mask);
    }
}

void forget_alpha(struct checker *checker)
{
    for (uint32_t reg = 0; reg < MAX_TEMPS; reg++) {
        uint16_t *unset = &checker->unset[REG_TEMP][reg];
        if (!(*unset & MASK_W))
            checker->lost_alpha |= 1U << reg;
        *unset |= MASK_W * IN_EACH_LANE;
    }
}

static void report_undeclared(struct checker *checker, source_position at, const struct operand *operand)
{
    const char *name = operand_name(checker, operand);
    if (checker->version.stage == D3DSH_STAGE_VERTEX) {
        if (is_directx_8_vertex_shader(checker))
            set_file(checker, REG_INPUT);
        else
            doubt(checker)(checker->diagnostics, at, "%s is not declared, so it takes DirectX 8's semantic; add a dcl",
                           name);
    } else if (checker->version.model == MODEL_3_0 && operand->file == REG_INPUT) {
        report_error(checker->diagnostics, at, "%s is not declared; give it a usage, as in dcl_texcoord %s", name,
                     name);
    } else {
        doubt(checker)(checker->diagnostics, at, "%s is not declared; add dcl %s", name, name);
    }
    mark_set(checker, operand, MASK_ALL);
}

void report_unset(struct checker *checker, const struct instruction *instruction, const struct operand *operand,
                  uint32_t channels)
{
    const source_position at = operand_position(instruction, operand);
    const bool is_input = operand->file == REG_INPUT || operand->file == REG_MISC ||
                          (operand->file == REG_TEXTURE && !is_ps_1_x(checker->version));
    if (is_input)
        look_ahead_for_declarations(checker);
    const uint32_t unset = *unset_of(checker, operand) & MASK_ALL;
    const uint32_t missing = unset & channels;
    if (!missing)
        return;
    if (is_input && unset == MASK_ALL) {
        report_undeclared(checker, at, operand);
        return;
    }
    const char *name = operand_name(checker, operand);
    const char *mask = missing == MASK_ALL ? "" : mask_name(checker, missing);
    if (is_input)
        doubt(checker)(checker->diagnostics, at, "%s%s is read, but its dcl leaves that out", name, mask);
    else if (missing == MASK_W && operand->file == REG_TEMP && (checker->lost_alpha >> operand->index & 1))
        doubt(checker)(checker->diagnostics, at, "%s.a is read after phase, where Direct3D 9 loses alpha", name);
    else
        doubt(checker)(checker->diagnostics, at, "%s%s is read before any write", name, mask);
    mark_set(checker, operand, missing);
}

/* `needed` are the channels that the output must have. */
static void expect_written(struct checker *checker, source_position at, struct operand output, uint32_t needed)
{
    const uint32_t missing = *unset_of(checker, &output) & needed;
    if (!missing)
        return;
    if (missing == MASK_W && (checker->lost_alpha & 1))
        doubt(checker)(checker->diagnostics, at, "the output r0.a is not written after phase, which loses alpha");
    else
        doubt(checker)(checker->diagnostics, at, "the output %s%s is never written", operand_name(checker, &output),
                       missing == needed ? "" : mask_name(checker, missing));
}

static COLD void report_undeclared_output(struct checker *checker, int32_t reg)
{
    const struct instruction *writer = checker->program->instructions;
    while (!opcode_table[writer->opcode].has_destination || writer->destination.file != REG_OUTPUT ||
           writer->destination.relative || (writer->destination.index & (TRACKED_REGISTERS - 1)) != reg)
        writer++;
    report_error(checker->diagnostics, operand_position(writer, &writer->destination),
                 "o%d is not declared; give it a usage, as in dcl_texcoord o%d", reg, reg);
}

static COLD void report_unwritten_outputs(struct checker *checker)
{
    for (uint32_t i = 0; i < checker->program->count; i++) {
        const struct instruction *instruction = &checker->program->instructions[i];
        const struct operand *output = &instruction->destination;
        if (instruction->opcode != OP_DCL || output->file != REG_OUTPUT)
            continue;
        const source_position at = operand_position(instruction, output);
        if (instruction->declaration.usage == D3DSH_USAGE_POSITION && !instruction->declaration.usage_index)
            expect_written(checker, at, *output, MASK_ALL);
        else if ((*unset_of(checker, output) & output->mask) == output->mask)
            report_warning(checker->diagnostics, at, "the output %s%s is never written", operand_name(checker, output),
                           output->mask == MASK_ALL ? "" : mask_name(checker, output->mask));
    }
}

static inline bool is_written_undeclared(const struct checker *checker, int32_t reg)
{
    return (checker->declared.masks[REG_OUTPUT][reg] == 0) & ((checker->unset[REG_OUTPUT][reg] & MASK_ALL) != MASK_ALL);
}

static void check_numbered_outputs(struct checker *checker, bool sound)
{
    uint8_t unwritten = 0;
    uint8_t undeclared = 0;
    for (int32_t reg = 0; reg < MAX_OUTPUTS; reg++) {
        unwritten |= (uint8_t)(checker->declared.masks[REG_OUTPUT][reg] & checker->unset[REG_OUTPUT][reg]);
        undeclared |= is_written_undeclared(checker, reg);
    }
    for (int32_t reg = 0; undeclared && reg < MAX_OUTPUTS; reg++) {
        if (is_written_undeclared(checker, reg))
            report_undeclared_output(checker, reg);
    }
    if (!sound || undeclared)
        return;
    if (!(checker->declared.semantics[1][D3DSH_USAGE_POSITION] & 1))
        doubt(checker)(checker->diagnostics, checker->program->version_position,
                       "the position is never written; declare it, as in dcl_position o0");
    if (unwritten && !checker->indexes_outputs)
        report_unwritten_outputs(checker);
}

static void check_color_output(struct checker *checker, source_position at)
{
    if (checker->unset[REG_TARGET][0] != LANE_SET_ALL)
        return;
    if (checker->version.model == MODEL_3_0) /* Direct3D 9 lets this pass */
        report_warning(checker->diagnostics, at, "the output oC0 is never written");
    else
        expect_written(checker, at, (struct operand){.file = REG_TARGET}, MASK_ALL);
}

void check_outputs(struct checker *checker, bool sound)
{
    const source_position at = checker->program->version_position;
    const bool vertex = checker->version.stage == D3DSH_STAGE_VERTEX;
    if (vertex && checker->version.model == MODEL_3_0)
        check_numbered_outputs(checker, sound);
    else if (!sound)
        return;
    else if (vertex)
        expect_written(checker, at, (struct operand){.file = REG_RASTER_OUT, .index = RASTER_POSITION}, MASK_ALL);
    else if (is_ps_1_x(checker->version))
        expect_written(checker, at, (struct operand){.file = REG_TEMP}, MASK_ALL);
    else
        check_color_output(checker, at);
}
