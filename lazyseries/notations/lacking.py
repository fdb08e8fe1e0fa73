"""The functions of mpmath, SymPy and C that we lack. Before a bracket, none is a factor."""

from ..core.formulas.syntax import Syntax

#: Apart from Greek letters, and from names of under three letters. Case does not matter.
_NAMES = """
    abs absmax absmin adjoint agm airyai airyaiprime airyaizero airybi airybiprime airybizero
    altzeta andre angerj appellf1 appellf2 appellf3 appellf4 arg assoc_laguerre assoc_legendre
    backlunds barnesg bei bell ber bernfrac bernoulli bernpoly besseljzero besselk bessely
    besselyzero betainc betainc_regularized bihyper bspline_basis cabs carg carmichael catalan ceil
    ceiling chebyfit chebyshevt chebyshevt_root chebyshevu chebyshevu_root chebyt chebyu chop cimag
    clcos clsin conj conjugate copysign cos_sin cosm cospi cospi_sinpi coulombc coulombf coulombg
    creal cyclotomic degrees det difference differint diffs diffun diracdelta dirichlet
    divisor_sigma divisors eig eigh eijk ellipf ellipfun ellippi elliprc elliprd elliprf elliprg
    elliprj elliptic_f elliptic_pi erf2 erf2inv erfcinv erfi erfinv euler eulernum eulerpoly exp10
    exp_polar expint expj expjpi expm fabs fac fac2 factorial2 factorint fadd fallingfactorial fdim
    fdiv fdot fib fibonacci findpoly findroot floor fmax fmin fmod fmul fneg fourier fourierval
    fprod frac fraction fresnelc fresnels frexp fsub fsum gammainc gammaprod gcd gegenbauer genocchi
    grampoint hankel1 hankel2 harmonic heaviside hermite hermite_prob hilbert hn1 hn2 hurwitz hyp1f2
    hyp2f0 hyp2f2 hyp2f3 hyp3f2 hyper2d hypercomb hyperfac hyperu ilogb inverse invertlaplace
    isfinite isinf isint isnan isnormal isprime jacobi jacobi_normalized jacobi_symbol jacobian
    jn_zeros jtheta kei ker kfrom kleinj kronecker_symbol kroneckerdelta labs laguerre lcm ldexp
    legendre legendre_symbol legenp legenq lerchphi levicivita levin limit llrint llround logb logm
    lommels1 lommels2 lowergamma lrint lround lucas mag mangoldt marcumq mathieuc mathieucprime
    mathieus mathieusprime max meijerg mfrom min mnorm mobius mod modf motzkin mpi multigamma ncdf
    nearbyint nextafter nextprime nint norm npdf nprod nsum nthroot nzeros odefun pade partition
    pcfd pcfu pcfv pcfw phase piecewise polar polar_lift polyexp polyroots polyval power powm powm1
    prime primenu primeomega primepi primepi2 primezeta primorial principal_branch pslq qbarfrom
    qfac qfrom qgamma qhyper quad quadgl quadosc quadts radians rand real_root rect reduced_totient
    rem remainder remquo rgamma richardson riemann_xi riemannr rint risingfactorial root round
    sawtoothw scalbn scorergi scorerhi secondzeta shanks shi siegeltheta siegelz sigmoid sign
    signbit sinc sincpi singularityfunction sinm sinpi spherharm sqrtm squarew stirling1 stirling2
    struveh struvel subfactorial sumap sumem superfac taufrom taylor totient transpose trianglew
    tribonacci trigamma trunc udivisor_sigma unitroots uppergamma webere whitm whitw ynm ynm_c
    zetazero znm
"""
LACKING = frozenset(_NAMES.split())


def refuse_lacking(name: Syntax) -> None:
    """Raise if a name that stands only before brackets is that of such a function."""
    if name.text.lower() in LACKING:
        way_out = f"For a product, write {name.text}*(...)"
        raise name.error(f"{name.text} is no function that has a series here. {way_out}")
