/* Which register file an operand's token names. */
#pragma once

#include "bytecode/tokens.h"
#include "program/program.h"

struct register_files {
    /* One more than an enum register_file, or 0. It lacks the types of the constants from c2048 on. */
    uint8_t by_type[32];
    /* By a token's last byte, for the types below 8: an enum register_file, or -1 if the PARAMETER_BIT is missing or
     * the source modifier does not exist. */
    int8_t by_last_byte[256];
};

const struct register_files *register_files_of(struct version version);
