#include "lower/lower.h"

#include <stddef.h>

#include "ir/prune.h"
#include "lower/constants.h"
#include "lower/declarations.h"
#include "lower/instructions.h"
#include "lower/pixel_outputs.h"
#include "lower/ports.h"
#include "lower/reflect.h"
#include "lower/resources.h"
#include "lower/samplers.h"
#include "lower/vertex_inputs.h"
#include "lower/vertex_outputs.h"

/* Enough for the IR and the code made from it. */
enum { BYTES_PER_INSTRUCTION = 320, FIRST_CLEARED_REGISTERS = USUAL_REGISTERS - USUAL_CONSTS + 32 };

/* With room for as many as most shaders have. */
static void start_lists(struct lowering *lowering)
{
    enum { USUAL_COUNT = 12 };
    struct arena *arena = lowering->ir.arena;
    struct port *ports = ARENA_ARRAY(arena, struct port, 2 * USUAL_COUNT);
    lowering->input_ports = (struct port_list){ports, 0, USUAL_COUNT};
    lowering->output_ports = (struct port_list){ports + USUAL_COUNT, 0, USUAL_COUNT};
    lowering->definitions = ARENA_ARRAY(arena, d3dsh_definition, USUAL_COUNT);
    lowering->definition_capacity = USUAL_COUNT;
}

static struct lowering *start(const struct program *program, const d3dsh_options *options,
                              struct diagnostics *diagnostics)
{
    arena_expect(diagnostics->arena, (size_t)program->count * BYTES_PER_INSTRUCTION);
    struct lowering *lowering = ARENA_ARRAY(diagnostics->arena, struct lowering, 1);
    /* ir_init clears what comes before this range. The slots past it are for the higher constants, which few use. */
    const size_t cleared = offsetof(struct lowering, usual_registers) + FIRST_CLEARED_REGISTERS * sizeof(ir_value);
    memset((char *)lowering + offsetof(struct lowering, program), 0, cleared - offsetof(struct lowering, program));
    lowering->cleared_registers = FIRST_CLEARED_REGISTERS;
    lowering->program = program;
    lowering->options = options;
    lowering->target = target_find(options->target);
    lowering->diagnostics = diagnostics;
    lowering->model = program->version.model;
    lowering->is_pixel = program->version.stage == D3DSH_STAGE_PIXEL;
    lowering->zero_wins = options->float_mode == D3DSH_FLOAT_STRICT;
    ir_init(&lowering->ir, diagnostics->arena, program->version.stage, program->count);
    lowering->ir.shows_names =
        lowering->target->language == LANGUAGE_GLSL || has_flag(lowering, D3DSH_DEBUG_NAMES | D3DSH_DUMP_IR);
    lowering->ir.lanes_are_colors = is_ps_1(lowering);
    lowering->ir.preserves_inf_nan = has_flag(lowering, D3DSH_PRESERVE_INF_NAN);
    describe_fields(lowering);
    start_lists(lowering);
    return lowering;
}

/* `pixel` is the finished other half, if this is the vertex shader of a pair. */
static void build(struct lowering *lowering, const struct lowering *pixel)
{
    read_declarations(lowering);
    lower_main(lowering);
    if (lowering->is_pixel)
        finish_pixel_shader(lowering);
    else
        finish_vertex_shader(lowering, pixel);
    finish_constants(lowering);

    ir_prune(&lowering->ir);
    bind_resources(lowering);
    if (!lowering->is_pixel && is_for_host(lowering))
        check_vertex_inputs(lowering);
    check_varyings(lowering);
    if (lowering->ir.shows_names)
        label_constants(lowering);
}

struct lowered lower_shader(const struct program *program, const d3dsh_options *options,
                            struct diagnostics *diagnostics)
{
    struct lowering *lowering = start(program, options, diagnostics);
    build(lowering, NULL);
    check_bindings(&lowering, 1);
    return (struct lowered){&lowering->ir, reflect(lowering)};
}

/* The pixel shader goes first, since what it reads decides what the vertex shader writes. */
void lower_pair(const struct program *const programs[2], const d3dsh_options *options,
                struct diagnostics *const diagnostics[2], struct lowered results[2])
{
    struct lowering *pair[2];
    for (uint32_t stage = 0; stage < 2; stage++) {
        pair[stage] = start(programs[stage], options, diagnostics[stage]);
        pair[stage]->in_pair = true;
    }
    build(pair[D3DSH_STAGE_PIXEL], NULL);
    number_varyings(pair[D3DSH_STAGE_PIXEL]);
    build(pair[D3DSH_STAGE_VERTEX], pair[D3DSH_STAGE_PIXEL]);
    check_bindings(pair, 2);
    for (uint32_t stage = 0; stage < 2; stage++)
        results[stage] = (struct lowered){&pair[stage]->ir, reflect(pair[stage])};
}

/* Lowering for bytecode asks nothing of a host, so a shader is not refused for what a later state can mend. Projected
 * volumes read every channel of a coordinate, so nothing is pruned that another kind of texture would need. */
const d3dsh_reflection *lower_description(const struct program *program, const d3dsh_options *options,
                                          struct arena *arena)
{
    d3dsh_options widest = {.target = D3DSH_TARGET_BYTECODE,
                            .float_mode = D3DSH_FLOAT_IEEE,
                            .vertex_inputs = options->vertex_inputs,
                            .vertex_input_count = options->vertex_input_count,
                            .projected = (1U << MAX_TEXTURES) - 1};
    for (uint32_t i = 0; i < D3DSH_PIXEL_SAMPLERS; i++)
        widest.pixel_samplers[i] = widest.vertex_samplers[i % D3DSH_VERTEX_SAMPLERS] = D3DSH_SAMPLER_VOLUME;
    struct diagnostics unheard;
    diagnostics_init(&unheard, arena, NULL, D3DSH_NO_WARNINGS);
    struct lowering *lowering = start(program, &widest, &unheard);
    build(lowering, NULL);
    for (uint32_t i = 0; i < MAX_SAMPLERS; i++)
        lowering->ir.samplers[i].type = declared_sampler_type(lowering, i);
    return reflect(lowering);
}
