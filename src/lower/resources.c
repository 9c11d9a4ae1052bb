#include "lower/resources.h"

enum { GUARANTEED_BLOCK_BYTES = 16384, MOST_BINDINGS = 2 * (2 * IR_MAX_SAMPLERS + IR_MAX_BLOCKS) };

/* OpenGL links the two stages into one program, so their names must differ. */
void describe_fields(struct lowering *lowering)
{
    static const struct ir_field fields[FIELD_COUNT] = {
        {"vs_c", .block = D3DSH_BLOCK_FLOATS, .is_array = true},
        {"vs_i", .block = D3DSH_BLOCK_INTEGERS, .is_array = true, .kind = IR_INT},
        {"vs_b", .block = D3DSH_BLOCK_INTEGERS, .is_array = true, .kind = IR_INT},
        {"half_pixel", .block = D3DSH_BLOCK_STATE},
        {"clip_planes", .block = D3DSH_BLOCK_STATE, .is_array = true},
        {"point_size", .block = D3DSH_BLOCK_STATE},
        {"target_height", .block = D3DSH_BLOCK_STATE},
        {"alpha_reference", .block = D3DSH_BLOCK_STATE},
        {"fog_color", .block = D3DSH_BLOCK_STATE},
        {"fog_range", .block = D3DSH_BLOCK_STATE},
        {"bump_matrix", .block = D3DSH_BLOCK_STATE, .is_array = true},
        {"bump_luminance", .block = D3DSH_BLOCK_STATE, .is_array = true},
        {"lod_bias", .block = D3DSH_BLOCK_STATE, .is_array = true},
    };
    static_assert(sizeof fields == sizeof lowering->ir.fields, "the IR has a field for each kind");
    memcpy(lowering->ir.fields, fields, sizeof fields);
    if (lowering->is_pixel) {
        lowering->ir.fields[D3DSH_FIELD_FLOATS].name = "ps_c";
        lowering->ir.fields[D3DSH_FIELD_INTEGERS].name = "ps_i";
        lowering->ir.fields[D3DSH_FIELD_BOOLEANS].name = "ps_b";
    }
}

static d3dsh_bindings bindings_of(const struct lowering *lowering)
{
    static const d3dsh_bindings in_sets[2] = {{0, 0, 1, 0}, {2, 0, 3, 0}};
    static const d3dsh_bindings in_units[2] = {{0, D3DSH_PIXEL_SAMPLERS, 0, 0}, {0, 0, 0, IR_MAX_BLOCKS}};
    const d3dsh_bindings *given =
        lowering->is_pixel ? lowering->options->pixel_bindings : lowering->options->vertex_bindings;
    if (lowering->target->has_descriptor_sets)
        return given ? *given : in_sets[lowering->is_pixel];
    return given ? (d3dsh_bindings){0, given->sampler_base, 0, given->uniform_base} : in_units[lowering->is_pixel];
}

static void number_blocks(struct lowering *lowering, const d3dsh_bindings *bindings)
{
    static const char names[2][IR_MAX_BLOCKS][12] = {{"vs_floats", "vs_integers", "vs_state"},
                                                     {"ps_floats", "ps_integers", "ps_state"}};
    struct ir_module *ir = &lowering->ir;
    for (uint32_t used = ir->used_fields; used; used &= used - 1) {
        struct ir_field *field = &ir->fields[lowest_bit(used)];
        field->offset = ir->blocks[field->block].size;
        ir->blocks[field->block].size += field->count * IR_VECTOR_BYTES;
    }
    uint32_t slot = 0;
    UNROLLED
    for (uint32_t kind = 0; kind < IR_MAX_BLOCKS; kind++) {
        struct ir_block *block = &ir->blocks[kind];
        if (!block->size)
            continue;
        block->name = names[lowering->is_pixel][kind];
        block->set = bindings->uniform_set;
        block->binding = bindings->uniform_base + (has_flag(lowering, D3DSH_DENSE_BINDINGS) ? slot++ : kind);
        if (block->size > GUARANTEED_BLOCK_BYTES && is_for_host(lowering))
            report_warning(lowering->diagnostics, NO_POSITION,
                           "the block %s has %u bytes, but a device need not take more than %d", block->name,
                           block->size, GUARANTEED_BLOCK_BYTES);
    }
}

static void number_samplers(struct lowering *lowering, const d3dsh_bindings *bindings)
{
    static const char names[2][IR_MAX_SAMPLERS][8] = {NUMBERED("vs_s"), NUMBERED("ps_s")};
    struct ir_module *ir = &lowering->ir;
    const bool dense = has_flag(lowering, D3DSH_DENSE_BINDINGS);
    uint32_t count = 0;
    for (uint32_t used = ir->used_samplers; used; used &= used - 1)
        count++;
    const uint32_t images = dense ? count : IR_MAX_SAMPLERS;
    uint32_t slot = 0;
    for (uint32_t used = ir->used_samplers; used; used &= used - 1, slot++) {
        d3dsh_sampler *sampler = &ir->samplers[lowest_bit(used)];
        sampler->name = names[lowering->is_pixel][sampler->reg];
        sampler->set = bindings->sampler_set;
        sampler->binding = bindings->sampler_base + (dense ? slot : sampler->reg);
        sampler->sampler_binding = sampler->binding + (has_flag(lowering, D3DSH_SEPARATE_SAMPLERS) ? images : 0);
    }
}

void bind_resources(struct lowering *lowering)
{
    const d3dsh_bindings bindings = bindings_of(lowering);
    number_blocks(lowering, &bindings);
    number_samplers(lowering, &bindings);
}

struct claims {
    struct claim {
        const char *name;
        uint32_t set;
        uint32_t binding;
    } items[MOST_BINDINGS];
    uint32_t count;
};

static void claim_binding(struct lowering *lowering, struct claims *claims, struct claim claim)
{
    for (uint32_t i = 0; i < claims->count; i++) {
        const struct claim *other = &claims->items[i];
        if (other->set == claim.set && other->binding == claim.binding)
            report_error(lowering->diagnostics, NO_POSITION,
                         "%s and %s would share binding %u; choose other sets or base bindings", other->name,
                         claim.name, claim.binding);
    }
    assert(claims->count < MOST_BINDINGS);
    claims->items[claims->count++] = claim;
}

static void claim_bindings(struct lowering *lowering, struct claims *claims)
{
    const struct ir_module *ir = &lowering->ir;
    for (uint32_t used = ir->used_samplers; used; used &= used - 1) {
        const d3dsh_sampler *sampler = &ir->samplers[lowest_bit(used)];
        claim_binding(lowering, claims, (struct claim){sampler->name, sampler->set, sampler->binding});
        if (sampler->sampler_binding != sampler->binding)
            claim_binding(lowering, claims, (struct claim){sampler->name, sampler->set, sampler->sampler_binding});
    }
    /* Without sets, blocks are numbered apart from texture units, which count as set 0. */
    const bool has_sets = lowering->target->has_descriptor_sets;
    for (const struct ir_block *block = ir->blocks; block < ir->blocks + IR_MAX_BLOCKS; block++) {
        if (block->size)
            claim_binding(lowering, claims, (struct claim){block->name, has_sets ? block->set : 1, block->binding});
    }
}

void check_bindings(struct lowering *const *lowerings, uint32_t count)
{
    struct claims claims;
    claims.count = 0;
    const d3dsh_options *options = lowerings[0]->options;
    if (!is_for_host(lowerings[0]) || (!options->vertex_bindings && !options->pixel_bindings))
        return;
    for (uint32_t i = 0; i < count; i++)
        claim_bindings(lowerings[i], &claims);
}
