/* A sum may be spread over many instructions, and a driver may add its terms in any order. */
#include "cpu/lineage.h"

#include <math.h>

/* NULL for a register that cannot be both written and read. */
static struct lineage *lineages_of(const struct site *site, const struct operand *operand)
{
    if (operand->file != REG_TEMP && operand->file != REG_TEXTURE)
        return NULL;
    return site->machine->lineages[site->thread][(operand->file == REG_TEMP ? 0 : MAX_TEMPS) + operand->index];
}

/* Of one lane of a source, after its swizzle. */
static struct lineage site_lineage(const struct site *site, const struct operand *source, uint32_t lane)
{
    const struct lineage *lineages = lineages_of(site, source);
    struct lineage lineage = lineages ? lineages[swizzle_channel(source->swizzle, lane)] : (struct lineage){0};
    if (site->machine->shader->program.version.stage == D3DSH_STAGE_PIXEL)
        lineage.is_interpolated |= source->file == REG_INPUT || source->file == REG_TEXTURE;
    if (source->modifier != MOD_NONE && source->modifier != MOD_NEGATE)
        return (struct lineage){.is_unspecified = lineage.is_unspecified};
    return lineage;
}

void site_vary_unspecified(const struct site *site, const struct operand *source, struct vec4 *value)
{
    struct jitter *jitter = &site->machine->alu.jitter;
    if (!jitter_follows_lineage(jitter) && jitter->stand_in == 0)
        return;
    for (uint32_t lane = X; lane < CHANNELS; lane++) {
        if (site_lineage(site, source, lane).is_unspecified)
            value->at[lane] = jitter_unspecified(jitter, 0);
    }
}

void site_keep_lineages(const struct site *site, const struct lineage lineages[CHANNELS], uint32_t channels)
{
    struct lineage *kept = lineages_of(site, &site->instruction->destination);
    channels &= site_channels(site);
    for (uint32_t channel = X; kept && channel < CHANNELS; channel++) {
        if (channels >> channel & 1)
            kept[channel] = lineages[channel];
    }
}

/* The terms of a sum that are not zero. */
struct terms {
    uint32_t count; /* an earlier sum counts as two */
    float largest;
    bool is_interpolated;
};

static void add_term(struct terms *terms, float term, uint32_t count)
{
    if (fabsf(term) > 0) {
        terms->count += count;
        terms->largest = fmaxf(terms->largest, fabsf(term));
    }
}

static void add_source(struct terms *terms, const struct site *site, uint32_t index, uint32_t lane)
{
    struct lineage lineage = site_lineage(site, &site->instruction->sources[index], lane);
    terms->is_interpolated |= lineage.is_interpolated;
    if (lineage.largest_term > 0)
        add_term(terms, lineage.largest_term, 2);
    else
        add_term(terms, site_source(site, index).at[lane], 1);
}

/* Of the first two sources. */
static void add_product(struct terms *terms, const struct site *site, uint32_t row, uint32_t lane)
{
    const struct operand *sources = site->instruction->sources;
    terms->is_interpolated |= site_lineage(site, &sources[0], lane).is_interpolated;
    terms->is_interpolated |= site_lineage(site, &sources[1], lane).is_interpolated;
    add_term(terms, site_source(site, 0).at[lane] * site_operand(site, &sources[1], row).at[lane], 1);
}

/* None for an instruction that is neither a sum nor a product. */
static struct terms terms_of(const struct site *site, uint32_t channel)
{
    static const uint8_t dot_lanes[OPCODE_COUNT] = {[OP_DP2ADD] = 2, [OP_DP3] = 3,  [OP_DP4] = 4,  [OP_M3X2] = 3,
                                                    [OP_M3X3] = 3,   [OP_M3X4] = 3, [OP_M4X3] = 4, [OP_M4X4] = 4};
    enum opcode opcode = site->instruction->opcode;
    struct terms terms = {0};
    for (uint32_t lane = X; lane < dot_lanes[opcode]; lane++)
        add_product(&terms, site, matrix_rows(opcode) > 1 ? channel : 0, lane);
    if (opcode == OP_MUL || opcode == OP_MAD)
        add_product(&terms, site, 0, channel);
    if (opcode == OP_MOV || opcode == OP_ADD || opcode == OP_SUB)
        add_source(&terms, site, 0, channel);
    if (opcode == OP_ADD || opcode == OP_SUB)
        add_source(&terms, site, 1, channel);
    if (opcode == OP_MAD || opcode == OP_DP2ADD)
        add_source(&terms, site, 2, opcode == OP_MAD ? channel : W);
    return terms;
}

struct lineage rearrange(const struct site *site, uint32_t channel, float *result)
{
    struct alu *alu = &site->machine->alu;
    struct terms terms = terms_of(site, channel);
    if (terms.count > 2)
        *result = jitter_regroup(&alu->jitter, *result, terms.largest);
    /* OpenGL links the stages, and may move such arithmetic to the vertices. Interpolation makes NaN of infinity. */
    if (alu->plays_opengl && terms.is_interpolated && isinf(*result) &&
        jitter_takes(&alu->jitter, LIBERTY_TO_INTERPOLATE))
        *result = NAN;
    if (site->instruction->shift || site->instruction->flags & INSTRUCTION_SATURATE)
        return (struct lineage){0};
    return (struct lineage){terms.count > 1 ? terms.largest : 0, .is_interpolated = terms.is_interpolated};
}
