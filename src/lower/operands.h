/* Reads sources and writes destinations: addressing, swizzles, modifiers, masks and predicates. */
#pragma once

#include "lower/registers.h"

/* A bool: whether a relative operand now stands for register `index` of its file. */
ir_value addresses(struct lowering *lowering, const struct operand *operand, uint32_t index);

/* For a source that has a modifier or an index. */
ir_value read_unusual_source(struct lowering *lowering, const struct instruction *instruction,
                             const struct operand *source, uint32_t mask);

static inline ir_value read_register(struct lowering *lowering, const struct operand *source, uint32_t mask)
{
    const ir_value whole = register_value(lowering, (enum register_file)source->file, (uint32_t)source->index);
    return ir_reswizzled(whole, source->swizzle, mask);
}

/* One lane for each channel of `mask`, of what the source's swizzle and modifier give. */
static inline ir_value read_operand(struct lowering *lowering, const struct instruction *instruction,
                                    const struct operand *source, uint32_t mask)
{
    if (UNLIKELY(operand_has(source, (struct operand){.modifier = UINT8_MAX, .relative = UINT8_MAX})))
        return read_unusual_source(lowering, instruction, source, mask);
    return read_register(lowering, source, mask);
}

static inline ir_value read_source(struct lowering *lowering, const struct instruction *instruction, uint32_t index,
                                   uint32_t mask)
{
    return read_operand(lowering, instruction, &instruction->sources[index], mask);
}

/* A bool for each channel of `mask`. */
static inline ir_value read_predicate(struct lowering *lowering, const struct instruction *instruction, uint32_t mask)
{
    return read_operand(lowering, instruction, &instruction->predicate, mask);
}

/* Not zero if the instruction has a shift, _sat or a predicate. */
static inline uint32_t changes_result(const struct instruction *instruction)
{
    return (instruction->flags & (INSTRUCTION_SATURATE | INSTRUCTION_PREDICATED)) | (uint8_t)instruction->shift;
}

/* Applies the shift, _sat and the predicate, in that order, and stores. */
void write_any_result(struct lowering *lowering, const struct instruction *instruction, struct result result);

/* The same for a result that has a mask, and faster where it goes to an r# as it is. */
static inline void write_result(struct lowering *lowering, const struct instruction *instruction, struct result result)
{
    const struct operand *destination = &instruction->destination;
    if (UNLIKELY(changes_result(instruction) | (destination->file ^ REG_TEMP))) {
        write_any_result(lowering, instruction, result);
        return;
    }
    const ir_value whole = register_value(lowering, REG_TEMP, (uint32_t)destination->index);
    ir_store_masked(&lowering->ir, whole, result.mask, result.value);
}
