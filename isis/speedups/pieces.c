/* The FST's techniques, as the patterns in isis/indexing/pieces.py define them. */

#include "twins.h"

/* Takes the piece from `start` up to a closing character or the end of the line. */
static int take_until(Scan *scan, Py_ssize_t start, Py_UCS4 closing)
{
    Py_ssize_t end = start;
    while (end < scan->end && scan->text[end] != closing && scan->text[end] != '\n')
        end++;
    scan->piece_start = start;
    scan->piece_end = scan->at = end;
    return 1;
}

static int next_line(Scan *scan)
{
    while (scan->at < scan->end && scan->text[scan->at] == '\n')
        scan->at++;
    return scan->at < scan->end && take_until(scan, scan->at, '\n');
}

static int next_subfield(Scan *scan)
{
    const Py_UCS4 *text = scan->text;
    for (Py_ssize_t at = scan->at; at < scan->end; at++) {
        int starts_line = at == scan->start || text[at - 1] == '\n';
        if (starts_line && text[at] != '^' && text[at] != '\n')
            return take_until(scan, at, '^');
        if (text[at] == '^' && at + 2 < scan->end && text[at + 1] != '\n' && text[at + 2] != '\n')
            return take_until(scan, at + 2, '^');
    }
    return 0;
}

static int next_enclosed(Scan *scan, Py_UCS4 opening, Py_UCS4 closing)
{
    while (scan->at < scan->end && scan->text[scan->at] != opening)
        scan->at++;
    if (scan->at == scan->end)
        return 0;
    take_until(scan, scan->at + 1, closing);
    if (scan->at < scan->end)
        scan->at++;
    return 1;
}

int next_piece(Scan *scan, Py_ssize_t technique)
{
    switch (technique) {
    case SUBFIELDS:
        return next_subfield(scan);
    case ANGLE_BRACKETS:
        return next_enclosed(scan, '<', '>');
    case SLASHES:
        return next_enclosed(scan, '/', '/');
    default:
        return next_line(scan);
    }
}

/* A copy in which each word is a line. The caller frees it with PyMem_Free. */
Py_UCS4 *outline_of_words(const Py_UCS4 *text, Py_ssize_t length, PyObject *folding)
{
    static PyObject *name;
    if (!constant_text(&name, "word_outline"))
        return NULL;
    Map map;
    Py_UCS4 *outline = NULL;
    PyObject *table = PyObject_GetAttr(folding, name);
    if (table && open_map(table, &map)) {
        if (!(outline = PyMem_New(Py_UCS4, length)))
            PyErr_NoMemory();
        for (Py_ssize_t at = 0; outline && at < length; at++) {
            long character = mapped(&map, text[at]);
            outline[at] = (Py_UCS4)character;
            if (character < 0 && PyErr_Occurred()) {
                PyMem_Free(outline);
                outline = NULL;
            }
        }
        PyBuffer_Release(&map.memo);
    }
    Py_XDECREF(table);
    return outline;
}
