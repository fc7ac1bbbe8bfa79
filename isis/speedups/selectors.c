/* The fields that a step selects, and the part of each, as in `v10^a*4.5`. */

#include "steps.h"

/* The place of the next field with the step's tag, or NONE. The first comes after NONE. */
Py_ssize_t next_field(const Fields *fields, const Step *step, Py_ssize_t after)
{
    for (Py_ssize_t place = after + 1; place < fields->count; place++) {
        if (fields->at[place].tag == step->tag)
            return place;
    }
    return NONE;
}

Py_ssize_t nth_field(const Fields *fields, const Step *step, Py_ssize_t occurrence)
{
    Py_ssize_t place = next_field(fields, step, NONE);
    for (; place != NONE && occurrence > 0; occurrence--)
        place = next_field(fields, step, place);
    return place;
}

int select_part(PyObject *text, const Step *step, PyObject *values, Span *part)
{
    *part = (Span){0, PyUnicode_GetLength(text)};
    if (part->end < 0)
        return 0;
    if (step->subfield == FIRST_SUBFIELD) {
        *part = find_first_subfield(text, part->end);
    } else if (step->subfield != NONE) {
        PyObject *lower = PyTuple_GetItem(values, step->subfield);
        PyObject *upper = lower ? PyTuple_GetItem(values, (Py_ssize_t)step->subfield + 1) : NULL;
        if (!upper || !find_subfield(text, lower, upper, part))
            return 0;
    }
    part->start += Py_MIN(step->offset, part->end - part->start);
    if (step->length >= 0 && step->length < part->end - part->start)
        part->end = part->start + step->length;
    return 1;
}

int append_part(Text *to, PyObject *text, Span part)
{
    Py_ssize_t start = to->length, length = part.end - part.start;
    if (!append_text(to, text))
        return 0;
    if (part.start)
        memmove(to->at + start, to->at + start + part.start, (size_t)length * sizeof(Py_UCS4));
    to->length = start + length;
    return 1;
}
