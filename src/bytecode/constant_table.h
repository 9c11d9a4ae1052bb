/* Reads the CTAB comment, in which Microsoft's compiler names a shader's constants. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "program/program.h"

/* `bytes` follow the tag. Sets program->constants, constant_count and pool. Each member of a struct follows
 * the struct under its full name, such as "lights[1].color". False if some of the table was damaged and left out. */
bool constant_table_read(const uint8_t *bytes, uint32_t size, struct arena *arena, struct program *program);

/* Whether this is one of the strings that it gives as types, which lie in the library and need no copy. */
bool is_table_type(const char *type);
