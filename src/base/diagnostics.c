#include "base/diagnostics.h"

#include <stdarg.h>
#include <string.h>

#include "base/limit.h"
#include "base/utf8.h"

enum {
    LONGEST_STRING = 4096,
    MOST_NOTES = 4 * LIMIT_DIAGNOSTICS,
};

static const char ellipsis[] = "...";

void diagnostics_init(struct diagnostics *diagnostics, struct arena *arena, const char *file_name, uint32_t flags)
{
    *diagnostics = (struct diagnostics){
        .arena = arena,
        .file_name = file_name ? file_name : "<input>",
        .flags = flags,
        .sources = {.arena = arena},
    };
}

struct places diagnostics_places(const struct diagnostics *diagnostics)
{
    struct places places = {diagnostics->file_name, diagnostics->sources, diagnostics->quote,
                            diagnostics->quote_context};
    places.sources.arena = NULL;
    return places;
}

void diagnostics_use_places(struct diagnostics *diagnostics, const struct places *places)
{
    diagnostics->file_name = places->file_name;
    diagnostics->sources = source_map_copy(&places->sources, diagnostics->arena);
    diagnostics->quote = places->quote;
    diagnostics->quote_context = places->quote_context;
}

source_position diagnostics_add_text(struct diagnostics *diagnostics, const char *name, const char *text, uint32_t size)
{
    return source_map_add_text(&diagnostics->sources, name, text, size, NO_POSITION);
}

source_position diagnostics_add_bytecode(struct diagnostics *diagnostics, uint32_t size)
{
    return source_map_add_bytecode(&diagnostics->sources, size);
}

/* Ends a string that was written into the newest allocation, and gives back the room that it did not need. */
static const char *finish_string(struct arena *arena, char *string, size_t room, char *end)
{
    *end++ = '\0';
    arena_shrink(arena, string, room, (size_t)(end - string));
    return string;
}

static const char *printable_copy(struct arena *arena, const char *text, size_t length)
{
    const size_t kept = length < LONGEST_STRING ? length : LONGEST_STRING;
    const size_t room = 3 * kept + sizeof ellipsis;
    char *copy = arena_alloc(arena, room);
    char *end = put_printable(copy, text, text + kept);
    return finish_string(arena, copy, room, kept < length ? put_text(end, ellipsis) : end);
}

static void quote_line(struct arena *arena, const struct source_location *location, d3dsh_diagnostic *item)
{
    const size_t room = 3 * (size_t)(location->after - location->before) + 2 * sizeof ellipsis;
    char *line = arena_alloc(arena, room);
    char *end = location->cut_before ? put_text(line, ellipsis) : line;
    end = put_printable(end, location->before, location->place);
    item->caret = utf8_count(line, end);
    end = put_printable(end, location->place, location->after);
    item->source_line = finish_string(arena, line, room, location->cut_after ? put_text(end, ellipsis) : end);
}

static struct buffer *empty_scratch(struct diagnostics *diagnostics)
{
    if (!diagnostics->scratch.data)
        buffer_init(&diagnostics->scratch, diagnostics->arena, 256);
    diagnostics->scratch.size = 0;
    return &diagnostics->scratch;
}

static void add_item(struct diagnostics *diagnostics, d3dsh_severity severity, source_position at, const char *message)
{
    struct arena *arena = diagnostics->arena;
    const struct source_location location = source_map_locate(&diagnostics->sources, at);
    const char *file = location.file ? location.file : diagnostics->file_name;
    d3dsh_diagnostic item = {
        .file = printable_copy(arena, file, strlen(file)),
        .message = message,
        .source_line = "",
        .severity = severity,
        .line = location.line,
        .column = location.column,
        .offset = location.offset,
    };
    if (location.place) {
        quote_line(arena, &location, &item);
    } else if (location.offset != D3DSH_NONE && diagnostics->quote) {
        struct buffer *text = empty_scratch(diagnostics);
        diagnostics->quote(diagnostics->quote_context, at, text);
        item.source_line = printable_copy(arena, text->data, text->size);
    }

    uint32_t key_capacity = diagnostics->capacity;
    ARENA_RESERVE(arena, diagnostics->sort_keys, diagnostics->count, key_capacity);
    ARENA_RESERVE(arena, diagnostics->items, diagnostics->count, diagnostics->capacity);
    diagnostics->sort_keys[diagnostics->count] = location.sort_key;
    diagnostics->items[diagnostics->count++] = item;
}

static const char *format_message(struct diagnostics *diagnostics, const char *format, va_list arguments)
{
    struct buffer *text = empty_scratch(diagnostics);
    buffer_format_list(text, format, arguments);
    return printable_copy(diagnostics->arena, text->data, text->size);
}

/* The note belongs to no item, and sorts last. */
static void note_limit(struct diagnostics *diagnostics, const char *what)
{
    struct buffer *text = empty_scratch(diagnostics);
    buffer_format(text, "the limit of %d %s was reached; there may be more", LIMIT_DIAGNOSTICS, what);
    add_item(diagnostics, D3DSH_SEVERITY_NOTE, NO_POSITION, arena_string(diagnostics->arena, text->data, text->size));
    diagnostics->drops_notes = true;
}

void report_error(struct diagnostics *diagnostics, source_position at, const char *format, ...)
{
    diagnostics->drops_notes = diagnostics->full;
    if (diagnostics->full)
        return;
    va_list arguments;
    va_start(arguments, format);
    add_item(diagnostics, D3DSH_SEVERITY_ERROR, at, format_message(diagnostics, format, arguments));
    va_end(arguments);
    diagnostics->error_count++;
    diagnostics->full = ++diagnostics->reported[D3DSH_SEVERITY_ERROR] == LIMIT_DIAGNOSTICS;
    if (diagnostics->full)
        note_limit(diagnostics, "errors");
}

static void add_warning(struct diagnostics *diagnostics, source_position at, const char *format, va_list arguments)
{
    const bool as_error = diagnostics->flags & D3DSH_WARNINGS_AS_ERRORS;
    add_item(diagnostics, as_error ? D3DSH_SEVERITY_ERROR : D3DSH_SEVERITY_WARNING, at,
             format_message(diagnostics, format, arguments));
    diagnostics->error_count += as_error;
}

void report_warning(struct diagnostics *diagnostics, source_position at, const char *format, ...)
{
    uint32_t *reported = &diagnostics->reported[D3DSH_SEVERITY_WARNING];
    diagnostics->drops_notes = (diagnostics->flags & D3DSH_NO_WARNINGS) || *reported == LIMIT_DIAGNOSTICS;
    if (diagnostics->drops_notes)
        return;
    va_list arguments;
    va_start(arguments, format);
    add_warning(diagnostics, at, format, arguments);
    va_end(arguments);
    if (++*reported == LIMIT_DIAGNOSTICS)
        note_limit(diagnostics, "warnings");
}

void report_last_warning(struct diagnostics *diagnostics, const char *format, ...)
{
    if (diagnostics->flags & D3DSH_NO_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    add_warning(diagnostics, NO_POSITION, format, arguments);
    va_end(arguments);
}

void report_note(struct diagnostics *diagnostics, source_position at, const char *format, ...)
{
    if (diagnostics->drops_notes || diagnostics->reported[D3DSH_SEVERITY_NOTE] == MOST_NOTES)
        return;
    diagnostics->reported[D3DSH_SEVERITY_NOTE]++;
    va_list arguments;
    va_start(arguments, format);
    add_item(diagnostics, D3DSH_SEVERITY_NOTE, at, format_message(diagnostics, format, arguments));
    va_end(arguments);
    if (diagnostics->count > 1)
        diagnostics->sort_keys[diagnostics->count - 1] = diagnostics->sort_keys[diagnostics->count - 2];
}

void diagnostics_clear(struct diagnostics *diagnostics)
{
    diagnostics->count = 0;
    diagnostics->error_count = 0;
    memset(diagnostics->reported, 0, sizeof diagnostics->reported);
    diagnostics->full = false;
}

/* An insertion sort is stable, so a note, which has its parent's key, stays behind it. */
void diagnostics_sort(struct diagnostics *diagnostics)
{
    for (uint32_t i = 1; i < diagnostics->count; i++) {
        const d3dsh_diagnostic item = diagnostics->items[i];
        const uint64_t key = diagnostics->sort_keys[i];
        uint32_t slot = i;
        for (; slot > 0 && diagnostics->sort_keys[slot - 1] > key; slot--) {
            diagnostics->items[slot] = diagnostics->items[slot - 1];
            diagnostics->sort_keys[slot] = diagnostics->sort_keys[slot - 1];
        }
        diagnostics->items[slot] = item;
        diagnostics->sort_keys[slot] = key;
    }
}

static void print_item(const d3dsh_diagnostic *item, struct buffer *log)
{
    static const char severities[][8] = {"error", "warning", "note"};
    enum { MOST_BETWEEN = 2 * INTEGER_TEXT_MAX + sizeof ": offset : warning: " };
    buffer_text(log, item->file);
    char *cursor = buffer_reserve(log, MOST_BETWEEN);
    if (item->column)
        cursor = put_unsigned(put_text(put_unsigned(put_text(cursor, ":"), item->line), ":"), item->column);
    else if (item->offset != D3DSH_NONE)
        cursor = put_unsigned(put_text(cursor, ": offset "), item->offset);
    buffer_commit(log, put_text(put_short(put_text(cursor, ": "), severities[item->severity]), ": "));
    buffer_text(log, item->message);
    buffer_char(log, '\n');
    if (*item->source_line)
        buffer_format(log, "%s\n", item->source_line);
    if (*item->source_line && item->column) {
        memset(buffer_reserve(log, item->caret), ' ', item->caret);
        log->size += item->caret;
        buffer_text(log, "^\n");
    }
}

void diagnostics_print(const struct diagnostics *diagnostics, struct buffer *log)
{
    for (uint32_t i = 0; i < diagnostics->count; i++)
        print_item(&diagnostics->items[i], log);
}
