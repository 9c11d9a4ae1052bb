/* Checks one operand: that its register exists, can be read or written, and takes its modifier and its index.
 * The tests are inline, and operands.c finds the words for an operand that fails one. */
#pragma once

#include "check/checker.h"
#include "check/unset.h"

/* A source that is indexed, has a modifier other than a minus sign, or is wrong. */
COLD void check_unusual_read(struct checker *checker, const struct instruction *instruction,
                             const struct operand *source, uint32_t lanes);
/* A destination that is indexed, is a0, or is wrong. */
COLD void check_unusual_write(struct checker *checker, const struct instruction *instruction);
void check_matrix(struct checker *checker, const struct instruction *instruction);

COLD void report_unwanted_modifier(struct checker *checker, const struct instruction *instruction,
                                   const struct operand *source, uint32_t modifiers);
COLD void report_unexpected(struct checker *checker, const struct instruction *instruction,
                            const struct operand *operand, uint32_t files, const char *wanted);
COLD void report_empty_mask(struct checker *checker, const struct instruction *instruction);

/* A float source, of which the instruction reads `lanes`. */
static ALWAYS_INLINE void check_read(struct checker *checker, const struct instruction *instruction,
                                     const struct operand *source, uint32_t lanes)
{
    if (UNLIKELY((uint16_t)source->index >= checker->language.readable[source->file] || !is_direct_or_negated(source) ||
                 has_unset_lanes(checker, source, lanes)))
        check_unusual_read(checker, instruction, source, lanes);
}

/* A float result. */
static ALWAYS_INLINE void check_write(struct checker *checker, const struct instruction *instruction)
{
    const struct operand *destination = &instruction->destination;
    if (UNLIKELY((uint16_t)destination->index >= checker->language.writable[destination->file] ||
                 destination->relative || !destination->mask))
        check_unusual_write(checker, instruction);
    else
        mark_set(checker, destination, destination->mask);
}

/* Each expect_ function reports what is wrong, and returns whether nothing was. `files` has a FILE_BIT for each file
 * that the operand may be of, and `wanted` says the same in words. The register must not be indexed. */
static inline bool expect_register(struct checker *checker, const struct instruction *instruction,
                                   const struct operand *operand, uint32_t files, const char *wanted)
{
    if (LIKELY((files >> operand->file & 1) && (uint16_t)operand->index < checker->language.counts[operand->file] &&
               !operand->relative))
        return true;
    report_unexpected(checker, instruction, operand, files, wanted);
    return false;
}

static inline bool expect_destination(struct checker *checker, const struct instruction *instruction, uint32_t files,
                                      const char *wanted)
{
    if (!expect_register(checker, instruction, &instruction->destination, files, wanted))
        return false;
    if (UNLIKELY(!instruction->destination.mask))
        report_empty_mask(checker, instruction);
    return instruction->destination.mask;
}

/* `modifiers` has a bit for each enum source_modifier that the operand may carry. */
static inline bool expect_source(struct checker *checker, const struct instruction *instruction,
                                 const struct operand *source, uint32_t files, uint32_t modifiers, const char *wanted)
{
    if (!expect_register(checker, instruction, source, files, wanted))
        return false;
    if (UNLIKELY(!(modifiers >> source->modifier & 1)))
        report_unwanted_modifier(checker, instruction, source, modifiers);
    return modifiers >> source->modifier & 1;
}
