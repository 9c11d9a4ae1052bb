/* Reads instructions from their tokens, with no check of bounds: the caller sees to the room after them. */
#pragma once

#include "program/program.h"

/* The opcodes that stand for several rows of the table, or that lie apart from the rest. */
enum { SINCOS_OPCODE = 37, TEXCOORD_OPCODE = 64, TEX_OPCODE = 66, PHASE_OPCODE = 0xFFFD, DENSE_OPCODES = 128 };

#define IS_DENSE(token)                                                                                                \
    ((token) < DENSE_OPCODES && (token) != SINCOS_OPCODE && (token) != TEXCOORD_OPCODE && (token) != TEX_OPCODE)

struct register_files;

struct instruction_reader {
    const struct register_files *files;
    struct version version;
    struct instruction *instructions;
    uint32_t count;
    uint32_t capacity;
    /* What is wrong with the instruction at which reading stopped: NULL, or a format with one number. */
    const char *fault;
    uint32_t fault_value;
};

/* Leaves it without an array. */
void instruction_reader_start(struct instruction_reader *reader, struct version version);

/* Adds instructions to the array. Stops at `stop`, when the array is full, at a token that is no instruction, or at a
 * fault, and returns where. Past `stop` there must be room for the longest instruction. `position` is that of `at`. */
const uint8_t *read_instruction_run(struct instruction_reader *reader, const uint8_t *at, const uint8_t *stop,
                                    source_position position);

/* OPCODE_COUNT if the token begins no instruction. */
enum opcode opcode_of_token(uint32_t token, enum model model);
