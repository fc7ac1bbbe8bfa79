/* A record's fields as JSON: the twin of isis/text/json_text.py. */

#include "twins.h"

/* A tag has at most 19 digits. */
enum { LONGEST_OPENING = 32 };

static int needs_escapes(const Py_UCS4 *text, Py_ssize_t length)
{
    int found = 0;
    for (Py_ssize_t at = 0; at < length; at++) {
        Py_UCS4 c = text[at];
        found |= (c < ' ') | (c == '"') | (c == '\\') | is_between(c, 0x7F, 0x9F) | is_between(c, 0x2028, 0x202E) |
                 is_between(c, 0x2066, 0x2069) | is_between(c, 0xD800, 0xDFFF);
    }
    return found;
}

static int append_ascii(Text *text, const char *more)
{
    if (!make_room_for(text, LONGEST_OPENING))
        return 0;
    while (*more)
        text->at[text->length++] = (Py_UCS4)*more++;
    return 1;
}

static int append_number(Text *text, Py_ssize_t number)
{
    char digits[LONGEST_OPENING] = "", *first = digits + LONGEST_OPENING - 1;
    do {
        *--first = (char)('0' + number % 10);
    } while (number /= 10);
    return append_ascii(text, first);
}

/* (fields) */
TWIN(plain_json)
{
    Fields fields = {0};
    Text json = {0};
    int done = has_arguments(given, 1) && open_fields(args[0], &fields) && append_ascii(&json, "["), is_plain = 1;
    for (Py_ssize_t i = 0; done && is_plain && i < fields.count; i++) {
        done = append_ascii(&json, i ? ", [" : "[") && append_number(&json, fields.at[i].tag) &&
               append_ascii(&json, ", \"");
        Py_ssize_t start = json.length;
        done = done && append_text(&json, fields.at[i].text);
        is_plain = !done || !needs_escapes(json.at + start, json.length - start);
        done = done && append_ascii(&json, "\"]");
    }
    PyObject *result = NULL;
    if (done && append_ascii(&json, "]"))
        result = is_plain ? text_of(json.at, json.length) : Py_NewRef(Py_None);
    close_fields(&fields);
    PyMem_Free(json.at);
    return result;
}
