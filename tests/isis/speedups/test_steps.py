"""Following a format's steps in C gives what the format's compiled code gives."""

import sys
from contextlib import suppress

import pytest

import isis
from isis.core.handle import core_of
from isis.pft.context import Reach
from isis.pft.lines import UNLIMITED
from isis.pft.program import Program
from isis.pft.runtime import Run, Subject
from isis.pft.source import Source
from isis.pft.steps import steps_of
from isis.pft.writer import Writer
from isis.speedups import EXTENSION
from tests.mutations import chance_for, mutated, rounds

pytestmark = pytest.mark.skipif(EXTENSION is None, reason="the C extension is not in use")
PIECES = ["ab", "c d", " ", "  ", ".", "^a", "^A", "^b", "^", "<", ">", "=", "><", "2", "é", "ж", "😀", "\udc81", "\n"]
LAYOUT = ["/", "/", "#", "%", "x0", "x3", "c1", "c7", "mpl", "mpu", "mhl", "mhu", "mdl", "mdl", "mdu", "b"]


class Formats:
    """Random ones, of the commands that have steps."""

    def __init__(self, chance):
        self.chance, self.pick = chance, chance.choice

    def maybe(self, *choices):
        return self.pick(["", "", self.pick(choices)])

    def words(self):
        return self.pick(["", "a", "; ", " x.", "^b", "<é>", "some more words "])

    def selector(self):
        subfield, fragment = self.maybe("^a", "^b", "^*", "^é"), self.maybe("*1", ".3", "*2.1", ".0", "*40")
        return f"v{self.pick([1, 2, 24, 70])}{subfield}{fragment}"

    def field(self):
        prelude = self.maybe(f'"{self.words()}"', f'"{self.words()}" {self.pick(LAYOUT)} "{self.words()}"')
        if self.chance.random() < 0.15:
            return f"{prelude} {self.pick('dn')}{self.pick([1, 2, 9])}{self.maybe('^a')}"
        prefix = self.maybe(f"|{self.words()}|", f"|{self.words()}|+")
        suffix = self.maybe(f"|{self.words()}|", f"+|{self.words()}|") + self.maybe(f'"{self.words()}"')
        return f"{prelude} {prefix}{self.selector()}{self.maybe('(2)', '(0,4)', '(9,9)')}{suffix}"

    def number(self, *place):
        usual = ["1", "2", "mfn", "iocc", "e1", f"nocc({self.selector()})", "l('water')", "1/nocc(v2)"]
        return self.pick([*usual, f"val({self.body(*place)})", f"size({self.body(*place)})"])

    def condition(self, *place):
        def test():
            text = self.pick([self.selector(), f"s({self.body(*place)})"])
            compared = f"{text} {self.pick(['=', ':', '<', '<>'])} 'ab'"
            return self.pick([f"{self.pick('pa')}({self.selector()})", compared, f"{self.number(*place)} > 1"])

        return self.pick([test(), test(), f"not {test()}", f"{test()} {self.pick(['and', 'or'])} {test()}"])

    def command(self, depth, in_group):
        inner = depth - 1, in_group
        plain = [self.field, self.field, lambda: self.pick(LAYOUT), lambda: f"'{self.words()}'"]
        nested = [
            lambda: f"if {self.condition(*inner)} then {self.body(*inner)} else {self.body(*inner)} fi",
            lambda: f"ref({self.number(*inner)}, {self.body(depth - 1, False)})",
            lambda: f"s({self.body(*inner)}){self.maybe('*1', '.2')}",
            lambda: self.pick(["mfn(3)", "lw(9)", "lw(0)", "e1:=e1+1", f"f({self.number(*inner)},1,0)"]),
            self.field if in_group else lambda: f"({self.body(depth - 1, True)})",
            self.field if in_group else lambda: f"({self.body(depth - 1, True)})",
        ]
        return self.pick(plain + nested if depth > 0 else plain)()

    def body(self, depth, in_group):
        return ",".join(self.command(depth, in_group) for _ in range(self.chance.randint(0, depth + 2)))


def some_fields(chance):
    texts = ("".join(chance.choices(PIECES, k=chance.choice([0, 1, 3, 12]))) for _ in range(chance.randint(0, 8)))
    return [(chance.choice([1, 1, 2, 24, 70]), text) for text in texts]


def by_steps(steps, subject, width):
    run = Run(subject.context, Reach(), Writer())
    return EXTENSION.follow_steps(steps.packed, steps.values, run, subject, subject.context.upper, width)


def by_code(program, subject, width):
    program.run(subject, out := Writer(width))
    return out.text()


def outcome(run, *arguments):
    try:
        return run(*arguments)
    except isis.FormatError as error:
        return error.args


def program_and_steps(text, core):
    program = Program.of_format(Source(text), core)
    return program, steps_of(program.body, Source(text).beginning)


def test_random_formats(db):
    chance, core, compared = chance_for("steps"), core_of(db), 0
    for _ in rounds(400):
        text = Formats(chance).body(chance.randint(0, 2), False)
        program, steps = program_and_steps(text, core)
        for _ in range(8 if steps else 0):
            subject, width = Subject(core, 7, some_fields(chance)), chance.choice([1, 4, 10, 25, UNLIMITED])
            expected = outcome(by_code, program, subject, width)
            assert outcome(program.text, subject, width) == expected
            # The steps work out every operand, even one that the code has no need of.
            with suppress(ZeroDivisionError):
                assert by_steps(steps, subject, width) == expected, (text, subject.fields, width)
                compared += 1
    assert compared > 2000


@pytest.mark.parametrize("text", ["v1[2]", "proc('d1')", "(v1,break)", "v1*(e1)", "newline('a')", "s(e1:=1)", "np"])
def test_other_commands_have_no_steps(db, text):
    assert program_and_steps(text, core_of(db))[1] is None


def test_what_is_too_much_for_the_steps_is_left_to_the_code(db):
    core = core_of(db)
    program, steps = program_and_steps("(v1/)", core)
    subject = Subject(core, 1, [(1, "a")] * 5000)
    with pytest.raises(OverflowError):
        by_steps(steps, subject, 80)
    assert program.text(subject) == "a\n" * 5000


def test_fields_given_as_lists_are_formatted_too():
    assert isis.Format("v1").render(isis.Record(1, [[1, "a"]])) == "a"


def test_damaged_steps_never_crash(db):
    chance, core, refused = chance_for("damaged steps"), core_of(db), 0
    for _ in rounds(100):
        steps = program_and_steps(Formats(chance).body(1, False), core)[1]
        for _ in range(20 if steps else 0):
            damaged = steps._replace(packed=mutated(steps.packed, chance))
            try:
                by_steps(damaged, Subject(core, 1, some_fields(chance)), 20)
            except Exception:
                refused += 1
    assert refused > 200


def test_steps_keep_no_memory(db):
    core = core_of(db)
    steps = program_and_steps("mdu,'é'(if p(v1^a) then v1(2,2) fi/),ref(val(v2),v24),s(v1),f(nocc(v1))", core)[1]

    def blocks_after(calls):
        for _ in range(calls):
            by_steps(steps, Subject(core, 300, [(1, "^aжж ж"), (1, "b"), (2, "1")]), 4)
            with suppress(TypeError):
                by_steps(steps, Subject(core, 300, [(1, "^aж"), (2, None)]), 4)
        return sys.getallocatedblocks()

    before = blocks_after(300)
    assert blocks_after(1000) - before < 500
