/* What follows a vertex shader: its varyings and their defaults, clip planes, point size, and the position. */
#pragma once

#include "lower/lowering.h"

/* `pixel` is the pruned other half of a pair, which decides the varyings; or NULL. */
void finish_vertex_shader(struct lowering *lowering, const struct lowering *pixel);

/* The register in which the shader leaves a semantic. */
struct output_place {
    uint8_t file; /* enum register_file */
    uint8_t index;
    uint16_t mask; /* the channels declared, or below vs_3_0 written; 0 if the shader has no such output */
};

struct output_place find_output(const struct lowering *lowering, uint32_t semantic);
