/* The steps that show fields and literals: the twin of the code that isis/pft/field_code.py writes. */

#include "steps.h"

static const Indents NO_INDENTS = {0, 0};

static int put_draft(Run *run, Indents indents, int suffix_in_data_mode)
{
    Text *draft = &run->draft;
    Py_ssize_t before = run->page->text.length;
    return put_wrapped(&run->page->cursor, draft->at, draft->length, indents, suffix_in_data_mode) &&
           exert(run, run->page->text.length - before);
}

static int apply_case(Run *run)
{
    if (!run->is_upper)
        return 1;
    PyObject *text = text_of(run->draft.at, run->draft.length);
    PyObject *upper = text ? PyObject_CallFunctionObjArgs(run->upper, text, NULL) : NULL;
    run->draft.length = 0;
    int done = append_text(&run->draft, upper);
    Py_XDECREF(text);
    Py_XDECREF(upper);
    return done;
}

int put_text(Run *run, PyObject *text)
{
    run->draft.length = 0;
    return append_text(&run->draft, text) && put_draft(run, NO_INDENTS, 0);
}

static int append_value(Run *run, int32_t place)
{
    return append_text(&run->draft, PyTuple_GetItem(run->values, place));
}

/* A literal, a mode or a spacing command. */
int follow_layout(Run *run, const Step *step)
{
    if (step->kind == SPACING)
        return exert(run, step->amount) && add_spacing(run->page, step->letter, step->amount);
    if (step->kind == MODE) {
        run->mode = step->letter;
        run->is_upper = step->amount;
        return 1;
    }
    run->draft.length = 0;
    return append_value(run, step->value) && apply_case(run) && put_draft(run, NO_INDENTS, 0);
}

static int follow_prelude(Run *run, const Step *step, int with_literals)
{
    for (int32_t place = step->body; place < step->alternative; place++) {
        const Step *command = &run->steps[place];
        if (!exert(run, 1) || ((with_literals || command->kind != CONDITIONAL_LITERAL) && !follow_layout(run, command)))
            return 0;
    }
    return 1;
}

static int part_at(Run *run, const Step *step, Py_ssize_t place, Span *part)
{
    PyObject *text = run->fields.at[place].text;
    return select_part(text, step, run->values, part) && exert(run, run->fields.count + PyUnicode_GetLength(text));
}

/* Whether something shows of an occurrence between two places. -1 with an exception set. */
static int any_shows(Run *run, const Step *step, Py_ssize_t after, Py_ssize_t before)
{
    Span part;
    while ((after = next_field(&run->fields, step, after)) != NONE && after < before) {
        if (!part_at(run, step, after, &part))
            return -1;
        if (part.end > part.start)
            return 1;
    }
    return 0;
}

static int apply_mode(Run *run, int has_suffix)
{
    Text *draft = &run->draft;
    if (run->mode == 'p')
        return 1;
    if (!make_room_for(draft, HEADING_GROWTH + 3))
        return 0;
    draft->length = make_heading(draft->at, draft->length);
    if (run->mode == 'd' && !has_suffix) {
        if (!draft->length || !ends_a_sentence(draft->at[draft->length - 1]))
            draft->at[draft->length++] = '.';
        draft->at[draft->length++] = ' ';
        draft->at[draft->length++] = ' ';
    }
    return 1;
}

static int show_occurrence(Run *run, const Step *step, Py_ssize_t place)
{
    Span part;
    int asks_first = step->body < step->alternative || step->prefix_between_only;
    int asks_last = step->ending != NONE || step->suffix_between_only;
    int has_earlier = asks_first ? any_shows(run, step, NONE, place) : 0;
    int has_later = asks_last && has_earlier >= 0 ? any_shows(run, step, place, run->fields.count) : 0;
    if (has_earlier < 0 || has_later < 0 || !part_at(run, step, place, &part))
        return 0;
    if (!follow_prelude(run, step, part.end > part.start && !has_earlier))
        return 0;
    if (part.end == part.start)
        return 1;
    int has_prefix = step->prefix != NONE && (has_earlier || !step->prefix_between_only);
    int has_suffix = step->suffix != NONE && (has_later || !step->suffix_between_only);
    int has_ending = step->ending != NONE && !has_later;
    run->draft.length = 0;
    if (has_prefix && !append_value(run, step->prefix))
        return 0;
    if (!append_part(&run->draft, run->fields.at[place].text, part))
        return 0;
    if ((has_suffix && !append_value(run, step->suffix)) || (has_ending && !append_value(run, step->ending)))
        return 0;
    Indents indents = {step->first_indent, step->later_indent};
    return apply_mode(run, has_suffix || has_ending) && apply_case(run) &&
           put_draft(run, indents, run->mode == 'd' && (has_suffix || has_ending));
}

/* In a group, a step takes one occurrence, and makes the group go round again if there is another. */
static Py_ssize_t first_taken(Run *run, const Step *step)
{
    Py_ssize_t place = nth_field(&run->fields, step, run->occurrence);
    if (run->occurrence != OUTSIDE_GROUP && place != NONE && next_field(&run->fields, step, place) != NONE)
        run->goes_round = 1;
    return place;
}

static Py_ssize_t next_taken(Run *run, const Step *step, Py_ssize_t place)
{
    return run->occurrence == OUTSIDE_GROUP ? next_field(&run->fields, step, place) : NONE;
}

int follow_field(Run *run, const Step *step)
{
    for (Py_ssize_t place = first_taken(run, step); place != NONE; place = next_taken(run, step, place)) {
        if (!show_occurrence(run, step, place))
            return 0;
    }
    return 1;
}

int follow_dummy(Run *run, const Step *step)
{
    Span part;
    Py_ssize_t place = nth_field(&run->fields, step, run->occurrence);
    if (step->kind == IF_ABSENT)
        return place != NONE || follow_prelude(run, step, 1);
    if (place == NONE)
        return 1;
    int has_earlier = any_shows(run, step, NONE, place);
    return has_earlier >= 0 && part_at(run, step, place, &part) &&
           follow_prelude(run, step, part.end > part.start && !has_earlier);
}

PyObject *text_of_field(Run *run, const Step *step)
{
    Span part;
    run->draft.length = 0;
    for (Py_ssize_t place = first_taken(run, step); place != NONE; place = next_taken(run, step, place)) {
        if (!part_at(run, step, place, &part) || !append_part(&run->draft, run->fields.at[place].text, part))
            return NULL;
    }
    return text_of(run->draft.at, run->draft.length);
}

PyObject *count_of_field(Run *run, const Step *step)
{
    Span part;
    Py_ssize_t count = 0;
    for (Py_ssize_t place = NONE; (place = next_field(&run->fields, step, place)) != NONE;) {
        if (!part_at(run, step, place, &part))
            return NULL;
        count += part.end > part.start;
    }
    return PyLong_FromSsize_t(count);
}
