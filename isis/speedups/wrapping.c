/* Breaking a text into lines, as isis/pft/lines.py defines it, for both lines.c and page.c. */

#include "twins.h"

/* `text` is the rest, of which `left` characters remain: none or fewer, once only the slack does. */
static Py_ssize_t break_point(const Py_UCS4 *text, Py_ssize_t left, Py_ssize_t room, int fresh)
{
    Py_ssize_t end = room;
    if (room < left && text[room] == ' ') {
        while (end && text[end - 1] == ' ')
            end--;
    }
    if (!end)
        return room > 1 || fresh ? room : 0;
    for (Py_ssize_t blank = Py_MIN(end, left) - 1; blank > 0; blank--) {
        if (text[blank] == ' ')
            return blank + 1;
    }
    return fresh ? end : 0;
}

static int wrap(Cursor *cursor, const Py_UCS4 *text, Py_ssize_t length, Indents indents, Py_ssize_t slack)
{
    Py_ssize_t width = cursor->wrap_at, at = 0;
    Py_ssize_t indent = indents.first <= width ? indents.first : 0;
    while (at != length + slack) {
        int fresh = !cursor->column;
        if (fresh && indent) {
            if (!cursor->write(cursor, NULL, indent))
                return 0;
            cursor->column = indent;
        }
        Py_ssize_t room = width - cursor->column, left = length - at;
        if (left + slack < room) {
            cursor->column += Py_MAX(left, 0);
            return left <= 0 || cursor->write(cursor, text + at, left);
        }
        Py_ssize_t taken = room > 0 ? break_point(text + Py_MIN(at, length), left, room, fresh) : 0;
        if (taken && left > 0) {
            if (!cursor->write(cursor, text + at, Py_MIN(taken, left)))
                return 0;
            cursor->column += taken;
        }
        at += taken;
        if (taken || fresh)
            indent = indents.later < width ? indents.later : 0;
        if (!cursor->end_line(cursor))
            return 0;
    }
    return 1;
}

int put_wrapped(Cursor *cursor, const Py_UCS4 *text, Py_ssize_t length, Indents indents, int suffix_in_data_mode)
{
    Py_ssize_t slack = 0;
    if (suffix_in_data_mode)
        slack = length && ends_a_sentence(text[length - 1]) ? 1 : 2;
    if (!wrap(cursor, text, length, indents, slack))
        return 0;
    if (slack && cursor->column && cursor->wrap_at - cursor->column == slack + 1)
        cursor->column--;
    return 1;
}
