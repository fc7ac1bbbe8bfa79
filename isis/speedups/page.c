/* The output of a format's steps: isis/pft/writer.py, for lines that end with \n and text without styles. */

#include "steps.h"

static int write_characters(Cursor *cursor, const Py_UCS4 *characters, Py_ssize_t count)
{
    Page *page = (Page *)cursor;
    if (count > MOST_EFFORT - page->text.length)
        return give_up();
    if (!make_room_for(&page->text, count))
        return 0;
    Py_UCS4 *at = page->text.at + page->text.length;
    if (characters)
        memcpy(at, characters, (size_t)count * sizeof(Py_UCS4));
    for (Py_ssize_t i = 0; !characters && i < count; i++)
        at[i] = ' ';
    page->text.length += count;
    page->bare_ends = count == 1 && at[0] == '\n' ? page->bare_ends + 1 : 0;
    return 1;
}

static int end_line(Cursor *cursor)
{
    static const Py_UCS4 line_break = '\n';
    cursor->column = 0;
    return write_characters(cursor, &line_break, 1);
}

Page new_page(Py_ssize_t width)
{
    return (Page){.cursor = {0, width, write_characters, end_line}, .width = width};
}

void set_width(Page *page, Py_ssize_t width)
{
    page->width = Py_MIN(Py_MAX(0, width), UNLIMITED);
    page->cursor.wrap_at = page->width ? page->width : UNLIMITED;
}

static int pad(Cursor *cursor, Py_ssize_t count)
{
    if (count <= 0)
        return 1;
    cursor->column += count;
    return write_characters(cursor, NULL, count);
}

int add_spacing(Page *page, int letter, Py_ssize_t amount)
{
    Cursor *cursor = &page->cursor;
    Text *text = &page->text;
    switch (letter) {
    case '/':
        return !text->length || text->at[text->length - 1] == '\n' || end_line(cursor);
    case '%':
        for (; page->bare_ends && (text->length == 1 || text->at[text->length - 2] == '\n'); page->bare_ends--)
            text->length--;
        return 1;
    case 'x':
        return cursor->column + amount >= page->width - 1 ? end_line(cursor) : pad(cursor, amount);
    case 'c':
        if (amount > page->width)
            return 1;
        return (cursor->column < amount || end_line(cursor)) && pad(cursor, amount - 1 - cursor->column);
    default:
        return end_line(cursor);
    }
}
