#include "lower/registers.h"

#include "lower/constants.h"
#include "lower/pixel_inputs.h"
#include "lower/ports.h"
#include "lower/vertex_inputs.h"

ir_value default_channels(const uint8_t semantics[4])
{
    uint32_t ones = MASK_W;
    UNROLLED
    for (uint32_t lane = 0; lane < LANE_W; lane++)
        ones |= (uint32_t)(semantics[lane] == SEMANTIC(COLOR, 0)) << lane;
    return ir_zeros_and_ones(ones);
}

static ir_value zeroed(struct lowering *lowering, struct ir_name name, uint32_t lanes)
{
    return ir_variable(&lowering->ir, name, ir_float(&lowering->ir, 0, lanes));
}

static ir_value output(struct lowering *lowering, struct ir_name name, uint32_t semantic)
{
    const struct declared contents = holding(semantic, MASK_ALL);
    return ir_variable(&lowering->ir, name, default_channels(contents.semantics));
}

static ir_value make_temp(struct lowering *lowering, uint32_t index)
{
    const char *given = is_generated(lowering) ? lowering->program->temp_names[index] : NULL;
    return zeroed(lowering, given ? ir_named(given) : ir_numbered("r", index), 4);
}

static NEVER_INLINE ir_value make_leaf(struct lowering *lowering, enum register_file file, uint32_t index)
{
    struct ir_module *ir = &lowering->ir;
    switch (file) {
    case REG_TEMP:
        return make_temp(lowering, index);
    case REG_INPUT:
        return ir_let(ir, ir_numbered("v", index),
                      lowering->is_pixel ? pixel_input(lowering, index) : vertex_input(lowering, index));
    case REG_TEXTURE:
        if (lowering->model <= MODEL_1_3)
            return ir_variable(ir, ir_numbered("t", index), coordinate_set(lowering, index));
        return coordinate_set(lowering, index);
    case REG_ADDRESS:
        return ir_variable(ir, ir_named("a0"), ir_splat(ir_int(ir, 0), 0, 4));
    case REG_PREDICATE:
        return ir_variable(ir, ir_named("p0"), ir_splat(ir_bool(ir, false), 0, 4));
    case REG_RASTER_OUT:
        if (index == RASTER_POSITION)
            return output(lowering, ir_named("oPos"), SEMANTIC(POSITION, 0));
        return zeroed(lowering, ir_named(index == RASTER_FOG ? "oFog" : "oPts"), 1);
    case REG_COLOR_OUT:
        return output(lowering, ir_numbered("oD", index), SEMANTIC(COLOR, index));
    case REG_COORD_OUT:
        return output(lowering, ir_numbered("oT", index), SEMANTIC(TEXCOORD, index));
    case REG_OUTPUT:
        return ir_variable(ir, ir_numbered("o", index), default_channels(lowering->outputs[index].semantics));
    case REG_TARGET:
        return zeroed(lowering, ir_numbered("oC", index), 4);
    case REG_DEPTH:
        return zeroed(lowering, ir_named("oDepth"), 1);
    case REG_MISC:
        if (index == MISC_POSITION)
            return ir_let(ir, ir_named("vPos"), pixel_position(lowering));
        return ir_let(ir, ir_named("vFace"), pixel_face(lowering));
    case REG_CONST:
        return make_float_constant(lowering, index);
    case REG_INTEGER:
        return make_integer_constant(lowering, index);
    case REG_BOOLEAN:
        return make_boolean_constant(lowering, index);
    case REG_SAMPLER:
    case REG_LOOP:
    case REG_LABEL:
    case REGISTER_FILE_COUNT:
        break;
    }
    UNREACHABLE("the checker lets no instruction read these as values");
}

/* Most are float constants and temporaries, which take a short way. */
NEVER_INLINE ir_value make_register(struct lowering *lowering, enum register_file file, uint32_t index)
{
    ir_value *slot = register_slot(lowering, file, index);
    if (*slot)
        return *slot;
    if (file == REG_CONST)
        return *slot = make_float_constant(lowering, index);
    return *slot = file == REG_TEMP ? make_temp(lowering, index) : make_leaf(lowering, file, index);
}

ir_value scratch_variable(struct lowering *lowering)
{
    if (!lowering->scratch)
        lowering->scratch = zeroed(lowering, ir_named("held"), 4);
    return lowering->scratch;
}
