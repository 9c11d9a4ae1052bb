#include "lower/operands.h"

#include "lower/constants.h"

/* ---- Sources ----------------------------------------------------------------------------------------------- */

static ir_value address_register(struct lowering *lowering, const struct operand *operand)
{
    if (operand->relative == RELATIVE_LOOP)
        return lowering->counter;
    return ir_lane(register_value(lowering, REG_ADDRESS, 0), operand->relative - (uint32_t)RELATIVE_A0_X);
}

ir_value addresses(struct lowering *lowering, const struct operand *operand, uint32_t index)
{
    const ir_value address = address_register(lowering, operand);
    return ir_compare(&lowering->ir, IR_EQUAL, address, ir_int(&lowering->ir, (int32_t)index - operand->index));
}

/* There are few inputs, so choosing among them needs no array, and no index can leave one. */
static ir_value index_inputs(struct lowering *lowering, const struct operand *source)
{
    ir_value chosen = ir_float(&lowering->ir, 0, 4);
    for (uint32_t index = 0; index < MAX_INPUTS; index++) {
        if (lowering->inputs[index].mask) {
            const ir_value input = register_value(lowering, REG_INPUT, index);
            chosen = ir_select(&lowering->ir, addresses(lowering, source, index), input, chosen);
        }
    }
    return chosen;
}

/* All lanes of the register, in order. */
static ir_value whole_register(struct lowering *lowering, const struct instruction *instruction,
                               const struct operand *source)
{
    if (!source->relative)
        return register_value(lowering, (enum register_file)source->file, (uint32_t)source->index);
    if (source->file == REG_INPUT)
        return index_inputs(lowering, source);
    ir_value index = address_register(lowering, source);
    if (source->index)
        index = ir_add(&lowering->ir, index, ir_int(&lowering->ir, source->index));
    return index_constants(lowering, instruction, index, source->index);
}

/* _dz and _dw. A zero divisor gives 1. */
static ir_value project(struct ir_module *ir, ir_value vector, uint32_t divisor_lane)
{
    const ir_value divisor = ir_splat(vector, divisor_lane, 2);
    const ir_value by_zero = ir_compare(ir, IR_EQUAL, ir_lane(divisor, 0), ir_float(ir, 0, 1));
    const ir_value one = ir_float(ir, 1, 2);
    const ir_value xy = ir_select(ir, by_zero, one, ir_div(ir, ir_first_lanes(vector, 2), divisor));
    const ir_value parts[4] = {xy, ir_lane(xy, LANE_Y), ir_lane(vector, LANE_Z), ir_lane(vector, LANE_W)};
    return ir_compose(ir, parts, 4);
}

static ir_value doubled(struct ir_module *ir, ir_value value)
{
    return ir_mul(ir, value, ir_float(ir, 2, ir_lanes(value)), false);
}

static ir_value less(struct ir_module *ir, ir_value value, float amount)
{
    return ir_sub(ir, value, ir_float(ir, amount, ir_lanes(value)));
}

static ir_value modify(struct ir_module *ir, enum source_modifier modifier, ir_value value)
{
    switch (modifier) {
    case MOD_NEGATE:
        return ir_negate(ir, value);
    case MOD_BIAS:
        return less(ir, value, 0.5F);
    case MOD_BX2:
        return less(ir, doubled(ir, value), 1);
    case MOD_X2:
        return doubled(ir, value);
    case MOD_ABS:
        return ir_abs(ir, value);
    case MOD_BIAS_NEGATE:
        return ir_negate(ir, modify(ir, MOD_BIAS, value));
    case MOD_BX2_NEGATE:
        return ir_negate(ir, modify(ir, MOD_BX2, value));
    case MOD_X2_NEGATE:
        return ir_negate(ir, modify(ir, MOD_X2, value));
    case MOD_ABS_NEGATE:
        return ir_negate(ir, modify(ir, MOD_ABS, value));
    case MOD_COMPLEMENT:
        return ir_sub(ir, ir_float(ir, 1, ir_lanes(value)), value);
    case MOD_NOT:
        return ir_not(ir, value);
    case MOD_NONE:
    case MOD_DZ: /* these two need all lanes: see project */
    case MOD_DW:
    case SOURCE_MODIFIER_COUNT:
        break;
    }
    return value;
}

static NEVER_INLINE ir_value read_any_source(struct lowering *lowering, const struct instruction *instruction,
                                             const struct operand *source, uint32_t mask)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value vector = ir_reswizzled(whole_register(lowering, instruction, source), source->swizzle, MASK_ALL);
    if (source->modifier == MOD_DZ || source->modifier == MOD_DW)
        return ir_narrow(ir, ir_masked(project(ir, vector, source->modifier == MOD_DZ ? LANE_Z : LANE_W), mask));
    const ir_value value = ir_masked(vector, mask);
    return ir_widened(modify(ir, (enum source_modifier)source->modifier, ir_without_copies(value)), value);
}

/* Takes a short way for a minus sign. */
NEVER_INLINE ir_value read_unusual_source(struct lowering *lowering, const struct instruction *instruction,
                                          const struct operand *source, uint32_t mask)
{
    if (UNLIKELY(!is_direct_or_negated(source)))
        return read_any_source(lowering, instruction, source, mask);
    const ir_value value = read_register(lowering, source, mask);
    return ir_widened(ir_negate(&lowering->ir, ir_without_copies(value)), value);
}

/* ---- Destinations ------------------------------------------------------------------------------------------ */

static ir_value shift_and_saturate(struct ir_module *ir, const struct instruction *instruction, ir_value given)
{
    static const float scales[] = {0.125F, 0.25F, 0.5F, 1, 2, 4, 8};
    ir_value value = ir_without_copies(given);
    if (instruction->shift)
        value = ir_mul(ir, value, ir_float(ir, scales[instruction->shift + 3], ir_lanes(value)), false);
    if (instruction->flags & INSTRUCTION_SATURATE)
        value = ir_saturate(ir, value);
    return ir_widened(value, given);
}

/* IR_SELECT takes only floats, so a0 and p0 are converted to floats and back. */
static NEVER_INLINE ir_value select_any_kind(struct ir_module *ir, ir_value condition, ir_value if_true,
                                             ir_value if_false)
{
    const enum ir_kind kind = (enum ir_kind)ir_node_of(ir, if_true)->kind;
    if (kind == IR_FLOAT)
        return ir_select(ir, condition, if_true, if_false);
    const ir_value new_floats = ir_to_float(ir, if_true);
    const ir_value chosen = ir_select(ir, condition, new_floats, ir_to_float(ir, if_false));
    if (kind == IR_INT)
        return ir_to_int(ir, chosen);
    return ir_compare(ir, IR_NOT_EQUAL, chosen, ir_float(ir, 0, ir_lanes(chosen)));
}

static ALWAYS_INLINE void write_register(struct lowering *lowering, const struct instruction *instruction,
                                         uint32_t index, struct result result)
{
    struct ir_module *ir = &lowering->ir;
    const enum register_file file = (enum register_file)instruction->destination.file;
    const ir_value whole = register_value(lowering, file, index);
    assert(file == REG_TEMP || index < MAX_OUTPUTS);
    ir_value target = ir_store_target(whole, result.mask);
    if (ir_lanes(whole) == 1) {
        target = whole;
        result = (struct result){ir_narrow(ir, ir_lane(result.value, 0)), 1U << lowest_bit(result.mask)};
    }
    if (instruction->flags & INSTRUCTION_PREDICATED)
        result.value = select_any_kind(ir, read_predicate(lowering, instruction, result.mask), result.value, target);
    if (file != REG_TEMP)
        lowering->written[file][index] |= (uint8_t)ir_source_mask(target);
    ir_store(ir, target, result.value);
}

static NEVER_INLINE void write_indexed_output(struct lowering *lowering, const struct instruction *instruction,
                                              struct result result)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value held = ir_masked(scratch_variable(lowering), result.mask);
    ir_store(ir, held, result.value);
    for (uint32_t index = 0; index < MAX_OUTPUTS; index++) {
        if (!lowering->outputs[index].mask)
            continue;
        const ir_value old = ir_masked(register_value(lowering, REG_OUTPUT, index), result.mask);
        result.value = ir_select(ir, addresses(lowering, &instruction->destination, index), held, old);
        write_register(lowering, instruction, index, result);
    }
}

static NEVER_INLINE void write_changed_result(struct lowering *lowering, const struct instruction *instruction,
                                              struct result result)
{
    struct ir_module *ir = &lowering->ir;
    const struct operand *destination = &instruction->destination;
    if (instruction->shift || (instruction->flags & INSTRUCTION_SATURATE && destination->file != REG_PREDICATE))
        result.value = shift_and_saturate(ir, instruction, result.value);
    /* mova rounds to nearest, but the mov of vs_1_1 rounds down. */
    if (destination->file == REG_ADDRESS)
        result.value =
            ir_to_int(ir, ir_unary(ir, instruction->opcode == OP_MOVA ? IR_ROUND_EVEN : IR_FLOOR, result.value));
    if (destination->relative)
        write_indexed_output(lowering, instruction, result);
    else
        write_register(lowering, instruction, (uint32_t)destination->index, result);
}

/* Takes a short way for a result that goes as it is to an output of four floats. */
void write_any_result(struct lowering *lowering, const struct instruction *instruction, struct result result)
{
    enum { PLAIN_OUTPUTS = 1 << REG_OUTPUT | 1 << REG_COORD_OUT | 1 << REG_COLOR_OUT | 1 << REG_TARGET };
    const struct operand *destination = &instruction->destination;
    if (!result.mask)
        return;
    if (changes_result(instruction) || destination->relative || !(PLAIN_OUTPUTS >> destination->file & 1)) {
        write_changed_result(lowering, instruction, result);
        return;
    }
    lowering->written[destination->file][destination->index] |= (uint8_t)result.mask;
    const ir_value whole =
        register_value(lowering, (enum register_file)destination->file, (uint32_t)destination->index);
    ir_store_masked(&lowering->ir, whole, result.mask, result.value);
}
