"""The code pages that the detector knows."""

# With the handicap of each, on the scale of `likelihood`, for how seldom a library has it. Ties go to the earlier.
HANDICAPS = {
    name: handicap
    for handicap, names in (
        (0.0, "cp850 cp1252"),
        (1.0, "cp437"),
        (2.0, "cp852 cp1250 cp866 cp1251 cp1256 cp1253 cp874 cp1254 cp1255 cp1257"),
        (3.0, "cp857 cp860 cp720 cp737 cp862 cp775 koi8-r iso8859-2 gbk cp950 cp932 cp949 cp1258"),
        (4.0, "cp865 cp869 iso8859-5 iso8859-6 iso8859-7 koi8-u euc_jp"),
        (6.0, "cp863 cp861 cp855 cp1125 kz1048 iso8859-4 iso8859-13 iso8859-15 iso8859-16"),
        (8.0, "mac-roman mac-cyrillic"),
    )
    for name in names.split()
}
EAST_ASIAN_PAGES = ("gbk", "cp950", "cp932", "cp949", "euc_jp")
# The pages of one region: that of Windows, then those of DOS, the commonest first.
FAMILIES = (
    ("cp1252", "cp850", "cp437", "cp860", "cp865", "cp863", "cp861"),
    ("cp1250", "cp852"),
    ("cp1251", "cp866", "koi8-r", "cp855", "cp1125"),
    ("cp1253", "cp737", "cp869"),
    ("cp1254", "cp857"),
    ("cp1255", "cp862"),
    ("cp1256", "cp720"),
    ("cp1257", "cp775"),
)
_NEAR_WINDOWS = {
    "iso8859-1": "cp1252",
    "iso8859-15": "cp1252",
    "cp858": "cp1252",
    "iso8859-2": "cp1250",
    "iso8859-5": "cp1251",
    "koi8-u": "cp1251",
    "iso8859-6": "cp1256",
    "iso8859-7": "cp1253",
    "iso8859-8": "cp1255",
    "iso8859-9": "cp1254",
    "iso8859-13": "cp1257",
}


def family_of(page: str) -> tuple[str, ...]:
    """The pages in which people who used this one are likely to have typed too. Empty if none are known."""
    known = _NEAR_WINDOWS.get(page, page)
    return next((family for family in FAMILIES if known in family), ())
