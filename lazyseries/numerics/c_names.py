"""The names that a function in C must not have."""

import re

_KEYWORDS = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long nullptr register restrict return short
    signed sizeof static static_assert struct switch thread_local true typedef typeof typeof_unqual
    union unsigned void volatile while main linux unix
"""
#: The functions of math.h and complex.h, in ISO C, POSIX and GNU. Each has a name for each type.
_MATHEMATICS = r"""
    c?a?(sin|cos|tan)h? a?(sin|cos|tan)pi atan2(pi)? sincos c?exp exp(2|10)?(m1)? c?log(10)?
    log(2|10)?p1 log(1p|2|b) [il]logb c?pow pow(n|r|10) c?sqrt rsqrt cbrt rootn compoundn hypot
    cabs carg cimag conj cproj creal erfc? [lt]?gamma [jy][01n] ceil floor trunc
    l?l?rint l?l?round roundeven nearbyint u?fromfpx? fabs fdim fma fmod modf remainder remquo drem
    fm(ax|in)(mag)? fm(ax|in)imum(_mag)?(_num)? frexp ldexp scalb(l?n)? significand copysign nan
    next(after|toward|up|down) canonicalize [gs]etpayload(sig)? totalorder(mag)? finite signbit
    is(inf|nan) (f|d|f32x?|f64x?)(add|sub|mul|div|fma|sqrt) l?gamma(f|l|f\d+x?)?_r
"""
_TYPES = "(f|l|f16|f32x?|f64x?|f128|d32|d64|d128)?"
#: What else math.h defines.
_MACROS = r"""
    fpclassify is(finite|normal|subnormal|zero|unordered|canonical|signaling|eqsig)
    is(greater|less)(equal)? islessgreater (float|double)_t signgam math_errhandling NAN INFINITY
    MAXFLOAT HUGE_VAL\w* (FP|MATH)_[A-Z]\w* M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_2|PI_4|1_PI|2_PI)
    M_(2_SQRTPI|SQRT2|SQRT1_2)
"""
#: The rest of the standard library, and what else compilers know without a header.
_LIBRARY = r"""
    abort l?l?abs imax(abs|div) l?l?div (at_)?quick_exit (at)?exit ato(f|i|ll?) bsearch qsort s?rand
    (c|m|re|aligned_)alloc alloca free getenv system errno raise signal (set|long)jmp setlocale
    localeconv clock (asc|c|diff|gm|local|mk)?time timegm timespec_get(res)? remove rename rewind
    tmp(file|nam) f(close|flush|open|reopen|read|write|seek|tell|eof|error|[gs]etpos|wide) clearerr
    perror setv?buf v?(f|s|sn)?w?(printf|scanf) f?(get|put)w?[cs] (get|put)w?char ungetw?c
    isw?(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit) (is|to)ascii
    tow?(lower|upper) (is)?wctype (to)?wctrans w?mem(chr|cmp|[cp]?cpy|move|set) st[pr]n?cpy strerror
    (str|wcs)(n?cat|r?chr|n?cmp|coll|n?cpy|c?spn|n?dup|n?len|pbrk|str|tok|xfrm|ftime|n?casecmp)
    (str|wcs)to(f|l?d|u?ll?|[iu]max) strfrom[dfl] strfmon mb(r?len|sinit) btowc wctob
    mbs?r?to(wcs?|c8|c16|c32) (wcs?|c8|c16|c32)r?tombs? fe(clear|raise|test|hold|set)except
    fe[gs]et(env|round|exceptflag|mode) feupdateenv (thrd|mtx|cnd|tss|atomic|stdc)_[a-z]\w*
    call_once va_(arg|copy|end|start) fork exec(l[ep]?|v[ep]?) r?index bcmp bcopy bzero ffsl?l?
    ffsimax d?c?gettext posix_memalign fetestexceptflag (gm|local)time_r
    (f?putc|f?puts|fwrite|putchar|f?printf)_unlocked
"""
_RESERVED = re.compile(
    "|".join(
        [f"({'|'.join(_MATHEMATICS.split())}){_TYPES}", *(_KEYWORDS + _MACROS + _LIBRARY).split()]
    )
)


def is_reserved(name: str) -> bool:
    """Tell whether C has a name for itself, so that a definition would clash or replace its own.

    >>> [is_reserved(name) for name in ("lround", "sinf", "strlen", "stress")]
    [True, True, True, False]
    """
    return _RESERVED.fullmatch(name) is not None
