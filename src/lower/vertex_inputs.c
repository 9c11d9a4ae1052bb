#include "lower/vertex_inputs.h"

#include "lower/ports.h"
#include "lower/register_cache.h"

enum { SWIZZLE_ZYXW = 0xC6 };

/* The D3DVSDE_ numbers. */
static const uint8_t directx8_semantics[MAX_INPUTS] = {
    SEMANTIC(POSITION, 0), SEMANTIC(BLENDWEIGHT, 0), SEMANTIC(BLENDINDICES, 0), SEMANTIC(NORMAL, 0),
    SEMANTIC(PSIZE, 0),    SEMANTIC(COLOR, 0),       SEMANTIC(COLOR, 1),        SEMANTIC(TEXCOORD, 0),
    SEMANTIC(TEXCOORD, 1), SEMANTIC(TEXCOORD, 2),    SEMANTIC(TEXCOORD, 3),     SEMANTIC(TEXCOORD, 4),
    SEMANTIC(TEXCOORD, 5), SEMANTIC(TEXCOORD, 6),    SEMANTIC(TEXCOORD, 7),     SEMANTIC(POSITION, 1),
};

static uint32_t semantic_of(const d3dsh_vertex_input *element)
{
    return (uint32_t)element->usage << 4 | element->usage_index;
}

static uint32_t own_semantic(const struct lowering *lowering, uint32_t index)
{
    return lowering->inputs[index].mask ? lowering->inputs[index].semantics[0] : directx8_semantics[index];
}

/* The element of the options that feeds the register, or NULL. */
static const d3dsh_vertex_input *element_for(const struct lowering *lowering, uint32_t index)
{
    const d3dsh_options *options = lowering->options;
    const bool has_dcl = lowering->inputs[index].mask;
    const d3dsh_vertex_input *found = NULL;
    for (uint32_t i = 0; i < options->vertex_input_count; i++) {
        const d3dsh_vertex_input *element = &options->vertex_inputs[i];
        if (!has_dcl && element->reg == index)
            return element;
        if (semantic_of(element) == own_semantic(lowering, index) && (has_dcl || element->reg == D3DSH_NONE))
            found = element;
    }
    return found;
}

static d3dsh_vertex_input default_element(const struct lowering *lowering, uint32_t index)
{
    const uint32_t semantic = own_semantic(lowering, index);
    const d3dsh_input_format format = has_flag(lowering, D3DSH_ABSENT_INPUTS) ? D3DSH_INPUT_ABSENT : D3DSH_INPUT_FLOAT;
    return (d3dsh_vertex_input){semantic_usage(semantic), semantic_index(semantic), index, index, format};
}

ir_value vertex_input(struct lowering *lowering, uint32_t index)
{
    struct ir_module *ir = &lowering->ir;
    const d3dsh_vertex_input *given = element_for(lowering, index);
    const d3dsh_vertex_input element = given ? *given : default_element(lowering, index);
    if (element.format == D3DSH_INPUT_ABSENT)
        return ir_vector(ir, 0, 0, 0, 1);

    const struct port port = {.contents = holding(semantic_of(&element), lowering->inputs[index].mask),
                              .format = (uint8_t)element.format,
                              .reg = index};
    const ir_value attribute = add_port(lowering, IR_INPUT, port, attribute_name(semantic_of(&element)),
                                        element.location == D3DSH_NONE ? index : element.location);
    if (element.format == D3DSH_INPUT_D3DCOLOR)
        return ir_picked(ir_assume_finite(ir, attribute, 0), SWIZZLE_ZYXW);
    return element.format == D3DSH_INPUT_FLOAT ? attribute : ir_to_float(ir, attribute);
}

static void check_distinct(struct lowering *lowering, const struct port *first, const struct port *second)
{
    const uint32_t semantic = first->contents.semantics[0];
    const uint32_t location = port_symbol(lowering, first)->location;
    if (semantic == second->contents.semantics[0])
        report_error(lowering->diagnostics, NO_POSITION, "v%u and v%u are both %s%u; declare or map each of them",
                     first->reg, second->reg, d3dsh_usage_name(semantic_usage(semantic)), semantic_index(semantic));
    else if (location == port_symbol(lowering, second)->location)
        report_error(lowering->diagnostics, NO_POSITION, "v%u and v%u are both at location %u; map each of them",
                     first->reg, second->reg, location);
}

/* A list with a position is a whole vertex declaration. One without only changes the inputs that it names. */
static bool is_whole_declaration(const struct lowering *lowering)
{
    bool has_position = false;
    for (uint32_t i = 0; i < lowering->options->vertex_input_count; i++) {
        const uint32_t semantic = semantic_of(&lowering->options->vertex_inputs[i]);
        has_position |= semantic == SEMANTIC(POSITION, 0) || semantic == SEMANTIC(POSITIONT, 0);
    }
    return has_position || has_flag(lowering, D3DSH_ABSENT_INPUTS);
}

static void warn_of_lacking_elements(struct lowering *lowering)
{
    for (uint32_t i = 0; i < lowering->input_ports.count; i++) {
        const struct port *port = &lowering->input_ports.items[i];
        const uint32_t semantic = port->contents.semantics[0];
        if (port_is_used(lowering, port) && !element_for(lowering, port->reg))
            report_warning(lowering->diagnostics, NO_POSITION,
                           "the vertex inputs lack %s%u, which v%u reads, so it still needs an attribute; mark it "
                           "absent to read (0, 0, 0, 1) as in Direct3D 9",
                           d3dsh_usage_name(semantic_usage(semantic)), semantic_index(semantic), port->reg);
    }
}

static bool feeds_a_register(const struct lowering *lowering, const d3dsh_vertex_input *element)
{
    for (uint32_t index = 0; index < MAX_INPUTS; index++) {
        const bool exists = lowering->inputs[index].mask || usual_register(lowering, REG_INPUT, index);
        if (exists && element_for(lowering, index) == element)
            return true;
    }
    return false;
}

/* A declaration may hold more than a shader reads. But without dcl, an element that names no register has one by
 * guess. */
static void warn_of_idle_elements(struct lowering *lowering, bool is_declaration)
{
    bool has_dcl = false;
    for (uint32_t index = 0; index < MAX_INPUTS; index++)
        has_dcl |= lowering->inputs[index].mask != 0;
    for (uint32_t i = 0; i < lowering->options->vertex_input_count; i++) {
        const d3dsh_vertex_input *element = &lowering->options->vertex_inputs[i];
        const bool is_guessed = !has_dcl && element->reg == D3DSH_NONE;
        if ((is_guessed || !is_declaration) && !feeds_a_register(lowering, element))
            report_warning(lowering->diagnostics, NO_POSITION,
                           "the vertex input %s%u matches no register of this shader, so it has no effect%s",
                           d3dsh_usage_name(element->usage), element->usage_index,
                           is_guessed ? "; the shader has no dcl, so give the input's register" : "");
    }
}

void check_vertex_inputs(struct lowering *lowering)
{
    if (lowering->options->vertex_input_count && !is_generated(lowering)) {
        const bool is_declaration = is_whole_declaration(lowering);
        if (is_declaration)
            warn_of_lacking_elements(lowering);
        warn_of_idle_elements(lowering, is_declaration);
    }
    const struct port *ports = lowering->input_ports.items;
    for (uint32_t i = 0; i < lowering->input_ports.count; i++) {
        for (uint32_t j = 0; j < i && port_is_used(lowering, &ports[i]); j++) {
            if (port_is_used(lowering, &ports[j]))
                check_distinct(lowering, &ports[j], &ports[i]);
        }
    }
}
