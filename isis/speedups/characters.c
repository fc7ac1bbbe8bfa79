/* Looking characters up: twins of isis/charset/codec.py and isis/text/plain.py. */

#include "twins.h"

int open_map(PyObject *table, Map *map)
{
    static PyObject *name;
    if (!constant_text(&name, "memo"))
        return 0;
    PyObject *memo = PyObject_GetAttr(table, name);
    int done = memo && PyObject_GetBuffer(memo, &map->memo, PyBUF_WRITABLE) == 0;
    Py_XDECREF(memo);
    if (!done)
        return 0;
    map->table = table;
    map->known = map->memo.buf;
    map->size = (uintptr_t)map->memo.buf % sizeof(uint16_t) ? 0 : (size_t)map->memo.len / sizeof(uint16_t);
    return 1;
}

long look_up(Map *map, Py_UCS4 character)
{
    PyObject *code = PyLong_FromUnsignedLong(character);
    PyObject *text = code ? PyObject_GetItem(map->table, code) : NULL;
    long result = text && PyUnicode_GetLength(text) == 1 ? (long)PyUnicode_ReadChar(text, 0) : -1;
    Py_XDECREF(code);
    Py_XDECREF(text);
    if (character < map->size && result > 0 && result <= UINT16_MAX)
        map->known[character] = (uint16_t)result;
    return result;
}

/* (text, table) */
TWIN(translated)
{
    Map map;
    Py_ssize_t length, at = 0;
    if (!has_arguments(given, 2) || !open_map(args[1], &map))
        return NULL;
    Py_UCS4 *text = read_text(args[0], 0, &length);
    PyObject *result = NULL;
    for (long character; text && at < length && (character = mapped(&map, text[at])) >= 0; at++)
        text[at] = (Py_UCS4)character;
    if (!PyErr_Occurred())
        result = at == length ? text_of(text, length) : PyUnicode_Translate(args[0], args[1], "ignore");
    PyMem_Free(text);
    PyBuffer_Release(&map.memo);
    return result;
}

static int is_control(Py_UCS4 c)
{
    return c <= 0x08 || c == 0x0B || is_between(c, 0x0D, 0x1F) || is_between(c, 0x7F, 0x9F) ||
           is_between(c, 0x202A, 0x202E) || is_between(c, 0x2066, 0x2069) || is_between(c, 0xD800, 0xDFFF);
}

/* (text). The first loop has no branch, so that the compiler can test several characters at once. */
TWIN(has_controls)
{
    Py_ssize_t length;
    Py_UCS4 *text = has_arguments(given, 1) ? read_text(args[0], 0, &length) : NULL;
    if (!text)
        return NULL;
    int is_doubtful = 0, found = 0;
    for (Py_ssize_t at = 0; at < length; at++) {
        int32_t c = (int32_t)text[at];
        is_doubtful |= ((c < ' ') & (c != '\n')) | ((c > '~') & (c < 0xA0)) | (c > 0x2029);
    }
    for (Py_ssize_t at = 0; is_doubtful && !found && at < length; at++)
        found = is_control(text[at]);
    PyMem_Free(text);
    return PyBool_FromLong(found);
}

/* As `str.isspace` has it. */
static int is_white_space(Py_UCS4 c)
{
    if (c <= ' ')
        return is_between(c, 0x09, 0x0D) || c >= 0x1C;
    return c == 0x85 || c == 0xA0 || c == 0x1680 || is_between(c, 0x2000, 0x200A) || is_between(c, 0x2028, 0x2029) ||
           c == 0x202F || c == 0x205F || c == 0x3000;
}

/* (text) */
TWIN(trimmed_lines)
{
    Py_ssize_t length, kept = 0;
    Py_UCS4 *text = has_arguments(given, 1) ? read_text(args[0], 0, &length) : NULL;
    if (!text)
        return NULL;
    for (Py_ssize_t start = 0, next; start < length; start = next + 1) {
        next = PyUnicode_FindChar(args[0], '\n', start, length, 1);
        Py_ssize_t end = next = next < 0 ? length : next;
        while (end > start && is_white_space(text[end - 1]))
            end--;
        if (start)
            text[kept++] = '\n';
        memmove(text + kept, text + start, (size_t)(end - start) * sizeof *text);
        kept += end - start;
    }
    PyObject *result = text_of(text, kept);
    PyMem_Free(text);
    return result;
}
