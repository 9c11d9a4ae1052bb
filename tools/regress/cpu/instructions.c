/* What each instruction computes. All threads read their sources before any writes its result. */
#include <assert.h>
#include <float.h>
#include <math.h>

#include "common/alloc.h"
#include "cpu/lineage.h"
#include "cpu/texturing.h"

enum { MASK_XY = 0x3, MASK_XYZ = 0x7 };

/* What is still to be done with a value, once the neighbouring threads have theirs too. */
enum sequel { SEQUEL_NONE, SEQUEL_SAMPLE, SEQUEL_CHANGE_ACROSS, SEQUEL_CHANGE_DOWN };

struct yield {
    struct vec4 value;
    uint32_t channels; /* the others keep what they hold, whatever the write mask says */
    enum sequel sequel;
};

static const struct yield NOTHING = {.channels = 0};

static struct yield part(struct vec4 value, uint32_t channels)
{
    return (struct yield){value, channels, SEQUEL_NONE};
}

static struct yield whole(struct vec4 value)
{
    return part(value, MASK_ALL);
}

static struct yield scalar(float value)
{
    return whole(vec4_splat(value));
}

static struct yield sample_at(struct vec4 coordinate)
{
    return (struct yield){coordinate, MASK_ALL, SEQUEL_SAMPLE};
}

static struct yield transformed(const struct site *site, struct vec4 vector, uint32_t columns)
{
    uint32_t rows = matrix_rows(site->instruction->opcode);
    struct vec4 result = vec4_splat(0);
    for (uint32_t row = 0; row < rows; row++) {
        struct vec4 factors = site_operand(site, &site->instruction->sources[1], row);
        result.at[row] = alu_dot(&site->machine->alu, vector, factors, columns);
    }
    return part(result, (1U << rows) - 1);
}

/* A scalar instruction reads the last channel of its swizzle. */
/* NOLINTNEXTLINE(readability-function-size): one switch over all opcodes, so that the compiler finds a missing one */
static struct yield evaluate(const struct site *site)
{
    const struct instruction *instruction = site->instruction;
    struct alu *alu = &site->machine->alu;
    uint32_t source_count = opcode_table[instruction->opcode].source_count;
    struct vec4 a = source_count > 0 ? site_source(site, 0) : vec4_splat(0);
    struct vec4 b = source_count > 1 ? site_source(site, 1) : vec4_splat(0);
    struct vec4 c = source_count > 2 ? site_source(site, 2) : vec4_splat(0);

    switch ((enum opcode)instruction->opcode) {
    case OP_MOV:
    case OP_MOVA:
    case OP_TEXCRD:
        return whole(a);
    case OP_ADD:
        return whole(alu_sum(alu, a, b));
    case OP_SUB:
        return whole(alu_difference(alu, a, b));
    case OP_MUL:
        return whole(alu_product(alu, a, b));
    case OP_MAD:
        return whole(alu_sum(alu, alu_product(alu, a, b), c));
    case OP_LRP:
        return whole(alu_sum(alu, alu_product(alu, a, alu_difference(alu, b, c)), c));
    case OP_MIN:
        return whole(alu_extreme(alu, COMPARE_LT, a, b));
    case OP_MAX:
        return whole(alu_extreme(alu, COMPARE_GE, a, b));
    case OP_SLT:
        return whole(alu_test(alu, COMPARE_LT, a, b));
    case OP_SGE:
        return whole(alu_test(alu, COMPARE_GE, a, b));
    case OP_SETP:
        return whole(alu_test(alu, instruction->comparison, a, b));
    case OP_CND:
        return whole(alu_select(alu_test(alu, COMPARE_GT, a, vec4_splat(0.5F)), b, c));
    case OP_CMP:
        return whole(alu_select(alu_test(alu, COMPARE_GE, a, vec4_splat(0)), b, c));
    case OP_FRC:
        return whole(alu_fraction(alu, a));
    case OP_ABS:
        return whole(alu_magnitude(a));
    case OP_SGN:
        return whole(alu_sign(alu, a));

    case OP_RCP:
        return scalar(alu_reciprocal(alu, a.at[W]));
    case OP_RSQ:
        return scalar(alu_reciprocal_root(alu, a.at[W]));
    case OP_EXP:
        return scalar(alu_exponential(alu, a.at[W]));
    case OP_EXPP:
        if (site->machine->shader->program.version.model == MODEL_1_1)
            return whole(alu_exponential_in_parts(alu, a.at[W]));
        return scalar(alu_exponential(alu, a.at[W]));
    case OP_LOG:
    case OP_LOGP:
        return scalar(alu_logarithm(alu, a.at[W]));
    case OP_POW:
        return scalar(alu_power(alu, a.at[W], b.at[W]));
    case OP_SINCOS:
    case OP_SINCOS_2:
        return part(alu_cosine_and_sine(alu, a.at[W]), MASK_XY);

    case OP_DP2ADD:
        return scalar(alu_add(alu, alu_dot(alu, a, b, 2), c.at[W]));
    case OP_DP3:
        return scalar(alu_dot(alu, a, b, 3));
    case OP_DP4:
        return scalar(alu_dot(alu, a, b, 4));
    case OP_M3X2:
    case OP_M3X3:
    case OP_M3X4:
        return transformed(site, a, 3);
    case OP_M4X3:
    case OP_M4X4:
        return transformed(site, a, 4);
    case OP_CRS:
        return part(alu_cross(alu, a, b), MASK_XYZ);
    case OP_NRM:
        return whole(alu_normalize(alu, a));
    case OP_LIT:
        return whole(alu_lighting(alu, a));
    case OP_DST:
        return whole(vec4_make(1, alu_multiply(alu, a.at[Y], b.at[Y]), a.at[Z], b.at[W]));

    case OP_DSX:
        return (struct yield){a, MASK_ALL, SEQUEL_CHANGE_ACROSS};
    case OP_DSY:
        return (struct yield){a, MASK_ALL, SEQUEL_CHANGE_DOWN};
    case OP_TEXLD:
    case OP_TEXLD_1_4:
    case OP_TEXLDB:
    case OP_TEXLDD:
    case OP_TEXLDL:
    case OP_TEXREG2RGB:
        return sample_at(a);
    case OP_TEXLDP:
        return sample_at(alu_project(alu, a));
    case OP_TEXKILL:
        kill_if_negative(site);
        return NOTHING;

    case OP_TEX:
        return sample_at(stage_coordinate(site));
    case OP_TEXCOORD:
        return whole(stage_coordinate_as_color(site));
    case OP_TEXBEM:
    case OP_TEXBEML:
        return sample_at(perturb(site, stage_coordinate(site), a));
    case OP_BEM:
        return part(perturb(site, a, b), MASK_XY);
    case OP_TEXREG2AR:
        return sample_at(vec4_make(a.at[W], a.at[X], 0, 0));
    case OP_TEXREG2GB:
        return sample_at(vec4_make(a.at[Y], a.at[Z], 0, 0));
    case OP_TEXDP3:
        return scalar(product_of_row(site, a));
    case OP_TEXDP3TEX:
        return sample_at(vec4_make(product_of_row(site, a), 0, 0, 0));
    case OP_TEXM3X2PAD:
    case OP_TEXM3X3PAD:
        site_thread(site)->rows = product_of_two_rows(site, a);
        return NOTHING;
    case OP_TEXM3X2TEX:
        return sample_at(product_of_two_rows(site, a));
    case OP_TEXM3X3:
        return whole(product_of_three_rows(site, a));
    case OP_TEXM3X3TEX:
        return sample_at(product_of_three_rows(site, a));
    case OP_TEXM3X3SPEC:
        return sample_at(mirrored(alu, b, product_of_three_rows(site, a)));
    case OP_TEXM3X3VSPEC:
        return sample_at(mirrored(alu, eye_of_three_rows(site), product_of_three_rows(site, a)));
    case OP_TEXM3X2DEPTH:
        set_depth(site, product_of_two_rows(site, a));
        return NOTHING;
    case OP_TEXDEPTH:
        set_depth(site, site_thread(site)->temps[instruction->destination.index]);
        return NOTHING;

    case OP_NOP:
    case OP_PHASE:
    case OP_DCL:
    case OP_DEF:
    case OP_DEFI:
    case OP_DEFB:
    case OP_IF:
    case OP_IF_COMP:
    case OP_ELSE:
    case OP_ENDIF:
    case OP_LOOP:
    case OP_ENDLOOP:
    case OP_REP:
    case OP_ENDREP:
    case OP_BREAK:
    case OP_BREAK_COMP:
    case OP_BREAKP:
    case OP_CALL:
    case OP_CALLNZ:
    case OP_LABEL:
    case OP_RET:
    case OPCODE_COUNT:
        break;
    }
    assert(0 && "flow.c deals with the instructions that compute nothing");
    return NOTHING;
}

static struct vec4 conclude(const struct site *site, enum sequel sequel, const struct vec4 values[THREADS])
{
    switch (sequel) {
    case SEQUEL_SAMPLE:
        return site_sample(site, values);
    case SEQUEL_CHANGE_ACROSS:
        return site_derivative(site, values, NEIGHBOUR_ACROSS);
    case SEQUEL_CHANGE_DOWN:
        return site_derivative(site, values, NEIGHBOUR_DOWN);
    case SEQUEL_NONE:
        break;
    }
    return values[site->thread];
}

/* Threads that are not active are evaluated too, since the others' derivatives need their values. Returns the channels
 * that the results hold. */
static uint32_t compute_results(struct machine *machine, const struct instruction *instruction,
                                struct vec4 results[THREADS])
{
    struct site site = {machine, instruction, 0};
    struct yield yield = NOTHING;
    for (site.thread = 0; site.thread < THREADS; site.thread++) {
        seek_jitter(&site, 0);
        yield = evaluate(&site);
        results[site.thread] = yield.value;
    }
    if (yield.sequel != SEQUEL_NONE) {
        const struct vec4 values[THREADS] = {results[0], results[1], results[2], results[3]};
        for (site.thread = 0; site.thread < THREADS; site.thread++) {
            seek_jitter(&site, 1);
            results[site.thread] = conclude(&site, yield.sequel, values);
        }
    }
    return yield.channels;
}

/* Marks the results that change when only the unspecified values do. Trying random values is not enough: a long
 * shader may show a difference for just one of them, or for one pattern of many. */
static void find_unspecified(struct machine *machine, const struct instruction *instruction,
                             struct lineage lineages[THREADS][CHANNELS])
{
    static const float stand_ins[] = {0.3F, FLT_MAX, -FLT_MAX};
    const struct jitter jitter = machine->alu.jitter;
    struct vec4 results[LENGTH_OF(stand_ins)][THREADS];
    for (size_t i = 0; i < LENGTH_OF(stand_ins); i++) {
        machine->alu.jitter = (struct jitter){.stand_in = stand_ins[i]};
        compute_results(machine, instruction, results[i]);
        for (uint32_t thread = 0; thread < THREADS; thread++) {
            for (uint32_t channel = X; channel < CHANNELS; channel++) {
                float first = results[0][thread].at[channel];
                float other = results[i][thread].at[channel];
                lineages[thread][channel].is_unspecified |= first != other && !(isnan(first) && isnan(other));
            }
        }
    }
    machine->alu.jitter = jitter;
}

/* As compute_results, under a jitter that follows lineage. */
static uint32_t compute_with_lineages(struct machine *machine, const struct instruction *instruction,
                                      struct vec4 results[THREADS], struct lineage lineages[THREADS][CHANNELS])
{
    machine->alu.jitter.met_unspecified = false;
    uint32_t channels = compute_results(machine, instruction, results);
    for (struct site site = {machine, instruction, 0}; site.thread < THREADS; site.thread++) {
        seek_jitter(&site, 2);
        for (uint32_t channel = X; channel < CHANNELS; channel++) {
            lineages[site.thread][channel] = (channels & instruction->destination.mask) >> channel & 1
                                                 ? rearrange(&site, channel, &results[site.thread].at[channel])
                                                 : (struct lineage){0};
        }
    }
    if (channels && machine->alu.jitter.met_unspecified)
        find_unspecified(machine, instruction, lineages);
    return channels;
}

void machine_compute(struct machine *machine, const struct instruction *instructions, uint32_t count)
{
    struct vec4 results[2][THREADS];
    struct lineage lineages[2][THREADS][CHANNELS];
    uint32_t channels[2];
    const bool follows_lineage = jitter_follows_lineage(&machine->alu.jitter);
    assert(count <= 2);
    for (uint32_t i = 0; i < count; i++) {
        channels[i] = follows_lineage ? compute_with_lineages(machine, &instructions[i], results[i], lineages[i])
                                      : compute_results(machine, &instructions[i], results[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t thread = 0; thread < THREADS && channels[i]; thread++) {
            const struct site site = {machine, &instructions[i], thread};
            if (!(machine->active >> thread & 1))
                continue;
            if (follows_lineage)
                site_keep_lineages(&site, lineages[i][thread], channels[i]);
            site_write(&site, &results[i][thread], channels[i]);
        }
    }
}
