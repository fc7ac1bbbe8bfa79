"""Random formats over the part of the language where CISIS is the reference."""

TAGS = (1, 2, 3, 4, 9)
WORDS = [
    "a",
    "of",
    "Water",
    "<the>",
    "<b=c>",
    "x,",
    "été.",
    "^a",
    "^b",
    "^B",
    "^z",
    "12",
    "-3.5",
    "longerword",
    ";",
    "?",
    ">",
    "extraordinarily",
]


def random_records(random, count):
    def text():
        return "".join(random.choice(WORDS) + random.choice(("", " ", " ", "  ")) for _ in range(random.randint(1, 9)))

    return [[(random.choice(TAGS[:-1]), text()) for _ in range(random.randint(1, 8))] for _ in range(count)]


class FormatGenerator:
    def __init__(self, random):
        self.pick, self.between, self.chance = random.choice, random.randint, lambda p: random.random() < p

        self._ranges = True

    def maybe(self, chance, *choices):
        return self.pick(choices) if self.chance(chance) else ""

    def format(self, depth=0, in_group=False):
        return ",".join(self.command(depth, in_group) for _ in range(self.between(1, 5 - min(depth, 3))))

    def group(self, depth):
        # In a group, mx prints stale memory for a range of a field that is absent.
        outer, self._ranges = self._ranges, False
        text = f"({self.format(depth + 1, True)})"
        self._ranges = outer
        return text

    def selector(self):
        return (
            f"v{self.pick(TAGS)}"
            + (subfield := self.maybe(0.3, "^a", "^b", "^*"))
            + self.maybe(0.15 * self._ranges, "[1]", "[2]", "[2..]", "[1..2]", "[last]", "[2..3]")
            + self.maybe(0.1, "*2", "*9")
            # mx reads past the end of a text that is cut just after a ^.
            + self.maybe(0.4 * bool(subfield), ".3", ".20")
        )

    def field(self):
        return (
            self.maybe(0.4, '"Label: "', '"a"/', '""#', '"x"c8,', '"u"mhu,', '"a",x2,"b"')
            + self.maybe(0.3, "|- |", "|; |+")
            + self.selector()
            + self.maybe(0.3, "(3)", "(2,5)", "(0,4)", "(7,1)")
            + self.maybe(0.3, "|. |", "+|; |", "||")
            + self.maybe(0.3, '")"', '""', '" end"')
        )

    def text(self, depth, in_group):
        if depth > 3:
            # No bare literal: mx's string functions overwrite theirs, which spoils the next record.
            return self.pick((self.selector(), "s('Water')", "s(s1)"))
        text, number = (lambda: self.text(depth + 2, in_group)), (lambda: self.number(depth + 2, in_group))
        return self.pick(
            (
                self.selector,
                self.selector,
                lambda: f"s({self.format(depth + 1, in_group)}){self.maybe(0.2, '*1', '.7')}",
                lambda: f"{self.pick(('left', 'right'))}({text()},{number()})",
                lambda: f"mid({text()},{number()},5)",
                lambda: f"replace({text()},'a','<>')",
                lambda: f"f({number()},{self.between(0, 6)},{self.between(0, 2)})",
            )
        )()

    def number(self, depth, in_group):
        return self.pick(
            (
                lambda: self.pick(("1", "3", "mfn", "iocc", "e1", f"nocc(v{self.pick(TAGS)})")),
                lambda: f"{self.pick(('size', 'val', 'rsum', 'rmax'))}({self.selector()})",
                lambda: f"instr({self.selector()},'a')",
                lambda: f"{self.number(depth + 1, in_group)}+{self.between(1, 3)}",
            )
        )()

    def condition(self, depth, in_group):
        simple = self.pick(
            (
                lambda: f"{self.pick(('p', 'a', 'not p'))}({self.selector()})",
                lambda: f"{self.text(depth + 1, in_group)}{self.pick((':', '<', '=', '>='))}'a'",
                lambda: f"{self.number(depth + 1, in_group)}{self.pick(('<', '=', '>', '<>'))}2",
            )
        )()
        return f"{simple} {self.pick(('and', 'or'))} {self.condition(depth, in_group)}" if self.chance(0.25) else simple

    def command(self, depth, in_group):
        def inner(group=in_group):
            return self.format(depth + 1, group)

        simple = (
            *(self.field,) * 6,
            lambda: self.pick(("/", "#", "/#", "x1", "x9", "c1", "c12", "c28", "mfn(2)", "' - '", "'two words '")),
            lambda: self.pick(("/", "mpl", "mpu", "mhl", "mhu", "mdl", "mdu", "s1")),
            lambda: f'"is"{self.maybe(0.3, "/")}{self.pick("dn")}{self.pick(TAGS)}{self.maybe(0.3, "^a")}',
        )
        nested = (
            lambda: f"if {self.condition(depth, in_group)} then {inner()} fi",
            lambda: f"if {self.condition(depth, in_group)} then {inner()} else {inner()} fi",
            lambda: self.text(depth + 1, in_group),
            lambda: f"select {self.number(depth, in_group)} case 1: {inner()} elsecase {inner()} endsel",
            lambda: self.pick((f"e1:={self.number(depth, in_group)}", f"s1:=({self.field()})")),
            *((lambda: self.maybe(1, "continue", "if iocc=2 then continue fi"),) if in_group else ()),
            *((lambda: self.group(depth),) * 3 if not in_group else ()),
            # In a group, what mx remembers of a ref() can add a pass.
            *((lambda: f"ref({self.pick(('1', 'mfn+1'))},{inner()})",) if not in_group else ()),
        )
        return self.pick(simple + nested if depth < 3 else simple)()
