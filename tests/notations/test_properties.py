"""What holds of every text: on the collected files, on damaged ones, and on random ones."""

import random
import re
from contextlib import suppress

import pytest

from lazyseries import ParseError, SeriesError, expand, invert, solve_implicit
from lazyseries.cli.encodings import decode
from lazyseries.core.formulas.printing import tree_text
from lazyseries.core.formulas.reading import Caller
from lazyseries.notations.comments import dialect_of
from lazyseries.problems import reading
from tests.notations.systems import FILES
from tests.support import SEED, cases, rounds, run_python

pytestmark = pytest.mark.filterwarnings("ignore::lazyseries.ReadingWarning")

TEXTS = [text for _, text in FILES] + [case["text"] for case in cases("notations")]
TEXTS += [case["text"] for case in cases("files")]
EQUATIONS = [
    *["y = x + y^2(2*x)", "y' = y(1 - y)\ny(0) = 1/2", "y^(4) = y + x", "y(x - x^2) = x"],
    *["y = x -- y^2", "y = x + y^2 // 2", "y = x + y^2 % 3", "y = x + 3 ! y^2"],
    *["y(x) = f(x*y(x))\nwhere f(t) = 1 + t^2", "dy/dx = y\ny(0) = 1", "y_x + y = x*y_x^2"],
]
PIECES = [
    *"xxyyFk++-*/^()()[]{}.,;:_ 012²\n\n#==\\'$&%<>!~",
    *["->", ":=", "\\frac", "\\sqrt", "\\sin", "sin", "\\\\", "\\begin{pmatrix}", "\\end{pmatrix}"],
    *["Rational(", "S(", "x(1)", "(1)", "1. ", "ring r = ", "lambda x:", "f(t) =", "f(", "x' = "],
    *["degree 1:", "In[1]:=", "Out[1]=", "--", "Subscript[", "\\quad", "var('x')", "Eq("],
    *["d/dx ", "\\sum_{k=1}^2 ", "b_k", "revert(", " where ", "y(0)", "\\int ", " dx"],
]
PLACE = r'cannot read "(.*?)" at (?:line (\d+), )?column (\d+)'
PLAIN_PIECES = [*"xxyy++-*/^()2 ", " + ", " - ", "0.5", "1e-2", "x1", "sin(x)", "u = ", "x = ", "!"]
#: What a comment may hold, beside pieces of the other files.
REMARKS = ["so y(0) is 0", "y'(0) = 1", "d/dx (x^2)", "it's", '"', "double x;", "\\frac12", "$x$"]
REMARKS += ["variables: y, x"]
#: By dialect, the comments that reach to the end of a line, and those that have two marks.
COMMENTS = {
    **dict.fromkeys(["C", "Rust", "JavaScript"], ("// {}", "/* {} */")),
    **dict.fromkeys(["LaTeX", "MATLAB"], ("% {}",)),
    "Python": ("# {}",),
    "Fortran": ("! {}",),
    "Julia": ("# {}", "#= {} =#"),
    "Maxima": ("/* {} */",),
    "Macaulay2": ("-- {}",),
    "Mathematica": ("(* {} *)",),
    "OEIS": ("# {}",),
    "": ("# {}", "(* {} *)", "/* {} */"),
}


def outcome(text, caller, goal="series"):
    """Return all that comes of a text, without the numbers of its lines."""
    reader = reading.Reader(goal, unknowns=["y"] * (goal == "equations"), caller=caller)
    try:
        problem, found = reader.read([text])
    except SeriesError as error:
        return re.sub(PLACE, "", str(error).split("\n")[0])
    notes = [re.sub(r"^line \d+", "", note) for note in reader.notes]
    return problem.variables, list(map(tree_text, problem.trees)), found.labels, notes


def remark(draw):
    """Return the words of a comment. They hold no mark that would end it, or begin another."""
    other = draw.choice(draw.choice(TEXTS + EQUATIONS).strip().splitlines())
    words = " ".join(draw.sample([*draw.sample(REMARKS, 2), other], draw.randint(1, 3)))
    return "so " + re.sub(r'\(\*|\*\)|/\*|\*/|#=|=#|"""', " ", words).rstrip("\\")


def commented(text, draw):
    """Return a text with one more comment of its own language."""
    lines, dialect = text.rstrip("\n").split("\n"), dialect_of(text).name
    k = draw.randrange(len(lines))
    comment = draw.choice(COMMENTS[dialect]).format(remark(draw))
    if dialect == "Python" and re.match(r"def .*:$", lines[k]):
        lines[k] += f'\n    """{remark(draw)}\n    {remark(draw)}\n    """'
    elif draw.random() < 0.5 and not lines[k].endswith(("\\", *"0123456789"[: len(lines[k]) - 70])):
        lines[k] += f"  {comment}"
    elif not lines[k - 1].endswith("\\"):
        lines.insert(k, comment)
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("caller", Caller)
def test_a_comment_changes_no_reading(caller):
    draw = random.Random(SEED)
    # A comment inside a comment of several lines is none.
    texts = [text for text in TEXTS if not re.search(r'(\(\*|/\*|#=|%\{|"""|-\*).*\n', text)]
    problems = [(text, "series") for text in texts] + 10 * [(e, "equations") for e in EQUATIONS]
    for text, goal in rounds(1) * problems:
        expected, other = outcome(text, caller, goal), commented(text, draw)
        found = outcome(other, caller, goal)
        assert found == expected or (isinstance(found, str) and isinstance(expected, str)), other


@pytest.mark.parametrize("caller", Caller)
def test_the_way_of_plain_formulas_gives_what_the_notations_give(caller, monkeypatch):
    draw, plain = random.Random(SEED), reading.plain_formulas
    texts = ["".join(draw.choices(PLAIN_PIECES, k=draw.randint(1, 9))) for _ in range(rounds(4000))]
    goals = ["series", "map", "equations"]
    problems = [(text, draw.choice(goals)) for text in texts if plain([text], (), ())]
    expected = [outcome(text, caller, goal) for text, goal in problems]
    assert sum(not isinstance(found, str) for found in expected) > 100
    monkeypatch.setattr(reading, "plain_formulas", lambda *_: None)
    for (text, goal), found in zip(problems, expected, strict=True):
        assert outcome(text, caller, goal) == outcome(f"{text}  # so", caller, goal) == found, text


def test_a_plain_formula_does_not_load_the_notations():
    code = """
        from lazyseries import expand, invert, solve_implicit
        expand("2x(1 + sin(y)) + sum(x^k/k!, k, 1, 9)"), invert("y = x - x^2")
        solve_implicit("A(x) = 1 + x*A(x)^2", "A"), expand("revert(x - x^2)")
        print(any("notations" in name for name in sys.modules))
    """
    assert run_python(code) == "False"


def damaged(draw):
    """Return a file with pieces cut out, doubled and swapped, or a random row of pieces."""
    if draw.random() < 0.5:
        return "".join(draw.choices(PIECES, k=draw.randint(1, draw.choice([4, 12]))))
    pieces = re.findall(r"\w+|\W", draw.choice(TEXTS + 10 * EQUATIONS))
    for _ in range(draw.randint(1, 3)):
        other = draw.choice([pieces, PIECES, re.findall(r"\w+|\W", draw.choice(TEXTS))])
        place, start = draw.randint(0, len(pieces)), draw.randint(0, len(other))
        pieces[place : place + draw.randrange(4)] = other[start : start + draw.randrange(4)]
    return "".join(pieces)


def test_no_text_gives_a_traceback_and_an_error_quotes_the_text_at_its_place():
    draw, read, quoted = random.Random(SEED), 0, 0
    calls = [
        lambda text: reading.Reader("map").read([text]),
        lambda text: reading.Reader("equations", unknowns=["y"]).read([text]),
        lambda text: reading.Reader("series", caller=Caller.PYTHON).read([text]),
    ]
    for _ in range(rounds(1500)):
        text = damaged(draw)
        try:
            read += bool(draw.choice(calls)(text))
        except SeriesError as error:
            place = re.match(PLACE, str(error))
            if place:
                line, column = text.split("\n")[int(place[2] or 1) - 1], int(place[3]) - 1
                assert place[1] in line and line[column : column + 9].strip() in place[1], text
                quoted += 1
    assert read > 100 and quoted > 500


@pytest.mark.parametrize("text", ["2", "pi", "x", "x + y", "0", "y = 2", "# x", ""])
@pytest.mark.parametrize("at", [0, 1, "inf", [], [0, 0], {}, {"x": 0}, {"q": 1}])
def test_no_point_gives_a_traceback(text, at):
    for call in (expand, invert, lambda text, at: solve_implicit(text, "y", at=at)):
        with suppress(SeriesError):
            call(text, at=at)


def test_a_constant_has_a_series_at_a_point():
    assert expand("2", at=0).coefficient(0) == 2


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_other_encodings_and_line_ends_read_the_same(end):
    draw = random.Random(SEED)
    for text in TEXTS:
        encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
        caller = draw.choice(list(Caller))
        with suppress(UnicodeEncodeError):
            saved = text.replace("\n", end).encode(encoding)
            assert outcome(decode(saved), caller) == outcome(text, caller), text


def test_an_error_counts_its_place_in_the_text_with_its_comments():
    line = r"(* a *) \frac{x}{2} + )"
    with pytest.raises(ParseError, match=re.escape(f'"{line}" at line 2, column 23')):
        expand(f"# x\n{line}")
