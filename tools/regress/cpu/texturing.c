/* The parts of the instructions that sample, look at neighbouring pixels, or address textures in ps_1_x. */
#include "cpu/texturing.h"

#include <math.h>

/* Beyond this, the reference leaves texldb undefined. */
static const float LARGEST_BIAS = 16;

static uint32_t stage_of(const struct site *site)
{
    return (uint32_t)site->instruction->destination.index;
}

struct vec4 site_derivative(const struct site *site, const struct vec4 values[THREADS], enum neighbour neighbour)
{
    struct machine *machine = site->machine;
    struct vec4 change = block_change(&machine->alu, values, site->thread, neighbour);
    if (machine->active != ALL_THREADS && site->instruction->sources[0].file == REG_TEMP) {
        for (uint32_t channel = X; channel < CHANNELS; channel++)
            change.at[channel] = jitter_unspecified(&machine->alu.jitter, change.at[channel]);
    }
    return change;
}

static float level_of(const struct site *site, const struct sampler *sampler, const struct vec4 coordinates[THREADS])
{
    struct jitter *jitter = &site->machine->alu.jitter;
    enum opcode opcode = site->instruction->opcode;
    struct vec4 coordinate = coordinates[site->thread];
    if (!sampler_needs_level(sampler))
        return 0;
    if (opcode == OP_TEXLDL)
        return coordinate.at[W];
    if (opcode == OP_TEXLDD) {
        struct vec4 across = site_source(site, 2);
        return sampler_level(sampler, coordinate, across, site_source(site, 3), jitter);
    }
    struct vec4 block[THREADS];
    sampler_prepare_block(sampler, coordinates, site->thread, jitter, block);
    struct vec4 across = site_derivative(site, block, NEIGHBOUR_ACROSS);
    struct vec4 down = site_derivative(site, block, NEIGHBOUR_DOWN);
    float level = sampler_level(sampler, coordinate, across, down, jitter);
    if (opcode != OP_TEXLDB)
        return level;
    return jitter_varies_unspecified(jitter) && !(fabsf(coordinate.at[W]) <= LARGEST_BIAS) ? NAN
                                                                                           : level + coordinate.at[W];
}

static struct vec4 apply_luminance(const struct site *site, struct vec4 texel)
{
    struct alu *alu = &site->machine->alu;
    const float *luminance = site->machine->state->bump_luminance[stage_of(site)];
    float factor = alu_add(alu, alu_multiply(alu, site_source(site, 0).at[Z], luminance[0]), luminance[1]);
    return alu_product(alu, texel, vec4_splat(factor));
}

struct vec4 site_sample(const struct site *site, const struct vec4 coordinates[THREADS])
{
    struct machine *machine = site->machine;
    struct operand name = {.index = (int16_t)stage_of(site), .swizzle = SWIZZLE_IDENTITY};
    if (!is_legacy_pixel(machine->shader))
        name = site->instruction->sources[1];
    const struct sampler *sampler = &machine->stage->samplers[name.index];
    float level = level_of(site, sampler, coordinates);
    /* Derivatives are not promised where pixels branch apart, so a driver may skip a sample that only helpers take. */
    if (jitter_is_harsh(&machine->alu.jitter) && !(machine->active & ~machine->helpers))
        level = NAN;
    struct vec4 texel = sampler_read(sampler, coordinates[site->thread], level, &machine->alu.jitter);
    return site->instruction->opcode == OP_TEXBEML ? apply_luminance(site, texel) : vec4_swizzle(&texel, name.swizzle);
}

void kill_if_negative(const struct site *site)
{
    struct thread *thread = site_thread(site);
    struct operand tested = site->instruction->destination;
    uint32_t channels = site->machine->active >> site->thread & 1 ? site_channels(site) : 0;
    if (is_legacy_pixel(site->machine->shader))
        channels &= ~(1U << W);
    tested.swizzle = SWIZZLE_IDENTITY;
    tested.modifier = MOD_NONE;
    struct vec4 value = tested.file == REG_TEXTURE ? thread->coordinates[tested.index] : site_operand(site, &tested, 0);
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        thread->is_killed |=
            channels >> channel & 1 && alu_compare(&site->machine->alu, COMPARE_LT, value.at[channel], 0);
}

struct vec4 stage_coordinate(const struct site *site)
{
    struct vec4 coordinate = site_thread(site)->coordinates[stage_of(site)];
    bool is_projected = site->machine->state->projected >> stage_of(site) & 1;
    return is_projected ? alu_project(&site->machine->alu, coordinate) : coordinate;
}

struct vec4 stage_coordinate_as_color(const struct site *site)
{
    struct vec4 color = vec4_saturate(site_thread(site)->coordinates[stage_of(site)]);
    color.at[W] = 1;
    return color;
}

struct vec4 perturb(const struct site *site, struct vec4 coordinate, struct vec4 bump)
{
    return bump_coordinate(&site->machine->alu, coordinate, bump, site->machine->state->bump_matrix[stage_of(site)]);
}

float product_of_row(const struct site *site, struct vec4 vector)
{
    return alu_dot(&site->machine->alu, site_thread(site)->coordinates[stage_of(site)], vector, 3);
}

/* The pads leave the latest row's product in y, and the one before it in x. */
struct vec4 product_of_two_rows(const struct site *site, struct vec4 vector)
{
    return vec4_make(site_thread(site)->rows.at[Y], product_of_row(site, vector), 0, 0);
}

struct vec4 product_of_three_rows(const struct site *site, struct vec4 vector)
{
    struct vec4 rows = site_thread(site)->rows;
    return vec4_make(rows.at[X], rows.at[Y], product_of_row(site, vector), 1);
}

struct vec4 eye_of_three_rows(const struct site *site)
{
    const struct vec4 *rows = &site_thread(site)->coordinates[stage_of(site) - 2];
    return vec4_make(rows[0].at[W], rows[1].at[W], rows[2].at[W], 0);
}

struct vec4 mirrored(struct alu *alu, struct vec4 eye, struct vec4 normal)
{
    float along = alu_dot(alu, normal, eye, 3);
    float scale = 2 * alu_divide(alu, along, alu_dot(alu, normal, normal, 3));
    if (!isfinite(scale))
        scale = jitter_unspecified(&alu->jitter, scale);
    return alu_difference(alu, alu_product(alu, vec4_splat(scale), normal), eye);
}

void set_depth(const struct site *site, struct vec4 ratio)
{
    site_thread(site)->depth.at[X] = ratio.at[Y] == 0 ? 1 : alu_divide(&site->machine->alu, ratio.at[X], ratio.at[Y]);
}
