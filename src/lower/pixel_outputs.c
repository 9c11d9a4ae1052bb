#include "lower/pixel_outputs.h"

#include "lower/pixel_inputs.h"
#include "lower/ports.h"
#include "lower/registers.h"
#include "lower/state.h"

#define LOG2_E 1.44269504F

static void discard_if_clipped(struct lowering *lowering)
{
    struct ir_module *ir = &lowering->ir;
    const uint32_t planes = clips_by_discard(lowering) ? possible_clip_planes(lowering) : 0;
    for (uint32_t group = 0; planes >> 4 * group; group++) {
        const uint32_t mask = planes >> 4 * group & MASK_ALL;
        if (!mask)
            continue;
        const ir_value distances =
            ir_masked(add_varying(lowering, IR_INPUT, (struct port){.role = PORT_CLIP, .reg = group}), mask);
        const ir_value outside = ir_compare(ir, IR_LESS, distances, ir_float(ir, 0, ir_lanes(distances)));
        ir_control(ir, IR_DISCARD_IF, ir_any(ir, outside));
    }
}

static ir_value named_float(struct ir_module *ir, const char *name, ir_value value)
{
    const ir_value variable = ir_variable(ir, ir_named(name), ir_float(ir, 0, 1));
    ir_store(ir, variable, value);
    return variable;
}

static ir_value table_fog(struct lowering *lowering)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value window = frag_coord(lowering);
    const ir_value w = ir_div(ir, ir_float(ir, 1, 1), ir_lane(window, LANE_W));
    const ir_value distance = ir_select(ir, mode_is(lowering, D3DSH_MODE_W_FOG, 0), ir_lane(window, LANE_Z), w);
    const ir_value range = state_value(lowering, D3DSH_FIELD_FOG_RANGE, 0);
    const ir_value end = ir_lane(range, LANE_Y);

    const ir_value remaining = ir_sub(ir, end, distance);
    const ir_value linear = ir_div(ir, remaining, ir_sub(ir, end, ir_lane(range, LANE_X)));
    const ir_value depth = ir_mul(ir, distance, ir_lane(range, LANE_Z), false);
    const ir_value square = ir_mul(ir, depth, depth, false);
    const ir_value thickness = ir_select(ir, mode_is(lowering, D3DSH_MODE_FOG, D3DSH_FOG_EXP2), square, depth);
    const ir_value exponential = ir_unary(ir, IR_EXP2, ir_mul(ir, thickness, ir_float(ir, -LOG2_E, 1), false));
    return ir_select(ir, mode_is(lowering, D3DSH_MODE_FOG, D3DSH_FOG_LINEAR), linear, exponential);
}

static void apply_fog(struct lowering *lowering, ir_value color)
{
    struct ir_module *ir = &lowering->ir;
    ir_value factor = table_fog(lowering);
    if (may_need_vertex_fog(lowering)) {
        const struct port port = {.contents = holding(SEMANTIC(FOG, 0), MASK_X), .reg = D3DSH_NONE};
        const ir_value from_vertices = ir_lane(add_varying(lowering, IR_INPUT, port), LANE_X);
        factor = ir_select(ir, mode_is(lowering, D3DSH_MODE_FOG, D3DSH_FOG_VERTEX), from_vertices, factor);
    }
    factor = named_float(ir, "fog_factor", ir_saturate(ir, factor));

    const ir_value rgb = ir_first_lanes(color, 3);
    const ir_value fog = ir_first_lanes(state_value(lowering, D3DSH_FIELD_FOG_COLOR, 0), 3);
    const ir_value kept = ir_mul(ir, ir_sub(ir, rgb, fog), ir_splat(factor, 0, 3), lowering->zero_wins);
    const ir_value fogged = ir_add(ir, kept, fog);
    ir_store(ir, rgb, ir_select(ir, mode_is(lowering, D3DSH_MODE_FOG, D3DSH_FOG_OFF), rgb, fogged));
}

/* Alpha is rounded to the eight bits that the reference has. */
static void test_alpha(struct lowering *lowering, ir_value color)
{
    static const uint8_t failures[] = {
        [D3DSH_ALPHA_LESS] = IR_GREATER_EQUAL, [D3DSH_ALPHA_EQUAL] = IR_NOT_EQUAL,
        [D3DSH_ALPHA_LESS_EQUAL] = IR_GREATER, [D3DSH_ALPHA_GREATER] = IR_LESS_EQUAL,
        [D3DSH_ALPHA_NOT_EQUAL] = IR_EQUAL,    [D3DSH_ALPHA_GREATER_EQUAL] = IR_LESS,
    };
    struct ir_module *ir = &lowering->ir;
    const ir_value unit = ir_saturate(ir, ir_lane(color, LANE_W));
    const ir_value alpha =
        named_float(ir, "alpha", ir_unary(ir, IR_ROUND_EVEN, ir_mul(ir, unit, ir_float(ir, 255, 1), false)));
    const ir_value reference = ir_lane(state_value(lowering, D3DSH_FIELD_ALPHA_REFERENCE, 0), LANE_X);
    ir_value fails = mode_is(lowering, D3DSH_MODE_ALPHA_TEST, D3DSH_ALPHA_NEVER);
    for (uint32_t test = D3DSH_ALPHA_LESS; test <= D3DSH_ALPHA_GREATER_EQUAL; test++) {
        const ir_value applies = mode_is(lowering, D3DSH_MODE_ALPHA_TEST, test);
        fails = ir_or(ir, fails, ir_and(ir, applies, ir_compare(ir, (enum ir_op)failures[test], alpha, reference)));
    }
    ir_control(ir, IR_DISCARD_IF, fails);
}

static void export_color(struct lowering *lowering, uint32_t target, ir_value color)
{
    static const char names[MAX_TARGETS][12] = {"out_color0", "out_color1", "out_color2", "out_color3"};
    const uint32_t written = is_ps_1(lowering) ? MASK_ALL : lowering->written[REG_TARGET][target];
    const struct port port = {.contents = holding(SEMANTIC(COLOR, target), written), .reg = target};
    ir_export(&lowering->ir, add_port(lowering, IR_OUTPUT, port, names[target], target), color);
}

static void export_depth(struct lowering *lowering)
{
    const struct port port = {.contents = holding(SEMANTIC(DEPTH, 0), MASK_X),
                              .reg = is_ps_1(lowering) ? D3DSH_NONE : 0};
    const ir_value output = add_builtin_output(lowering, IR_BUILTIN_FRAG_DEPTH, port);
    ir_export(&lowering->ir, output, ir_saturate(&lowering->ir, register_value(lowering, REG_DEPTH, 0)));
}

void finish_pixel_shader(struct lowering *lowering)
{
    const ir_value color = register_value(lowering, is_ps_1(lowering) ? REG_TEMP : REG_TARGET, 0);
    if (lowering->killed)
        ir_control(&lowering->ir, IR_DISCARD_IF, lowering->killed);
    discard_if_clipped(lowering);
    if (lowering->model < MODEL_3_0 && mode_may_be_on(lowering, D3DSH_MODE_FOG))
        apply_fog(lowering, color);

    export_color(lowering, 0, color);
    for (uint32_t target = 1; target < MAX_TARGETS; target++) {
        if (lowering->written[REG_TARGET][target])
            export_color(lowering, target, register_value(lowering, REG_TARGET, target));
    }
    if (lowering->written[REG_DEPTH][0])
        export_depth(lowering);
    /* Last, since ANGLE drops what follows a certain discard, and then refuses a shader that writes no colour. */
    if (mode_may_be_on(lowering, D3DSH_MODE_ALPHA_TEST))
        test_alpha(lowering, color);
}
