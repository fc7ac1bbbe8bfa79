/* From a format's output to postings: twins of isis/indexing/pieces.py. */

#include "twins.h"

enum { LINES, SUBFIELDS, ANGLE_BRACKETS, SLASHES, WORDS };
enum { OCCURRENCE_SHIFT = 16, MAX_OCCURRENCE = 0xFF, MAX_POSITION = 0xFFFF };

/* One occurrence of the output, and the piece that was last found in it. */
typedef struct {
    const Py_UCS4 *text;
    Py_ssize_t start, end, at, piece_start, piece_end;
} Scan;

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

static int next_piece(Scan *scan, Py_ssize_t technique)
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

/* Turns whatever is neither in a word nor a % into a line break, so that each word is a line. */
static int break_between_words(Py_UCS4 *text, Py_ssize_t length, PyObject *folding)
{
    static PyObject *table_name;
    if (!table_name && !(table_name = PyUnicode_InternFromString("word_table")))
        return 0;
    PyObject *table = PyObject_GetAttr(folding, table_name), *others = NULL;
    Bytes in_word;
    int done = table && read_bytes(table, &in_word);
    for (Py_ssize_t at = 0; done && at < length; at++) {
        if (text[at] == '%')
            continue;
        int is_in_word;
        if ((size_t)text[at] < (size_t)in_word.size) {
            is_in_word = in_word.at[text[at]];
        } else {
            if (!others)
                others = PyObject_GetAttrString(folding, "word_characters");
            PyObject *code = others ? PyLong_FromUnsignedLong(text[at]) : NULL;
            PyObject *kept = code ? PyObject_GetItem(others, code) : NULL;
            is_in_word = kept ? PyObject_IsTrue(kept) : -1;
            Py_XDECREF(code);
            Py_XDECREF(kept);
        }
        done = is_in_word >= 0;
        /* Only the places count, and a table may make a letter even of the line break. */
        text[at] = is_in_word ? 'A' : '\n';
    }
    Py_XDECREF(table);
    Py_XDECREF(others);
    return done;
}

/* postings[piece].append(posting) */
static int post(PyObject *postings, PyObject *piece, uint64_t posting)
{
    static PyObject *append;
    if (!append && !(append = PyUnicode_InternFromString("append")))
        return 0;
    PyObject *numbers = PyObject_GetItem(postings, piece);
    PyObject *number = numbers ? PyLong_FromUnsignedLongLong(posting) : NULL;
    PyObject *result = number ? PyObject_CallMethodObjArgs(numbers, append, number, NULL) : NULL;
    int done = result != NULL;
    Py_XDECREF(numbers);
    Py_XDECREF(number);
    Py_XDECREF(result);
    return done;
}

/* (postings, output, technique, folding, base) */
TWIN(gather)
{
    Py_ssize_t technique, length, count = 0;
    if (!has_arguments(given, 5) || !read_size(args[2], &technique))
        return NULL;
    uint64_t base = PyLong_AsUnsignedLongLong(args[4]), occurrence = 0;
    Py_UCS4 *text = PyErr_Occurred() ? NULL : read_text(args[1], 0, &length);
    if (!text)
        return NULL;
    int done = technique != WORDS || break_between_words(text, length, args[3]);
    for (Py_ssize_t start = 0, end; done && start < length; start = end + 1) {
        for (end = start; end < length && text[end] != '%';)
            end++;
        occurrence = Py_MIN(occurrence + 1, MAX_OCCURRENCE);
        Scan scan = {.text = text, .start = start, .end = end, .at = start};
        for (uint64_t position = 1; done && next_piece(&scan, technique); position++, count++) {
            PyObject *piece = PyUnicode_Substring(args[1], scan.piece_start, scan.piece_end);
            uint64_t posting = (base | occurrence << OCCURRENCE_SHIFT) + Py_MIN(position, MAX_POSITION);
            done = piece && post(args[0], piece, posting);
            Py_XDECREF(piece);
        }
    }
    PyMem_Free(text);
    return done ? PyLong_FromSsize_t(count) : NULL;
}

static int compare(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* (postings), an array of "Q". */
TWIN(sort_postings)
{
    Py_buffer view;
    if (!has_arguments(given, 1) || PyObject_GetBuffer(args[0], &view, PyBUF_WRITABLE | PyBUF_FORMAT) < 0)
        return NULL;
    int are_postings = view.itemsize == sizeof(uint64_t) && view.format && !strcmp(view.format, "Q");
    size_t count = are_postings ? (size_t)view.len / sizeof(uint64_t) : 0, ascending = 1;
    const uint64_t *postings = view.buf;
    while (ascending < count && postings[ascending - 1] <= postings[ascending])
        ascending++;
    if (ascending < count)
        qsort(view.buf, count, sizeof(uint64_t), compare);
    PyBuffer_Release(&view);
    return are_postings ? Py_NewRef(Py_None) : PyErr_Format(PyExc_TypeError, "expected an array of postings");
}
