/* What each step of a formula means. The rules are those of D3DX on Windows, which are not a shader's. */
#include "base/elementary.h"
#include "effect/formula.h"

/* To nearest, and a tie to even. */
static uint32_t round_to_word(double number)
{
    const double below = elementary_floor(number);
    const uint32_t word = truncate_to_word(below);
    return word + (number - below > 0.5 || (number - below == 0.5 && word % 2));
}

/* Input registers hold floats, so a large int loses digits. */
static double load_input(struct input_source source, const uint32_t *values)
{
    if (source.type == D3DSH_TYPE_VOID)
        return 0;
    return word_as_float(convert_number(values[source.value], (d3dsh_parameter_type)source.type, D3DSH_TYPE_FLOAT));
}

/* An address out of range wraps. The inputs wrap at a power of two, and the gap up to it reads as zero. */
static NEVER_INLINE double load_relative(const struct formula *formula, const struct formula_step *step,
                                         const double *cells, const uint32_t *values)
{
    const uint32_t count = formula->preshader->register_counts[step->c];
    const uint32_t period = step->c == TABLE_INPUTS && count > 1 ? 2U << highest_bit(count - 1) : count;
    const uint32_t wanted = 4 * round_to_word(cells[step->a]) + step->b;
    const uint32_t offset = wanted / 4 % period * 4 + wanted % 4;
    if (step->c == TABLE_LITERALS)
        return formula->preshader->literals[offset];
    if (step->c == TABLE_TEMPORARIES)
        return cells[formula->constant_count + formula->load_count + (uint32_t)(step - formula->steps) - count +
                     offset / 4];
    return offset < 4 * count ? load_input(formula->inputs[offset], values) : 0;
}

/* Minus zero becomes zero. */
static double magnitude(double x)
{
    return x < 0 ? -x : x + 0.0;
}

/* A NaN gives way to a number. A tie goes to the second, so that max(-x, x), the compiler's abs, gives +0. */
static double pick_unless_nan(bool wants_first, double first, double second)
{
    return wants_first || second != second ? first : second; // NOLINT(misc-redundant-expression)
}

static inline double compute_step(const struct formula *formula, const struct formula_step *step, const double *cells,
                                  const uint32_t *values)
{
    const double a = cells[step->a];
    switch (step->op) {
    case STEP_MULTIPLY_ADD: /* zero times infinity is NaN */
        return a * cells[step->b] + cells[step->c];
    case STEP_RECIPROCAL:
        return 1 / a;
    case STEP_FRACTION:
        return a - elementary_floor(a);
    case STEP_EXP:
        return elementary_exp2(a);
    case STEP_LOG:
        return a == 0 ? 0 : elementary_log2(magnitude(a));
    case STEP_RECIPROCAL_ROOT:
        return 1 / elementary_sqrt(magnitude(a));
    case STEP_SIN:
        return elementary_sin(a);
    case STEP_COS:
        return elementary_cos(a);
    case STEP_ASIN:
        return elementary_asin(a);
    case STEP_ACOS:
        return elementary_acos(a);
    case STEP_ATAN:
        return elementary_atan2(a, 1);
    case STEP_ATAN2:
        return elementary_atan2(a, cells[step->b]);
    case STEP_MIN:
        return pick_unless_nan(a < cells[step->b], a, cells[step->b]);
    case STEP_MAX:
        return pick_unless_nan(a > cells[step->b], a, cells[step->b]);
    case STEP_LESS:
        return a < cells[step->b];
    case STEP_NOT_LESS:
        return a >= cells[step->b];
    case STEP_SELECT:
        return cells[a >= 0 ? step->b : step->c];
    case STEP_CONVERT:
        return load_input(formula->inputs[step->b], values);
    case STEP_INDEX:
        return load_relative(formula, step, cells, values);
    }
    UNREACHABLE("each step has its arm");
}

static NEVER_INLINE void store_whole_numbers(const struct formula *formula, const double *cells,
                                             uint32_t *const outputs[NUMBER_SETS])
{
    const struct store_list *integers = &formula->stores[D3DSH_SET_INTEGER];
    const struct store_list *booleans = &formula->stores[D3DSH_SET_BOOLEAN];
    for (uint32_t i = 0; i < integers->count; i++)
        store_word(outputs[D3DSH_SET_INTEGER], integers->items[i].word, round_to_word(cells[integers->items[i].cell]));
    for (uint32_t i = 0; i < booleans->count; i++)
        store_word(outputs[D3DSH_SET_BOOLEAN], booleans->items[i].word, cells[booleans->items[i].cell] != 0);
}

void evaluate_formula(const struct formula *formula, const uint32_t *values, double *cells,
                      uint32_t *const outputs[NUMBER_SETS])
{
    double *next = cells + formula->constant_count;
    memcpy(cells, formula->constants, formula->constant_count * sizeof *cells);
    for (const uint32_t *load = formula->loads, *end = load + formula->load_count; load != end; load++)
        *next++ = word_as_float(values[*load]);
    for (const struct formula_step *step = formula->steps, *end = step + formula->step_count; step != end; step++) {
        /* This spares most steps the jump through a table. */
        *next++ = LIKELY(step->op == STEP_MULTIPLY_ADD) ? cells[step->a] * cells[step->b] + cells[step->c]
                                                        : compute_step(formula, step, cells, values);
    }

    const struct store_list floats = formula->stores[D3DSH_SET_FLOAT];
    uint32_t *words = outputs[D3DSH_SET_FLOAT];
    for (size_t i = 0; i < floats.count; i++)
        store_word(words, floats.items[i].word, float_as_word((float)cells[floats.items[i].cell]));
    if (UNLIKELY(formula->stores[D3DSH_SET_INTEGER].count | formula->stores[D3DSH_SET_BOOLEAN].count))
        store_whole_numbers(formula, cells, outputs);
}
