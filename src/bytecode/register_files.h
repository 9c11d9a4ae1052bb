/* Which register file an operand's token names. */
#pragma once

#include "bytecode/tokens.h"
#include "program/program.h"

/* Each entry is one more than an enum register_file, or 0. */
struct register_files {
    uint8_t by_type[32]; /* without the types of the constants from c2048 on */
    /* By a token's last byte, for the types below 8. An entry is 0 also if the PARAMETER_BIT is missing, or if the
     * source modifier does not exist. */
    uint8_t by_last_byte[256];
};

const struct register_files *register_files_of(struct version version);
