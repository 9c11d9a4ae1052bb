#include "lower/samplers.h"

#include "lower/state.h"

enum { SWIZZLE_ZXYW = 0xD2 };

/* The texture that is bound decides, if the options tell of it; a depth texture is always 2D. */
const d3dsh_sampler *describe_sampler(struct lowering *lowering, uint32_t index)
{
    assert(index < (lowering->is_pixel ? D3DSH_PIXEL_SAMPLERS : D3DSH_VERTEX_SAMPLERS));
    const d3dsh_options *options = lowering->options;
    const uint32_t depth_samplers = lowering->is_pixel ? options->pixel_depth_samplers & ~options->pixel_fetch4_samplers
                                                       : options->vertex_depth_samplers;
    d3dsh_sampler *sampler = &lowering->ir.samplers[index];
    sampler->reg = index;
    sampler->type = lowering->is_pixel ? options->pixel_samplers[index] : options->vertex_samplers[index];
    sampler->compares = sampler->type != D3DSH_SAMPLER_UNBOUND && (depth_samplers >> index & 1);
    if (sampler->type == D3DSH_SAMPLER_AS_DECLARED)
        sampler->type = declared_sampler_type(lowering, index);
    if (sampler->compares)
        sampler->type = D3DSH_SAMPLER_2D;
    return sampler;
}

static bool is_among(const struct lowering *lowering, const d3dsh_sampler *sampler, uint32_t pixel_samplers)
{
    return lowering->is_pixel && (pixel_samplers >> sampler->reg & 1);
}

/* FETCH4 gives the texel at the coordinate in w, and its neighbours to the right in x, below in y and across in z.
 * Gathering at the corner that the four share leaves the driver nothing to round. */
static ir_value fetch_four(struct ir_module *ir, const d3dsh_sampler *sampler, ir_value coordinate)
{
    const ir_value size = ir_to_float(ir, ir_texture_size(ir, sampler->reg, ir_int(ir, 0)));
    const ir_value texel =
        ir_unary(ir, IR_FLOOR, ir_mul(ir, ir_narrow(ir, ir_first_lanes(coordinate, 2)), size, false));
    const ir_value corner = ir_div(ir, ir_add(ir, texel, ir_float(ir, 1, 2)), size);
    return ir_picked(ir_sample(ir, IR_GATHER, sampler->reg, corner, IR_NONE, IR_NONE), SWIZZLE_ZXYW);
}

/* A bias of n levels is a gradient 2^n times as steep. */
static struct look_up biased(struct lowering *lowering, const d3dsh_sampler *sampler, struct look_up look_up)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value bias = ir_lane(state_value(lowering, D3DSH_FIELD_LOD_BIAS, sampler->reg), LANE_X);
    if (look_up.op == IR_SAMPLE)
        return (struct look_up){IR_SAMPLE_BIAS, look_up.coordinate, bias, IR_NONE};
    if (look_up.op != IR_SAMPLE_GRADIENT)
        return (struct look_up){look_up.op, look_up.coordinate, ir_add(ir, look_up.second, bias), IR_NONE};
    const ir_value scale = ir_splat(ir_unary(ir, IR_EXP2, bias), 0, ir_lanes(look_up.second));
    look_up.second = ir_mul(ir, look_up.second, scale, false);
    look_up.third = ir_mul(ir, look_up.third, scale, false);
    return look_up;
}

static ir_value on_major_axis(struct ir_module *ir, ir_value vector, ir_value x_is_major, ir_value y_beats_z)
{
    const ir_value y_or_z = ir_select(ir, y_beats_z, ir_lane(vector, LANE_Y), ir_lane(vector, LANE_Z));
    return ir_splat(ir_select(ir, x_is_major, ir_lane(vector, LANE_X), y_or_z), 0, 3);
}

/* The same look-up, with its direction and gradients on the face of the unit cube. SwiftShader does not project
 * gradients, and scales them by another pixel's direction. */
static struct look_up on_cube_face(struct ir_module *ir, struct look_up look_up)
{
    const ir_value direction = ir_narrow(ir, ir_first_lanes(look_up.coordinate, 3));
    ir_value sizes[3];
    for (uint32_t lane = 0; lane < 3; lane++)
        sizes[lane] = ir_abs(ir, ir_narrow(ir, ir_lane(direction, lane)));
    const ir_value y_beats_z = ir_compare(ir, IR_LESS, sizes[LANE_Z], sizes[LANE_Y]);
    const ir_value x_is_major = ir_and(ir, ir_compare(ir, IR_LESS, sizes[LANE_Y], sizes[LANE_X]),
                                       ir_compare(ir, IR_LESS, sizes[LANE_Z], sizes[LANE_X]));
    const ir_value major = on_major_axis(ir, direction, x_is_major, y_beats_z);
    const ir_value major_size = ir_abs(ir, major);
    const ir_value slopes = ir_div(ir, direction, major);
    ir_value *const gradients[2] = {&look_up.second, &look_up.third};
    for (uint32_t i = 0; i < 2; i++) {
        const ir_value outward = ir_mul(ir, slopes, on_major_axis(ir, *gradients[i], x_is_major, y_beats_z), false);
        *gradients[i] = ir_div(ir, ir_sub(ir, *gradients[i], outward), major_size);
    }
    look_up.coordinate = ir_div(ir, direction, major_size);
    return look_up;
}

/* Direct3D 9's depth formats are fixed point, so the reference is clamped, whatever format the host has in their
 * place. */
static ir_value with_depth_reference(struct lowering *lowering, const d3dsh_sampler *sampler, ir_value coordinate)
{
    struct ir_module *ir = &lowering->ir;
    const uint32_t bits = lowering->is_pixel ? lowering->options->pixel_depth_bits[sampler->reg] : 0;
    const ir_value uv = ir_narrow(ir, ir_first_lanes(coordinate, 2));
    ir_value reference = ir_narrow(ir, ir_lane(coordinate, LANE_Z));
    if (bits)
        reference = ir_div(ir, reference, ir_float(ir, bits == 16 ? 65535.0F : 16777215.0F, 1));
    return ir_compose(ir, (const ir_value[3]){uv, ir_lane(uv, LANE_Y), ir_saturate(ir, reference)}, 3);
}

ir_value read_texel(struct lowering *lowering, const d3dsh_sampler *sampler, struct look_up look_up)
{
    struct ir_module *ir = &lowering->ir;
    if (sampler->type == D3DSH_SAMPLER_UNBOUND)
        return ir_vector(ir, 0, 0, 0, 1);
    if (is_among(lowering, sampler, lowering->options->pixel_fetch4_samplers) && sampler->type == D3DSH_SAMPLER_2D)
        return fetch_four(ir, sampler, look_up.coordinate);
    if (is_among(lowering, sampler, lowering->options->pixel_biased_samplers))
        look_up = biased(lowering, sampler, look_up);
    if (look_up.op == IR_SAMPLE_GRADIENT && sampler->type == D3DSH_SAMPLER_CUBE)
        look_up = on_cube_face(ir, look_up);
    const ir_value coordinate = sampler->compares
                                    ? with_depth_reference(lowering, sampler, look_up.coordinate)
                                    : ir_narrow(ir, ir_first_lanes(look_up.coordinate, ir_sampler_dimensions(sampler)));
    const ir_value texel = ir_sample(ir, look_up.op, sampler->reg, coordinate, look_up.second, look_up.third);
    /* A comparison's one result fills all four channels. */
    return sampler->compares ? ir_splat(texel, 0, 4) : texel;
}

ir_value sample_texture(struct lowering *lowering, uint32_t sampler, ir_value coordinate)
{
    const struct look_up look_up = {.op = IR_SAMPLE, .coordinate = coordinate};
    return read_texel(lowering, describe_sampler(lowering, sampler), look_up);
}
