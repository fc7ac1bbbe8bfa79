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

static int is_between(Py_UCS4 character, Py_UCS4 first, Py_UCS4 last)
{
    return character - first <= last - first;
}

/* (text). The loop has no branch, so that the compiler can test several characters at once. */
TWIN(has_controls)
{
    Py_ssize_t length;
    Py_UCS4 *text = has_arguments(given, 1) ? read_text(args[0], 0, &length) : NULL;
    if (!text)
        return NULL;
    int found = 0;
    for (Py_ssize_t at = 0; at < length; at++) {
        Py_UCS4 c = text[at];
        found |= is_between(c, 0x00, 0x08) | (c == 0x0B) | is_between(c, 0x0D, 0x1F) | is_between(c, 0x7F, 0x9F) |
                 is_between(c, 0x202A, 0x202E) | is_between(c, 0x2066, 0x2069) | is_between(c, 0xD800, 0xDFFF);
    }
    PyMem_Free(text);
    return PyBool_FromLong(found);
}

static PyObject *trimmed(PyObject *text, Py_ssize_t start, Py_ssize_t end)
{
    Py_UCS4 last = ' ';
    while (end > start && (last = PyUnicode_ReadChar(text, end - 1)) == ' ')
        end--;
    PyObject *line = PyUnicode_Substring(text, start, end);
    if (!line || is_between(last, ' ', '~'))
        return line;
    /* Only Python knows which other characters are white space. */
    PyObject *shorter = PyObject_CallMethod(line, "rstrip", NULL);
    Py_DECREF(line);
    return shorter;
}

/* (text) */
TWIN(trimmed_lines)
{
    Py_ssize_t length = has_arguments(given, 1) ? PyUnicode_GetLength(args[0]) : -1, start = 0;
    PyObject *lines = length < 0 ? NULL : PyList_New(0);
    while (lines && (start < length || !start)) {
        Py_ssize_t end = PyUnicode_FindChar(args[0], '\n', start, length, 1);
        end = end < 0 ? length : end;
        if (!append_new(lines, trimmed(args[0], start, end)))
            Py_CLEAR(lines);
        start = end + 1;
    }
    return lines;
}
