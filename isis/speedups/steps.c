/* Following a format's steps: the twin of the code that isis/pft/compiler.py writes.

After any exception the caller runs that code instead, which words the error or does a job too large for here. */

#include "steps.h"

enum { EFFORT_OF_A_PASS = 100, DEEPEST = 100, FIXED_ARGUMENTS = 3 };

int give_up(void)
{
    PyErr_SetString(PyExc_OverflowError, "too much work for steps");
    return 0;
}

int exert(Run *run, Py_ssize_t effort)
{
    if (effort > MOST_EFFORT - run->effort)
        return give_up();
    run->effort += effort;
    return 1;
}

static int follow(Run *run, int32_t start, int32_t end);

static PyObject *captured(Run *run, const Step *step)
{
    Page *outer = run->page, page = new_page(UNLIMITED);
    run->page = &page;
    PyObject *text = follow(run, step->body, step->alternative) ? text_of(page.text.at, page.text.length) : NULL;
    run->page = outer;
    PyMem_Free(page.text.at);
    return text;
}

static PyObject *value_of_leaf(Run *run, const Step *leaf)
{
    if (!exert(run, 1 + run->fields.count))
        return NULL;
    if (leaf->kind == CAPTURE)
        return captured(run, leaf);
    return leaf->kind == COUNT ? count_of_field(run, leaf) : text_of_field(run, leaf);
}

static int set_new(PyObject *tuple, Py_ssize_t place, PyObject *item)
{
    return item && PyTuple_SetItem(tuple, place, item) == 0;
}

static PyObject *called(Run *run, const Step *step)
{
    int32_t first_leaf = (int32_t)(step - run->steps) + 1;
    Py_ssize_t count = FIXED_ARGUMENTS;
    for (int32_t place = first_leaf; place < step->body; place = run->steps[place].end)
        count++;
    PyObject *function = PyTuple_GetItem(run->values, step->value), *arguments = function ? PyTuple_New(count) : NULL;
    int done = arguments && set_new(arguments, 0, Py_NewRef(run->run)) &&
               set_new(arguments, 1, Py_NewRef(run->subject)) &&
               set_new(arguments, 2, PyLong_FromSsize_t(run->occurrence));
    count = FIXED_ARGUMENTS;
    for (int32_t place = first_leaf; done && place < step->body; place = run->steps[place].end)
        done = set_new(arguments, count++, value_of_leaf(run, &run->steps[place]));
    PyObject *result = done ? PyObject_CallObject(function, arguments) : NULL;
    Py_XDECREF(arguments);
    return result;
}

static int follow_group(Run *run, const Step *step)
{
    int done = 1;
    for (run->goes_round = 1; done && run->goes_round;) {
        run->goes_round = 0;
        run->occurrence++;
        done = exert(run, EFFORT_OF_A_PASS) && follow(run, step->body, step->alternative);
    }
    run->occurrence = OUTSIDE_GROUP;
    return done;
}

/* On the record of a runtime.Subject, outside any group. */
static int follow_on(Run *run, PyObject *subject, int32_t start, int32_t end)
{
    static PyObject *name;
    Run outer = *run;
    PyObject *pairs = constant_text(&name, "fields") ? PyObject_GetAttr(subject, name) : NULL;
    run->subject = subject;
    run->occurrence = OUTSIDE_GROUP;
    int done = open_fields(pairs, &run->fields) && follow(run, start, end);
    close_fields(&run->fields);
    Py_XDECREF(pairs);
    run->subject = outer.subject;
    run->fields = outer.fields;
    run->occurrence = outer.occurrence;
    run->goes_round = outer.goes_round;
    return done;
}

static int use_result(Run *run, const Step *step, PyObject *result)
{
    switch (step->kind) {
    case SHOW:
        return put_text(run, result);
    case REF:
        return result == Py_None || follow_on(run, result, step->body, step->alternative);
    case WIDTH:
        set_width(run->page, PyLong_AsSsize_t(result));
        return !PyErr_Occurred();
    case BRANCH: {
        int holds = PyObject_IsTrue(result);
        if (holds)
            return holds > 0 && follow(run, step->body, step->alternative);
        return follow(run, step->alternative, step->end);
    }
    default:
        return 1;
    }
}

static int follow_step(Run *run, const Step *step)
{
    if (step->kind <= SPACING)
        return follow_layout(run, step);
    if (step->kind == FIELD)
        return follow_field(run, step);
    if (step->kind == IF_PRESENT || step->kind == IF_ABSENT)
        return follow_dummy(run, step);
    if (step->kind == GROUP)
        return follow_group(run, step);
    PyObject *result = called(run, step);
    int done = result && use_result(run, step, result);
    Py_XDECREF(result);
    return done;
}

static int follow(Run *run, int32_t start, int32_t end)
{
    int done = ++run->depth < DEEPEST || give_up();
    for (int32_t place = start; done && place < end; place = run->steps[place].end)
        done = exert(run, 1 + run->fields.count) && follow_step(run, &run->steps[place]);
    run->depth--;
    return done;
}

/* Whether every step leads forward and stays inside the list. */
static int read_steps(PyObject *packed, Run *run, int32_t *count)
{
    Bytes bytes;
    if (!read_bytes(packed, &bytes))
        return 0;
    int sound = bytes.size < INT32_MAX && bytes.size % sizeof(Step) == 0 && (uintptr_t)bytes.at % sizeof(int32_t) == 0;
    *count = sound ? (int32_t)(bytes.size / sizeof(Step)) : 0;
    run->steps = sound ? (const Step *)bytes.at : NULL;
    for (int32_t place = 0; sound && place < *count; place++) {
        const Step *step = &run->steps[place];
        sound = place < step->body && step->body <= step->alternative && step->alternative <= step->end &&
                step->end <= *count && (step->amount | step->offset | step->first_indent | step->later_indent) >= 0;
    }
    if (!sound)
        PyErr_SetString(PyExc_ValueError, "not the steps of a format");
    return sound;
}

/* (packed, values, run, subject, upper, width) */
TWIN(follow_steps)
{
    Run run = {.mode = 'p'};
    Py_ssize_t width;
    int32_t count;
    if (!has_arguments(given, 6) || !read_steps(args[0], &run, &count) || !read_size(args[5], &width))
        return NULL;
    run.values = args[1];
    run.run = args[2];
    run.upper = args[4];
    Page page = new_page(width);
    run.page = &page;
    PyObject *text = follow_on(&run, args[3], 0, count) ? text_of(page.text.at, page.text.length) : NULL;
    PyMem_Free(page.text.at);
    PyMem_Free(run.draft.at);
    return text;
}
