#include "lower/reflect.h"

#include "bytecode/preshader.h"
#include "lower/ports.h"
#include "lower/resources.h"
#include "lower/state.h"
#include "lower/vertex_outputs.h"

/* `channels` are those of the port that hold the semantic. */
static ALWAYS_INLINE void reflect_semantic(const struct lowering *lowering, const struct port *port, uint32_t channels,
                                           d3dsh_signature *signature)
{
    const struct ir_node *leaf = ir_node_of(&lowering->ir, port->leaf);
    const struct ir_symbol *symbol = ir_symbol_of(&lowering->ir, leaf);
    const uint32_t semantic = port->contents.semantics[lowest_bit(channels)];
    const uint32_t mask = channels & (port->contents.mask ? port->contents.mask : leaf->usage);
    *signature = (d3dsh_signature){symbol->name.stem,
                                   semantic_usage(semantic),
                                   semantic_index(semantic),
                                   port->reg,
                                   mask,
                                   symbol->location,
                                   channels == MASK_ALL ? 0 : lowest_bit(mask ? mask : channels),
                                   (d3dsh_input_format)port->format};
    if (!lowering->is_pixel && leaf->op == IR_OUTPUT) {
        const struct output_place place = find_output(lowering, semantic);
        signature->reg = place.mask ? place.index : D3DSH_NONE;
        signature->mask = place.mask;
    }
}

/* One entry for each semantic of the port. */
static NEVER_INLINE d3dsh_signature *reflect_packed(const struct lowering *lowering, const struct port *port,
                                                    d3dsh_signature *next)
{
    for (uint32_t left = MASK_ALL; left; next++) {
        const uint32_t channels = channels_of(&port->contents, port->contents.semantics[lowest_bit(left)]);
        reflect_semantic(lowering, port, channels, next);
        left &= ~channels;
    }
    return next;
}

static const d3dsh_signature *reflect_ports(const struct lowering *lowering, const struct port_list *ports,
                                            uint32_t *count)
{
    const size_t most = (size_t)ports->count * (lowering->in_pair ? 4 : 1);
    d3dsh_signature *signatures = ARENA_ARRAY(lowering->ir.arena, d3dsh_signature, most);
    d3dsh_signature *next = signatures;
    for (const struct port *port = ports->items, *end = port + ports->count; port != end; port++) {
        if (port->role != PORT_PLAIN || !port_is_used(lowering, port))
            continue;
        if (is_packed(&port->contents))
            next = reflect_packed(lowering, port, next);
        else
            reflect_semantic(lowering, port, MASK_ALL, next++);
    }
    *count = (uint32_t)(next - signatures);
    return signatures;
}

static void reflect_samplers(const struct ir_module *ir, d3dsh_reflection *reflection)
{
    d3dsh_sampler *samplers = ARENA_ARRAY(ir->arena, d3dsh_sampler, IR_MAX_SAMPLERS);
    for (uint32_t used = ir->used_samplers; used; used &= used - 1)
        samplers[reflection->sampler_count++] = ir->samplers[lowest_bit(used)];
    reflection->samplers = samplers;
}

/* The fields of a block are adjacent in the module's list. */
static void reflect_blocks(const struct ir_module *ir, d3dsh_reflection *reflection)
{
    d3dsh_block *blocks = ARENA_ARRAY(ir->arena, d3dsh_block, IR_MAX_BLOCKS);
    d3dsh_field *next = ARENA_ARRAY(ir->arena, d3dsh_field, FIELD_COUNT);
    for (uint32_t used = ir->used_fields; used; used &= used - 1) {
        const uint32_t kind = lowest_bit(used);
        const struct ir_field *field = &ir->fields[kind];
        const struct ir_block *block = &ir->blocks[field->block];
        const uint32_t per_vector = kind == D3DSH_FIELD_BOOLEANS ? 4 : 1;
        if (field->offset == 0)
            blocks[reflection->block_count++] = (d3dsh_block){
                block->name, (d3dsh_block_kind)field->block, block->set, block->binding, block->size, next, 0};
        *next++ = (d3dsh_field){field->name, (d3dsh_field_kind)kind, field->offset, field->count * per_vector,
                                IR_VECTOR_BYTES / per_vector};
        blocks[reflection->block_count - 1].field_count++;
    }
    reflection->blocks = blocks;
}

static uint32_t traits_of(const struct lowering *lowering)
{
    const struct ir_module *ir = &lowering->ir;
    const bool clips = !lowering->is_pixel && possible_clip_planes(lowering) && !clips_by_discard(lowering);
    return (ir->discards ? D3DSH_TRAIT_DISCARDS : 0U) | (ir->table.used ? D3DSH_TRAIT_INDEXES_CONSTANTS : 0U) |
           (lowering->written[REG_DEPTH][0] ? D3DSH_TRAIT_WRITES_DEPTH : 0U) |
           (clips ? D3DSH_TRAIT_CLIP_DISTANCE : 0U) |
           (lowering->program->needs_preshader ? D3DSH_TRAIT_NEEDS_PRESHADER : 0U);
}

static uint32_t specialized_modes(const struct lowering *lowering)
{
    uint32_t modes = 0;
    for (uint32_t asked = lowering->options->specialize; asked; asked &= asked - 1) {
        const uint32_t mode = lowest_bit(asked);
        if (lowering->modes[mode] && ir_node_of(&lowering->ir, lowering->modes[mode])->usage)
            modes |= 1U << mode;
    }
    return modes;
}

const d3dsh_reflection *reflect(const struct lowering *lowering)
{
    const struct program *program = lowering->program;
    d3dsh_reflection *reflection = ARENA_ARRAY(lowering->ir.arena, d3dsh_reflection, 1);
    *reflection = (d3dsh_reflection){
        .stage = program->version.stage,
        .major = program->version.major,
        .minor = program->version.minor,
        .traits = traits_of(lowering),
        .version = version_name(program->version),
        .specialized = specialized_modes(lowering),
        .instruction_count = program->count,
        .constants = program->constants,
        .constant_count = program->constant_count,
        .definitions = lowering->definitions,
        .definition_count = lowering->definition_count,
    };
    if (program->preshader) {
        reflection->preshader_inputs = program->preshader->inputs;
        reflection->preshader_input_count = program->preshader->input_count;
        reflection->preshader_outputs = program->preshader->outputs;
        reflection->preshader_output_count = program->preshader->output_count;
    }
    reflection->inputs = reflect_ports(lowering, &lowering->input_ports, &reflection->input_count);
    reflection->outputs = reflect_ports(lowering, &lowering->output_ports, &reflection->output_count);
    reflect_samplers(&lowering->ir, reflection);
    reflect_blocks(&lowering->ir, reflection);
    return reflection;
}
