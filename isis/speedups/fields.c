/* What a format makes of fields: twins of isis/pft/fields.py and isis/record.py. */

#include "twins.h"

/* The stages of heading mode work in place, and return the new length. */
static Py_ssize_t drop_sort_forms(Py_UCS4 *text, Py_ssize_t length)
{
    Py_ssize_t kept = 0, at = 0;
    int opened = 0;
    while (at < length) {
        if (opened && text[at] == '=') {
            while (at < length && text[at] != '>')
                at++;
            opened = 0;
        } else {
            opened |= text[at] == '<';
            text[kept++] = text[at++];
        }
    }
    return kept;
}

static Py_ssize_t drop_brackets(Py_UCS4 *text, Py_ssize_t length)
{
    Py_ssize_t kept = 0;
    for (Py_ssize_t at = 0; at < length; at++) {
        if (text[at] == '>' && at + 1 < length && text[at + 1] == '<') {
            text[kept++] = ';';
            text[kept++] = ' ';
            at++;
        } else if (text[at] != '<' && text[at] != '>') {
            text[kept++] = text[at];
        }
    }
    return kept;
}

static Py_UCS4 punctuation_for(Py_UCS4 code)
{
    if (code == 'a' || code == 'A')
        return ';';
    return (code >= 'b' && code <= 'i') || (code >= 'B' && code <= 'I') ? ',' : '.';
}

static Py_ssize_t punctuate(Py_UCS4 *text, Py_ssize_t length)
{
    Py_ssize_t kept = 0, at = 0;
    if (length && text[0] == '^') {
        for (at = 2; at < 4 && at < length; at++)
            text[kept++] = text[at];
    }
    while (at < length) {
        if (text[at] == '^') {
            text[kept++] = punctuation_for(at + 1 < length ? text[at + 1] : 0);
            text[kept++] = ' ';
            at += 2;
        } else {
            text[kept++] = text[at++];
        }
    }
    return kept;
}

Py_ssize_t make_heading(Py_UCS4 *text, Py_ssize_t length)
{
    int has_brackets = 0, has_delimiters = 0;
    for (Py_ssize_t at = 0; at < length; at++) {
        has_brackets |= (text[at] == '<') | (text[at] == '>');
        has_delimiters |= text[at] == '^';
    }
    if (has_brackets)
        length = drop_brackets(text, drop_sort_forms(text, length));
    return has_delimiters ? punctuate(text, length) : length;
}

static int holds(PyObject *text, Py_ssize_t length, Py_UCS4 character)
{
    return PyUnicode_FindChar(text, character, 0, length, 1) >= 0;
}

/* (text) */
TWIN(heading)
{
    Py_ssize_t length = has_arguments(given, 1) ? PyUnicode_GetLength(args[0]) : -1;
    if (length < 0)
        return NULL;
    if (!holds(args[0], length, '^') && !holds(args[0], length, '<') && !holds(args[0], length, '>'))
        return Py_NewRef(args[0]);
    Py_UCS4 *text = read_text(args[0], HEADING_GROWTH, &length);
    PyObject *result = text ? text_of(text, make_heading(text, length)) : NULL;
    PyMem_Free(text);
    return result;
}

/* (text) */
TWIN(sentence)
{
    static PyObject *blanks, *stop_and_blanks;
    if (!constant_text(&blanks, "  ") || !constant_text(&stop_and_blanks, ".  "))
        return NULL;
    PyObject *text = twin_heading(NULL, args, given);
    if (!text)
        return NULL;
    Py_ssize_t length = PyUnicode_GetLength(text);
    int has_ended = length && ends_a_sentence(PyUnicode_ReadChar(text, length - 1));
    PyObject *result = PyUnicode_Concat(text, has_ended ? blanks : stop_and_blanks);
    Py_DECREF(text);
    return result;
}

static Span up_to_a_delimiter(PyObject *text, Py_ssize_t start, Py_ssize_t length)
{
    Py_ssize_t end = PyUnicode_FindChar(text, '^', start, length, 1);
    return (Span){Py_MIN(start, length), end < 0 ? length : end};
}

int find_subfield(PyObject *text, PyObject *lower, PyObject *upper, Span *part)
{
    Py_ssize_t length = part->end, start = PyUnicode_Find(text, lower, 0, length, 1);
    if (start == -1)
        start = PyUnicode_Find(text, upper, 0, length, 1);
    *part = up_to_a_delimiter(text, start < 0 ? length : start + 2, length);
    return start >= -1;
}

Span find_first_subfield(PyObject *text, Py_ssize_t length)
{
    return up_to_a_delimiter(text, length && PyUnicode_ReadChar(text, 0) == '^' ? 2 : 0, length);
}

/* (text, lower, upper) */
TWIN(subfield)
{
    Span part = {0, has_arguments(given, 3) ? PyUnicode_GetLength(args[0]) : -1};
    if (part.end < 0 || !find_subfield(args[0], args[1], args[2], &part))
        return NULL;
    return PyUnicode_Substring(args[0], part.start, part.end);
}

/* (text) */
TWIN(first_subfield)
{
    Py_ssize_t length = has_arguments(given, 1) ? PyUnicode_GetLength(args[0]) : -1;
    if (length < 0)
        return NULL;
    Span part = find_first_subfield(args[0], length);
    return PyUnicode_Substring(args[0], part.start, part.end);
}

static int add_occurrence(PyObject *by_tag, PyObject *pair)
{
    if (PyTuple_Size(pair) != 2) {
        PyErr_SetString(PyExc_ValueError, "a field is a tag and a text");
        return 0;
    }
    PyObject *tag = PyTuple_GetItem(pair, 0), *text = PyTuple_GetItem(pair, 1);
    PyObject *texts = PyDict_GetItemWithError(by_tag, tag);
    if (texts)
        return PyList_Append(texts, text) == 0;
    if (PyErr_Occurred() || !(texts = PyList_New(1)))
        return 0;
    int done = PyList_SetItem(texts, 0, Py_NewRef(text)) == 0 && PyDict_SetItem(by_tag, tag, texts) == 0;
    Py_DECREF(texts);
    return done;
}

/* (fields) */
TWIN(group_by_tag)
{
    PyObject *fields = has_arguments(given, 1) ? PySequence_List(args[0]) : NULL;
    if (!fields)
        return NULL;
    PyObject *by_tag = PyDict_New();
    for (Py_ssize_t i = 0, count = PyList_Size(fields); by_tag && i < count; i++) {
        PyObject *pair = PySequence_Tuple(PyList_GetItem(fields, i));
        if (!pair || !add_occurrence(by_tag, pair))
            Py_CLEAR(by_tag);
        Py_XDECREF(pair);
    }
    Py_DECREF(fields);
    return by_tag;
}
