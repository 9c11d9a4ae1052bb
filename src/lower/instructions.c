#include "lower/instructions.h"

#include "lower/arithmetic.h"
#include "lower/flow.h"
#include "lower/operands.h"
#include "lower/stage_textures.h"
#include "lower/textures.h"

/* How many sources an instruction reads in its destination's channels. The others read their own, as do
 * add and mad their last. */
static const uint8_t channelwise_sources[OPCODE_COUNT] = {
    [OP_MOV] = 1, [OP_MOVA] = 1, [OP_TEXCRD] = 1, [OP_ABS] = 1, [OP_FRC] = 1, [OP_SGN] = 1,
    [OP_NRM] = 1, [OP_ADD] = 1,  [OP_SUB] = 2,    [OP_MUL] = 2, [OP_MIN] = 2, [OP_MAX] = 2,
    [OP_SLT] = 2, [OP_SGE] = 2,  [OP_MAD] = 2,    [OP_LRP] = 3, [OP_CND] = 3, [OP_CMP] = 3,
};

static void lower_routine(struct lowering *lowering, uint32_t first);

static void lower_call(struct lowering *lowering, const struct instruction *instruction)
{
    const uint32_t origin = lowering->ir.origin;
    lowering->call_depth++;
    lower_routine(lowering, called_routine(lowering, instruction));
    lowering->call_depth--;
    lowering->ir.origin = origin;
}

/* Compilers subtract by adding a negated source, which then needs no node. */
static ALWAYS_INLINE ir_value add_source(struct lowering *lowering, const struct instruction *instruction,
                                         ir_value value, uint32_t index)
{
    const struct operand *source = &instruction->sources[index];
    const uint32_t mask = instruction->destination.mask;
    if (UNLIKELY(!is_direct_or_negated(source)))
        return ir_add(&lowering->ir, value, read_unusual_source(lowering, instruction, source, mask));
    const ir_value term = read_register(lowering, source, mask);
    return source->modifier ? ir_sub(&lowering->ir, value, term) : ir_add(&lowering->ir, value, term);
}

/* Does all that the instruction does, except to write its destination. */
/* NOLINTNEXTLINE(readability-function-size): it has a case for each opcode. */
static ALWAYS_INLINE struct result evaluate(struct lowering *lowering, const struct instruction *instruction)
{
    struct ir_module *ir = &lowering->ir;
    const uint32_t count = channelwise_sources[instruction->opcode];
    const uint32_t mask = instruction->destination.mask;
    const ir_value a = count > 0 ? read_source(lowering, instruction, 0, mask) : IR_NONE;
    const ir_value b = count > 1 ? read_source(lowering, instruction, 1, mask) : IR_NONE;
    const ir_value c = count > 2 ? read_source(lowering, instruction, 2, mask) : IR_NONE;

    switch ((enum opcode)instruction->opcode) {
    case OP_MOV:
    case OP_MOVA:
    case OP_TEXCRD:
        return by_channel(instruction, a);
    case OP_ABS:
        return by_channel(instruction, ir_abs(ir, a));
    case OP_FRC:
        return by_channel(instruction, ir_unary(ir, IR_FRACT, a));
    case OP_SGN:
        return by_channel(instruction, lower_sgn(ir, a));
    case OP_NRM:
        return by_channel(instruction, lower_nrm(lowering, instruction, a));
    case OP_ADD:
        return by_channel(instruction, add_source(lowering, instruction, a, 1));
    case OP_SUB:
        return by_channel(instruction, ir_sub(ir, a, b));
    case OP_MUL:
        return by_channel(instruction, multiply(lowering, a, b));
    case OP_MIN:
        return by_channel(instruction, ir_min(ir, a, b));
    case OP_MAX:
        return by_channel(instruction, ir_max(ir, a, b));
    case OP_SLT:
        return by_channel(instruction, ir_to_float(ir, ir_compare(ir, IR_LESS, a, b)));
    case OP_SGE:
        return by_channel(instruction, ir_to_float(ir, ir_compare(ir, IR_GREATER_EQUAL, a, b)));
    case OP_SETP:
        return by_channel(instruction, compare_sources(lowering, instruction, mask));
    case OP_MAD:
        return by_channel(instruction, add_source(lowering, instruction, multiply(lowering, a, b), 2));
    case OP_LRP:
        return by_channel(instruction, lower_lrp(lowering, a, b, c));
    case OP_CND:
        return by_channel(instruction, lower_cnd(ir, a, b, c));
    case OP_CMP:
        return by_channel(instruction, lower_cmp(ir, a, b, c));

    case OP_DP3:
        return replicated(instruction, dot_of_sources(lowering, instruction, MASK_XYZ));
    case OP_DP4:
        return replicated(instruction, dot_of_sources(lowering, instruction, MASK_ALL));
    case OP_DP2ADD:
        return lower_dp2add(lowering, instruction);
    case OP_RCP:
        return lower_rcp(lowering, instruction);
    case OP_RSQ:
        return lower_rsq(lowering, instruction);
    case OP_EXP:
        return lower_exp(lowering, instruction);
    case OP_EXPP:
        return lower_expp(lowering, instruction);
    case OP_LOG:
    case OP_LOGP:
        return lower_log(lowering, instruction);
    case OP_POW:
        return lower_pow(lowering, instruction);
    case OP_LIT:
        return lower_lit(lowering, instruction);
    case OP_DST:
        return lower_dst(lowering, instruction);
    case OP_CRS:
        return lower_crs(lowering, instruction);
    case OP_SINCOS:
    case OP_SINCOS_2:
        return lower_sincos(lowering, instruction);
    case OP_M4X4:
        return lower_matrix(lowering, instruction, 4, 4);
    case OP_M4X3:
        return lower_matrix(lowering, instruction, 4, 3);
    case OP_M3X4:
        return lower_matrix(lowering, instruction, 3, 4);
    case OP_M3X3:
        return lower_matrix(lowering, instruction, 3, 3);
    case OP_M3X2:
        return lower_matrix(lowering, instruction, 3, 2);

    case OP_TEXLD:
    case OP_TEXLDP:
    case OP_TEXLDB:
    case OP_TEXLDL:
    case OP_TEXLDD:
        return lower_texld(lowering, instruction);
    case OP_DSX:
    case OP_DSY:
        return lower_derivative(lowering, instruction);
    case OP_TEXKILL:
        return lower_texkill(lowering, instruction);

    case OP_TEX:
        return lower_tex(lowering, instruction);
    case OP_TEXLD_1_4:
    case OP_TEXREG2RGB:
        return lower_texreg2rgb(lowering, instruction);
    case OP_TEXREG2AR:
        return lower_texreg2(lowering, instruction, LANE_W, LANE_X);
    case OP_TEXREG2GB:
        return lower_texreg2(lowering, instruction, LANE_Y, LANE_Z);
    case OP_TEXCOORD:
        return lower_texcoord(lowering, instruction);
    case OP_BEM:
        return lower_bem(lowering, instruction);
    case OP_TEXBEM:
    case OP_TEXBEML:
        return lower_texbem(lowering, instruction);
    case OP_TEXM3X2PAD:
    case OP_TEXM3X3PAD:
        return lower_matrix_pad(lowering, instruction);
    case OP_TEXDP3:
        return lower_texdp3(lowering, instruction);
    case OP_TEXDP3TEX:
        return lower_texdp3tex(lowering, instruction);
    case OP_TEXM3X2TEX:
        return lower_texm3x2tex(lowering, instruction);
    case OP_TEXM3X3:
        return lower_texm3x3(lowering, instruction);
    case OP_TEXM3X3TEX:
        return lower_texm3x3tex(lowering, instruction);
    case OP_TEXM3X3SPEC:
    case OP_TEXM3X3VSPEC:
        return lower_texm3x3spec(lowering, instruction);
    case OP_TEXM3X2DEPTH:
        return lower_texm3x2depth(lowering, instruction);
    case OP_TEXDEPTH:
        return lower_texdepth(lowering, instruction);

    case OP_IF:
        open_if(lowering, instruction, 0);
        break;
    case OP_IF_COMP:
        open_block(lowering, IR_IF, compare_sources(lowering, instruction, MASK_X), true);
        break;
    case OP_ELSE:
        ir_control(ir, IR_ELSE, IR_NONE);
        break;
    case OP_ENDIF:
        close_block(lowering, IR_END_IF);
        break;
    case OP_REP:
        open_rep(lowering, instruction);
        break;
    case OP_LOOP:
        open_loop(lowering, instruction);
        break;
    case OP_ENDREP:
    case OP_ENDLOOP:
        close_block(lowering, IR_END_REPEAT);
        break;
    case OP_BREAK:
        ir_control(ir, IR_BREAK_IF, ir_bool(ir, true));
        break;
    case OP_BREAK_COMP:
        ir_control(ir, IR_BREAK_IF, compare_sources(lowering, instruction, MASK_X));
        break;
    case OP_BREAKP:
        ir_control(ir, IR_BREAK_IF, read_condition(lowering, instruction, 0));
        break;
    case OP_CALL:
        lower_call(lowering, instruction);
        break;
    case OP_CALLNZ:
        open_if(lowering, instruction, 1);
        lower_call(lowering, instruction);
        close_block(lowering, IR_END_IF);
        break;

    case OP_DCL: /* read_declarations has dealt with these four */
    case OP_DEF:
    case OP_DEFI:
    case OP_DEFB:
    case OP_RET: /* these two end the routine */
    case OP_LABEL:
    case OP_NOP:
    case OP_PHASE:
    case OPCODE_COUNT:
        break;
    }
    return no_result();
}

/* Both co-issued instructions read their sources before either writes. */
static NEVER_INLINE void write_coissued(struct lowering *lowering, const struct instruction *second,
                                        struct result early, struct result late)
{
    struct ir_module *ir = &lowering->ir;
    const struct instruction *first = second - 1;
    const struct operand *destination = &first->destination;
    const ir_value overwritten =
        register_value(lowering, (enum register_file)destination->file, (uint32_t)destination->index);
    const uint32_t origin = ir->origin - 1;
    if (!early.mask || !late.mask || !ir_reads(ir, late.value, ir_masked(overwritten, early.mask))) {
        ir->origin = origin;
        write_any_result(lowering, first, early);
        ir->origin = origin + 1;
        write_any_result(lowering, second, late);
        return;
    }
    const ir_value held = ir_masked(scratch_variable(lowering), late.mask);
    ir_store(ir, held, late.value);
    ir->origin = origin;
    write_any_result(lowering, first, early);
    ir->origin = origin + 1;
    write_any_result(lowering, second, (struct result){held, late.mask});
}

/* Only ps_1_x co-issues, and it has no subroutines. */
static NEVER_INLINE void lower_ps_1(struct lowering *lowering)
{
    const struct instruction *instruction = lowering->program->instructions;
    const struct instruction *end = instruction + lowering->program->count;
    struct result waiting = no_result();
    for (lowering->ir.origin = 0; instruction != end; instruction++, lowering->ir.origin++) {
        const struct result result = evaluate(lowering, instruction);
        if (instruction + 1 != end && (instruction[1].flags & INSTRUCTION_COISSUE))
            waiting = result;
        else if (instruction->flags & INSTRUCTION_COISSUE)
            write_coissued(lowering, instruction, waiting, result);
        else if (result.mask)
            write_result(lowering, instruction, result);
    }
}

static void lower_routine(struct lowering *lowering, uint32_t first)
{
    const struct instruction *instruction = lowering->program->instructions + first;
    const struct instruction *end = lowering->program->instructions + lowering->program->count;
    lowering->ir.origin = first;
    for (; instruction != end; instruction++, lowering->ir.origin++) {
        const struct result result = evaluate(lowering, instruction);
        if (result.mask)
            write_result(lowering, instruction, result);
        else if (instruction->opcode == OP_RET || instruction->opcode == OP_LABEL)
            return;
    }
}

void lower_main(struct lowering *lowering)
{
    if (is_ps_1(lowering))
        lower_ps_1(lowering);
    else
        lower_routine(lowering, lowering->first_operation);
    lowering->ir.origin = IR_NO_ORIGIN;
}
