/* The checker's one pass over the instructions. Calls and Direct3D 9's own validation have passes of their own. */
#include "check/check.h"

#include "check/calls.h"
#include "check/declarations.h"
#include "check/flow.h"
#include "check/modifiers.h"
#include "check/names.h"
#include "check/operands.h"
#include "check/pixel_1.h"
#include "check/strict/strict.h"

static void check_sample(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *sampler = &instruction->sources[1];
    uint32_t lanes = 0;
    if (expect_source(checker, instruction, sampler, FILE_BIT(SAMPLER), 1 << MOD_NONE, "a sampler s#")) {
        lanes = checker->declared.sampler_lanes[sampler->index];
        if (UNLIKELY(!lanes))
            lanes = undeclared_sampler_lanes(checker, instruction);
    }
    check_read(checker, instruction, &instruction->sources[0], lanes | opcode_rules[instruction->opcode].fixed_lanes);
    if (instruction->opcode == OP_TEXLDD) {
        check_read(checker, instruction, &instruction->sources[2], lanes);
        check_read(checker, instruction, &instruction->sources[3], lanes);
    }
    check_write(checker, instruction);
}

/* Below ps_1_4 texkill tests the stage's coordinates, whatever the register holds. */
static void check_texkill(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *operand = &instruction->destination;
    const uint32_t files = FILE_BIT(TEMP) | FILE_BIT(TEXTURE);
    if (checker->version.model < MODEL_1_4) {
        expect_destination(checker, instruction, FILE_BIT(TEXTURE), "a texture register t#");
    } else if (checker->version.model == MODEL_1_4) {
        if (expect_destination(checker, instruction, files, "r# or t#"))
            check_is_set(checker, instruction, operand, operand->mask & MASK_XYZ);
    } else if (expect_destination(checker, instruction, files | FILE_BIT(INPUT) | FILE_BIT(CONST) | FILE_BIT(MISC),
                                  "a float register to read")) {
        check_is_set(checker, instruction, operand, operand->mask);
    }
}

static void check_special_write(struct checker *checker, const struct instruction *instruction)
{
    const bool is_setp = instruction->opcode == OP_SETP;
    if (expect_destination(checker, instruction, is_setp ? FILE_BIT(PREDICATE) : FILE_BIT(ADDRESS),
                           is_setp ? "p0 as its destination" : "a0 as its destination"))
        mark_set(checker, &instruction->destination, instruction->destination.mask);
}

static ALWAYS_INLINE void check_sources(struct checker *checker, const struct instruction *instruction)
{
    const uint32_t lanes = lanes_read(&opcode_rules[instruction->opcode], instruction->destination.mask);
    const struct operand *source = instruction->sources;
    const struct operand *end = source + opcode_table[instruction->opcode].source_count;
    assert(source != end);
    do
        check_read(checker, instruction, source, lanes);
    while (++source != end);
}

static void check_operands(struct checker *checker, const struct instruction *instruction)
{
    switch ((enum opcode_kind)opcode_rules[instruction->opcode].kind) {
    case KIND_CND:
        check_cnd_condition(checker, instruction);
        /* fall through */
    case KIND_PLAIN:
        check_sources(checker, instruction);
        check_write(checker, instruction);
        break;
    case KIND_UNEVEN:
        for (uint32_t i = 0; i < opcode_table[instruction->opcode].source_count; i++)
            check_read(checker, instruction, &instruction->sources[i], uneven_lanes(instruction, i));
        check_write(checker, instruction);
        break;
    case KIND_SPECIAL:
        check_sources(checker, instruction);
        check_special_write(checker, instruction);
        break;
    case KIND_BEM:
        check_sources(checker, instruction);
        check_stage_temporary(checker, instruction);
        break;
    case KIND_MATRIX:
        check_matrix(checker, instruction);
        break;
    case KIND_SAMPLE:
        check_sample(checker, instruction);
        break;
    case KIND_STAGE:
        check_stage_instruction(checker, instruction);
        break;
    case KIND_KILL:
        check_texkill(checker, instruction);
        break;
    case KIND_FLOW:
        check_flow_operands(checker, instruction);
        follow_blocks(checker, instruction);
        break;
    case KIND_DECLARATION:
        check_declaration(checker, instruction);
        checker->declarations_end = instruction + 1;
        break;
    case KIND_DEFINITION:
        check_definition(checker, instruction);
        checker->declarations_end = instruction + 1;
        break;
    case KIND_MARKER:
        if (instruction->opcode == OP_PHASE)
            check_phase(checker, instruction);
        break;
    }
}

/* The instruction still opens its block and writes its register, so that one mistake makes one error. */
static COLD void skip_absent_opcode(struct checker *checker, const struct instruction *instruction)
{
    report_absent_opcode(checker, instruction);
    if (opcode_rules[instruction->opcode].kind == KIND_FLOW)
        follow_blocks(checker, instruction);
    else if (opcode_table[instruction->opcode].has_destination && !instruction->destination.relative)
        mark_set(checker, &instruction->destination, MASK_ALL);
}

static inline bool has_modifiers(const struct instruction *instruction)
{
    return instruction->flags || instruction->shift;
}

static inline bool is_plain(const struct checker *checker, const struct instruction *instruction)
{
    return opcode_rules[instruction->opcode].kind == KIND_PLAIN && !has_modifiers(instruction) &&
           opcode_exists(instruction->opcode, checker->version);
}

/* Returns the first that is not plain. Not inline, so that its loop has the processor's registers to itself. */
static NEVER_INLINE const struct instruction *check_plain_run(struct checker *checker, const struct instruction *next,
                                                              const struct instruction *end)
{
    do {
        check_sources(checker, next);
        check_write(checker, next);
    } while (++next != end && is_plain(checker, next));
    return next;
}

static void check_instructions(struct checker *checker)
{
    const struct instruction *next = checker->program->instructions;
    const struct instruction *end = next + checker->program->count;
    while (next != end) {
        if (UNLIKELY(!opcode_exists(next->opcode, checker->version))) {
            skip_absent_opcode(checker, next++);
            continue;
        }
        if (has_modifiers(next))
            check_modifiers(checker, next);
        if (opcode_rules[next->opcode].kind == KIND_PLAIN)
            next = check_plain_run(checker, next, end);
        else
            check_operands(checker, next++);
    }
}

/* Whether the guarantees of check.h hold, as far as they have been checked. */
static bool is_sound(const struct checker *checker, uint32_t earlier_errors)
{
    const struct diagnostics *diagnostics = checker->diagnostics;
    return !diagnostics->full && diagnostics->reported[D3DSH_SEVERITY_ERROR] == earlier_errors + checker->doubts;
}

void check_program(struct program *program, bool complete, struct diagnostics *diagnostics)
{
    struct checker checker; /* filled field by field, since its two large arrays need no clearing */
    checker.language = languages[program->version.stage][program->version.model];
    checker.version = program->version;
    checker.declarations_end = program->instructions;
    checker.program = program;
    checker.diagnostics = diagnostics;
    checker.complete = complete;
    checker.strict = diagnostics->flags & D3DSH_STRICT;
    checker.has_phase = false;
    checker.indexes_outputs = false;
    checker.lost_alpha = 0;
    checker.doubts = 0;
    checker.flow = (struct flow_state){.lost = !complete};
    checker.declared = (struct declaration_state){0};
    unset_init(&checker);

    const uint32_t earlier_errors = diagnostics->reported[D3DSH_SEVERITY_ERROR];
    check_instructions(&checker);
    program->declarations_end = (uint32_t)(checker.declarations_end - program->instructions);
    finish_blocks(&checker);
    if (!complete || diagnostics->full)
        return;
    /* Each later step relies on the guarantees of those before it. */
    if (checker.flow.has_calls && !checker.flow.lost)
        check_calls(&checker);
    check_outputs(&checker, is_sound(&checker, earlier_errors));
    if (checker.strict && is_sound(&checker, earlier_errors))
        check_strictly(&checker);
}
