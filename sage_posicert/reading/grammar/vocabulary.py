"""The names of functions and the words of English that the grammar knows."""

from __future__ import annotations

# Each function with its spellings. Beyond one letter, case does not matter.
_SPELLINGS = {
    "sqrt": "sqrt",
    "cbrt": "cbrt cuberoot",
    "root": "surd root real_nth_root",
    "pow": "pow power",
    "abs": "abs",
    "factorial": "factorial fact",
    "double_factorial": "factorial2 doublefactorial double_factorial",
    "subfactorial": "subfactorial a000166",
    "central_binomial": "a000984",
    "odd_factorial": "a001147",
    "gamma": "gamma",
    "binomial": "binomial binom bin choose comb ncr",
    "multinomial": "multinomial",
    "pochhammer": "pochhammer rising_factorial risingfactorial rf",
    "falling": "falling_factorial fallingfactorial factorialpower ff",
    "floor": "floor",
    "ceiling": "ceil ceiling",
    "quotient": "quotient",
    "truncated": "iquo",
    "mod": "mod modp",
    "fibonacci": "fibonacci fib a000045",
    "lucas": "lucas lucasl a000032",
    "catalan": "catalan catalannumber catalan_number a000108",
    "harmonic": "harmonic harmonicnumber harmonic_number",
    "exp": "exp",
    "log": "log ln",
    "sinh": "sinh",
    "cosh": "cosh",
    "atanh": "atanh arctanh",
    "asinh": "asinh arcsinh",
    "sin": "sin",
    "cos": "cos",
    "atan": "atan arctan",
    "asin": "asin arcsin",
    "bessel_i": "besseli bessel_i",
    "bessel_j": "besselj bessel_j",
    "hypergeometric": "hypergeometric hypergeom hyper hypergeometricpfq",
    "derivative": "derivative diff deriv",
    "sum": "sum add summation",
    "product": "product prod mul",
    "if": "if ifelse",
    "piecewise": "piecewise",
    "which": "which",
    "boole": "boole",
    "switch": "switch",
    "same": "simplify fullsimplify expand functionexpand normal factor together rational integer",
    "legendre": "legendre_p legendrep legendre pollegendre",
    "chebyshev_t": "chebyshev_t chebyshevt",
    "chebyshev_u": "chebyshev_u chebyshevu",
    "hermite": "hermite hermiteh polhermite",
    "laguerre": "laguerre laguerrel gen_laguerre assoc_laguerre",
    "gegenbauer": "gegenbauer gegenbauerc ultraspherical",
    "jacobi": "jacobi_p jacobip jacobi",
}
FUNCTIONS = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
FUNCTIONS["a000142"] = "factorial"

_POLES = "it has infinitely many poles or zeros to divide by, so its coefficients are not P-finite"
_ARITHMETIC = "it depends on the divisors or digits of a number, and is not P-finite"
_SPECIAL = "write it as a hypergeometric series with rational coefficients"
_LIST = "it makes a list, which is read only as it stands: put the operation inside it"
OUTSIDE = {
    **dict.fromkeys("tan cot sec csc tanh coth sech csch".split(), _POLES),
    **dict.fromkeys("gcd lcm sigma tau phi eulerphi prime primepi moebius".split(), _ARITHMETIC),
    **dict.fromkeys(
        "erf erfi erfc elliptick elliptice elliptic_kc elliptic_ec agm polylog dilog".split(),
        _SPECIAL,
    ),
    **dict.fromkeys("int integral integrate intformal".split(), "give the differential equation"),
    **dict.fromkeys("serreverse inverseseries".split(), "give the equation that the series solves"),
    **dict.fromkeys("matrixpower nestlist foldlist nest fold".split(), "write the recurrence"),
    **dict.fromkeys(
        "table seq vector vec linearrecurrence recurrencetable coefficientlist".split(), _LIST
    ),
    **dict.fromkeys("max min round sign".split(), "it is not linear"),
    **dict.fromkeys(
        "numerator denominator numer denom bell bellb bernoulli bernoullib stirling1 "
        "stirling2 stirlings1 stirlings2 lambertw "
        "partitionsp numbpart zeta".split(),
        "it is not P-finite",
    ),
}
TRANSCENDENTAL = {"pi", "Pi", "PI", "e", "E"}
GOLDEN = {"GoldenRatio", "golden_ratio"}
INFINITY = {"oo", "inf", "infty", "infinity", "Infinity", "Inf"}

# Words that end an expression.
WORDS = frozenset(
    "for if when whenever with and all where near is are in then else elif fi end otherwise "
    "thereafter or mod choose over div satisfies satisfy each every any from to do od at given "
    "real even odd integer integers positive nonnegative forall select unless".split()
)


def function_named(word: str) -> str | None:
    """Return the function that a word stands for."""
    return FUNCTIONS.get(word.lower())


def is_word(text: str) -> bool:
    """Say whether this is a word that ends an expression, perhaps at the start of a sentence."""
    return text in WORDS or (text.istitle() and text.lower() in WORDS)
