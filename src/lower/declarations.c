#include "lower/declarations.h"

#include "lower/constants.h"

static uint32_t declared_semantic(const struct instruction *dcl)
{
    const struct declaration *declaration = &dcl->declaration;
    const uint32_t index = (uint32_t)dcl->destination.index;
    if (declaration->has_usage)
        return (uint32_t)declaration->usage << 4 | declaration->usage_index;
    return dcl->destination.file == REG_TEXTURE ? SEMANTIC(TEXCOORD, index) : SEMANTIC(COLOR, index);
}

static void declare(struct lowering *lowering, struct declared *declared, const struct instruction *dcl)
{
    const uint32_t channels = declared->mask ? dcl->destination.mask : MASK_ALL;
    const uint8_t semantic = (uint8_t)declared_semantic(dcl);
    if (channels == MASK_ALL)
        memset(declared->semantics, semantic, sizeof declared->semantics);
    for (uint32_t left = channels == MASK_ALL ? 0 : channels; left; left &= left - 1)
        declared->semantics[lowest_bit(left)] = semantic;
    declared->mask |= dcl->destination.mask;
    if (dcl->destination.file == REG_OUTPUT) {
        include_semantic(&lowering->declared_outputs, semantic);
        lowering->output_of_semantic[semantic] = (uint8_t)dcl->destination.index;
    }
}

static struct declared *find_declared(struct lowering *lowering, const struct operand *operand)
{
    if (operand->file == REG_INPUT)
        return &lowering->inputs[operand->index];
    if (operand->file == REG_TEXTURE)
        return &lowering->coordinates[operand->index];
    return operand->file == REG_OUTPUT ? &lowering->outputs[operand->index] : NULL;
}

static void ask_for_centroid(struct lowering *lowering, const struct operand *operand)
{
    struct declared *declared = operand->relative ? NULL : find_declared(lowering, operand);
    if (declared && lowering->is_pixel)
        declared->centroid = true;
}

static void read_dcl(struct lowering *lowering, const struct instruction *dcl)
{
    struct declared *declared = find_declared(lowering, &dcl->destination);
    if (declared)
        declare(lowering, declared, dcl);
    else if (dcl->destination.file == REG_SAMPLER)
        lowering->sampler_types[dcl->destination.index] = dcl->declaration.sampler_type;
    if (dcl->flags & INSTRUCTION_CENTROID)
        ask_for_centroid(lowering, &dcl->destination);
}

static bool is_texld(enum opcode opcode)
{
    return opcode == OP_TEXLD || opcode == OP_TEXLDB || opcode == OP_TEXLDD || opcode == OP_TEXLDL ||
           opcode == OP_TEXLDP;
}

void read_declarations(struct lowering *lowering)
{
    const struct instruction *instruction = lowering->program->instructions;
    for (uint32_t i = 0; i < lowering->program->declarations_end; i++, instruction++) {
        if (instruction->opcode == OP_DCL) {
            read_dcl(lowering, instruction);
        } else if (opcode_table[instruction->opcode].shape == SHAPE_DEFINITION) {
            define_constant(lowering, instruction);
        } else {
            if ((instruction->flags & INSTRUCTION_CENTROID) && is_texld((enum opcode)instruction->opcode))
                ask_for_centroid(lowering, &instruction->sources[0]);
            continue;
        }
        lowering->first_operation += lowering->first_operation == i;
    }
}
