/* What the files that follow a format's steps share. Those that return int give 1, or 0 with an exception set. */

#include "twins.h"

/* isis/pft/steps.py explains these. */
enum { LITERAL, CONDITIONAL_LITERAL, MODE, SPACING, FIELD, IF_PRESENT, IF_ABSENT, GROUP };
enum { SHOW = GROUP + 1, DO, WIDTH, BRANCH, REF, TEXT_OF_FIELD, COUNT, CAPTURE };
enum { NONE = -1, FIRST_SUBFIELD = -2, OUTSIDE_GROUP = -1, UNLIMITED = 16000000 };
typedef struct {
    int32_t kind, body, alternative, end, value, letter, amount, tag, subfield, offset, length;
    int32_t prefix, suffix, ending, prefix_between_only, suffix_between_only, first_indent, later_indent;
} Step;

/* Effort is counted in characters and in fields looked at. It runs out well before any of a format's limits. */
enum { MOST_EFFORT = 4000000 };

/* page.c: the output of a format. */
typedef struct {
    Cursor cursor;
    Text text;
    /* How many line breaks at the end were written by themselves, and so may be taken back. */
    Py_ssize_t width, bare_ends;
} Page;
Page new_page(Py_ssize_t width);
void set_width(Page *page, Py_ssize_t width);
int add_spacing(Page *page, int letter, Py_ssize_t amount);

/* selectors.c: what a step selects of a record's fields. */
Py_ssize_t next_field(const Fields *fields, const Step *step, Py_ssize_t after);
Py_ssize_t nth_field(const Fields *fields, const Step *step, Py_ssize_t occurrence);
int select_part(PyObject *text, const Step *step, PyObject *values, Span *part);
int append_part(Text *to, PyObject *text, Span part);

/* field_steps.c and steps.c: one run of a format. */
typedef struct {
    const Step *steps;
    PyObject *values, *run, *upper, *subject;
    Page *page;
    Fields fields;
    /* What is being put together to be written. */
    Text draft;
    Py_ssize_t occurrence, effort;
    int mode, is_upper, goes_round, depth;
} Run;
int give_up(void);
int exert(Run *run, Py_ssize_t effort);
int put_text(Run *run, PyObject *text);
int follow_layout(Run *run, const Step *step);
int follow_field(Run *run, const Step *step);
int follow_dummy(Run *run, const Step *step);
PyObject *text_of_field(Run *run, const Step *step);
PyObject *count_of_field(Run *run, const Step *step);
