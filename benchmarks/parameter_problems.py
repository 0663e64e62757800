"""
Inequalities with one real parameter, as ``(id, statement, sequences, first failing index)``.

The sources are given from memory and were not looked up, and many rows are variants of what they
state. The indices are model-labelled; ``None`` means that none is known to fail.
"""

LEGENDRE = "n*P(n) = (2*n-1)*x*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = x"
HERMITE = "P(n) = 2*x*P(n-1) - 2*(n-1)*P(n-2), P(0) = 1, P(1) = 2*x"
CHEBYSHEV_T = "P(n) = 2*x*P(n-1) - P(n-2), P(0) = 1, P(1) = x"
CHEBYSHEV_U = "P(n) = 2*x*P(n-1) - P(n-2), P(0) = 1, P(1) = 2*x"
LAGUERRE = "n*P(n) = (2*n-1-x)*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = 1-x"
LAGUERRE_2 = "(n+2)*P(n) = (2*n+1-x)*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = 1-x/3"
GEGENBAUER = "(n+2)*P(n) = (2*n+1)*x*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = x"
JACOBI_1_0 = (
    "(n+1)^2*(2*n-1)*P(n) = n*((4*n^2-1)*x + 1)*P(n-1) - (n-1)^2*(2*n+1)*P(n-2), "
    "P(0) = 1, P(1) = (3*x+1)/4"
)
CHARLIER = "P(n) = (x-n)*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = x-1"
FIBONACCI = "P(n) = x*P(n-1) + P(n-2), P(0) = 0, P(1) = 1"
BESSEL = "P(n) = (2*n-1)*x*P(n-1) + P(n-2), P(0) = 1, P(1) = 1+x"
DELANNOY = "n*P(n) = (2*n-1)*(2*x+1)*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = 2*x+1"
SCHROEDER = "(n+1)*P(n) = (2*n-1)*(2*x+1)*P(n-1) - (n-2)*P(n-2), P(0) = 1, P(1) = 1+x"
NARAYANA = "(n+1)*P(n) = (2*n-1)*(1+x)*P(n-1) - (n-2)*(1-x)^2*P(n-2), P(0) = 1, P(1) = x"
NARAYANA_B = "n*P(n) = (2*n-1)*(1+x)*P(n-1) - (n-1)*(1-x)^2*P(n-2), P(0) = 1, P(1) = 1+x"
MOTZKIN = "(n+2)*P(n) = (2*n+1)*x*P(n-1) + (n-1)*(4-x^2)*P(n-2), P(0) = 1, P(1) = x"
TRINOMIAL = "n*P(n) = (2*n-1)*x*P(n-1) + (n-1)*(4-x^2)*P(n-2), P(0) = 1, P(1) = x"
INVOLUTIONS = "P(n) = x*P(n-1) + (n-1)*P(n-2), P(0) = 1, P(1) = x"
DERANGEMENTS = "P(n) = n*P(n-1) + (x-1)^n, P(0) = 1"
LAH = "P(n) = (2*n-2+x)*P(n-1) - (n-1)*(n-2)*P(n-2), P(0) = 1, P(1) = x"
FRANEL = (  # the sum of binomial(n,k)^3 x^k
    "n^2*(3*n-5)*P(n) = (x+1)*(9*n^3-24*n^2+17*n-4)*P(n-1) - ((x^2+1)*(9*n^3-33*n^2+37*n-12)"
    " - x*(63*n^3-231*n^2+268*n-96))*P(n-2) + (x+1)^3*(n-2)^2*(3*n-2)*P(n-3), "
    "P(0) = 1, P(1) = x+1, P(2) = x^2+8*x+1"
)
SUN = (  # the sum of binomial(n,k)^2 binomial(2k,k) x^k
    "n^2*(4*n-7)*P(n) = (x*(32*n^3-88*n^2+68*n-18) + 12*n^3-33*n^2+24*n-6)*P(n-1)"
    " - (x^2*(64*n^3-240*n^2+288*n-108) + x*(4*n-6) + 12*n^3-45*n^2+52*n-18)*P(n-2)"
    " + (4*x-1)^2*(n-2)^2*(4*n-3)*P(n-3), P(0) = 1, P(1) = 2*x+1, P(2) = 6*x^2+8*x+1"
)
TRIBONACCI = "P(n) = x^2*P(n-1) + x*P(n-2) + P(n-3), P(0) = 0, P(1) = 1, P(2) = x^2"
EXPONENTIAL = "n*P(n) = (n+x)*P(n-1) - x*P(n-2), P(0) = 1, P(1) = 1+x"

TURAN, CONVEX = "P(n)^2 >= P(n-1)*P(n+1)", "P(n)^2 <= P(n-1)*P(n+1)"
DELTA = "P(n)^2 - P(n-1)*P(n+1)"
INSIDE = "for n >= 1, -1 <= x <= 1"
TWICE = "b(n) = P(n)*P(n+2) - P(n+1)^2"

PROBLEMS = [
    # Turán's inequality in other families: Szegő (1948), Thiruvenkatachar and Nanjundiah (1951),
    # Gasper (1972).
    ("hermite-turan", f"{TURAN} for n >= 1", {"P": HERMITE}, None),
    ("hermite-turan-strict", f"{DELTA} > 0 for n >= 1", {"P": HERMITE}, None),
    ("hermite-turan-factorial", f"{DELTA} >= 2^n*(n-1)! for n >= 1", {"P": HERMITE}, None),
    ("chebyshev-t-turan", f"{TURAN} {INSIDE}", {"P": CHEBYSHEV_T}, None),
    ("chebyshev-u-turan", f"{DELTA} == 1 for n >= 1", {"P": CHEBYSHEV_U}, None),
    ("gegenbauer-turan", f"{TURAN} {INSIDE}", {"P": GEGENBAUER}, None),
    ("laguerre-2-turan", f"{TURAN} for n >= 1", {"P": LAGUERRE_2}, None),
    ("laguerre-turan-on-the-line", f"{TURAN} for n >= 1", {"P": LAGUERRE}, None),
    ("jacobi-1-0-turan", f"{TURAN} {INSIDE}", {"P": JACOBI_1_0}, 1),
    ("charlier-turan", f"{TURAN} for n >= 1, x >= 0", {"P": CHARLIER}, 4),
    (
        "gegenbauer-turan-in-lambda",
        f"{TURAN} for n >= 1, s > 0",
        {"P": "(n-1+2*s)*P(n) = (n-1+s)*P(n-1) - (n-1)*P(n-2), P(0) = 1, P(1) = 1/2"},
        None,
    ),
    (
        "named-gegenbauer-turan",
        f"gegenbauer(n,2,x)^2 >= gegenbauer(n-1,2,x)*gegenbauer(n+1,2,x) {INSIDE}",
        {},
        None,
    ),
    (
        "named-jacobi-turan",
        f"jacobi_P(n,1,0,x)^2 >= jacobi_P(n-1,1,0,x)*jacobi_P(n+1,1,0,x) {INSIDE}",
        {},
        None,
    ),
    (
        "named-laguerre-turan",
        "gen_laguerre(n,1/2,x)^2 > gen_laguerre(n-1,1/2,x)*gen_laguerre(n+1,1/2,x) for n >= 1",
        {},
        None,
    ),
    # Refinements: Constantinescu (2005); Alzer, Gerhold, Kauers and Lupaş (2007); Nikolov and
    # Pillwein (2015).
    ("legendre-strict", f"{DELTA} > 0 for n >= 1, -1 < x < 1", {"P": LEGENDRE}, None),
    ("legendre-strict-at-the-ends", f"{DELTA} > 0 {INSIDE}", {"P": LEGENDRE}, 1),
    ("legendre-reversed", f"{CONVEX} for n >= 1, x >= 1", {"P": LEGENDRE}, None),
    ("legendre-upper", f"{DELTA} <= (1-x^2)/2 {INSIDE}", {"P": LEGENDRE}, None),
    ("legendre-lower", f"{DELTA} >= (1-x^2)/(n*(n+1)) {INSIDE}", {"P": LEGENDRE}, None),
    ("legendre-lower-half", f"{DELTA} >= (1-x^2)/(2*(n+1)) {INSIDE}", {"P": LEGENDRE}, None),
    ("legendre-szasz", f"{DELTA} >= (1-P(n)^2)/((2*n-1)*(n+1)) {INSIDE}", {"P": LEGENDRE}, None),
    ("legendre-szasz-upper", f"{DELTA} <= (2*n+1)/(3*n*(n+1)) {INSIDE}", {"P": LEGENDRE}, None),
    ("legendre-turan-falls", f"P(n+1)^2 - P(n)*P(n+2) <= {DELTA} {INSIDE}", {"P": LEGENDRE}, None),
    (
        "gegenbauer-refined",
        "x*P(n)^2 >= P(n-1)*P(n+1) for n >= 1, 0 <= x <= 1",
        {"P": GEGENBAUER},
        1,
    ),
    (
        "chebyshev-refined",
        "x*P(n)^2 >= P(n-1)*P(n+1) for n >= 1, 0 <= x <= 1",
        {"P": CHEBYSHEV_T},
        None,
    ),
    (
        "hermite-higher-turan",
        "4*b(n)*b(n+1) >= (P(n)*P(n+1) - P(n-1)*P(n+2))^2 for n >= 1",
        {"P": HERMITE, "b": f"b(n) = {DELTA}"},
        None,
    ),
    # Bounds: Szegő's book; Fejér (1908); Indritz (1961).
    ("legendre-bounded", f"P(n)^2 <= 1 {INSIDE}", {"P": LEGENDRE}, None),
    ("legendre-between", f"-1 <= P(n) <= 1 {INSIDE}", {"P": LEGENDRE}, None),
    ("chebyshev-bounded", f"P(n) <= 1 {INSIDE}", {"P": CHEBYSHEV_T}, None),
    ("chebyshev-u-bounded", f"P(n) <= n+1 {INSIDE}", {"P": CHEBYSHEV_U}, None),
    ("chebyshev-u-envelope", f"(1-x^2)*P(n)^2 <= 1 {INSIDE}", {"P": CHEBYSHEV_U}, None),
    ("chebyshev-tangent", "P(n) >= 1 + n^2*(x-1) for n >= 0, x >= 1", {"P": CHEBYSHEV_T}, None),
    ("legendre-grows", "P(n+1) >= P(n) >= 1 for n >= 0, x >= 1", {"P": LEGENDRE}, None),
    ("legendre-power", "x^n <= P(n) <= (2*x)^n for n >= 0, x >= 1", {"P": LEGENDRE}, None),
    ("legendre-chebyshev", "legendre_P(n,x) <= chebyshev_T(n,x) for n >= 0, x >= 1", {}, None),
    ("fejer", f"sum(P(k), k, 0, n) >= 0 {INSIDE}", {"P": LEGENDRE}, None),
    ("laguerre-tangent", "P(n) >= 1 - n*x for n >= 0, x <= 0", {"P": LAGUERRE}, None),
    ("laguerre-not-positive", "P(n) > 0 for n >= 0, x <= 1/20", {"P": LAGUERRE}, 29),
    (
        "christoffel-darboux",
        "sum((2*k+1)*P(k)^2, k, 0, n) <= (n+1)^2 for n >= 0, -1 <= x <= 1",
        {"P": LEGENDRE},
        None,
    ),
    # Log-convexity on a half-line: Liu and Wang (2007); Chen, Wang and Yang (2010); Zhu (2013).
    ("bessel-log-convex", f"{CONVEX} for n >= 1, x >= 0", {"P": BESSEL}, None),
    ("delannoy-log-convex", f"{CONVEX} for n >= 1, x >= 0", {"P": DELANNOY}, None),
    ("schroeder-log-convex", f"{CONVEX} for n >= 1, x >= 0", {"P": SCHROEDER}, None),
    ("narayana-b-log-convex", f"{CONVEX} for n >= 1, x >= 0", {"P": NARAYANA_B}, None),
    ("narayana-positive", "P(n) > 0 for n >= 0, x > 0", {"P": NARAYANA}, None),
    ("motzkin-log-convex", f"{CONVEX} for n >= 1, x >= 1", {"P": MOTZKIN}, None),
    ("motzkin-not-log-convex", f"{CONVEX} for n >= 1, x >= 1/2", {"P": MOTZKIN}, 2),
    ("trinomial-log-convex", f"{CONVEX} for n >= 1, x >= 2", {"P": TRINOMIAL}, None),
    ("involutions-log-convex", f"{CONVEX} for n >= 1, x >= 1", {"P": INVOLUTIONS}, None),
    ("lah-log-convex", f"{CONVEX} for n >= 1, x >= 0", {"P": LAH}, None),
    ("laguerre-log-concave", f"{TURAN} for n >= 1, x <= 0", {"P": LAGUERRE}, None),
    ("derangements-positive", "P(n) > 0 for n >= 2, x >= 0", {"P": DERANGEMENTS}, None),
    ("derangements-log-convex", f"{CONVEX} for n >= 1, x >= 1", {"P": DERANGEMENTS}, None),
    ("exponential-log-concave", f"{TURAN} for n >= 1, x >= 0", {"P": EXPONENTIAL}, None),
    (
        "narayana-2-log-convex",
        "b(n)^2 <= b(n-1)*b(n+1) for n >= 1, x >= 0",
        {"P": NARAYANA, "b": TWICE},
        None,
    ),
    (
        "schroeder-2-log-convex",
        "b(n)^2 <= b(n-1)*b(n+1) for n >= 1, x >= 0",
        {"P": SCHROEDER, "b": TWICE},
        None,
    ),
    (
        "bessel-2-log-convex",
        "b(n)^2 <= b(n-1)*b(n+1) for n >= 1, x >= 0",
        {"P": BESSEL, "b": TWICE},
        None,
    ),
    (
        "delannoy-ratio-log-concave",
        "P(n+1)^3*P(n-1) >= P(n)^3*P(n+2) for n >= 1, x >= 0",
        {"P": DELANNOY},
        None,
    ),
    (
        "laguerre-2-log-concave",
        "b(n)^2 >= b(n-1)*b(n+1) for n >= 1, x <= 0",
        {"P": LAGUERRE, "b": TWICE},
        None,
    ),
    # Higher order, and elementary inequalities: Gerhold and Kauers (2005); Mitrinović (1970).
    ("fibonacci-cassini", f"{DELTA} == (-1)^(n-1) for n >= 1", {"P": FIBONACCI}, None),
    (
        "fibonacci-bound",
        "P(n)^2 <= (x^2+1)^2*(x^2+2)^(n-3) for n >= 3",
        {"P": FIBONACCI},
        None,
    ),
    ("franel-positive", "P(n) > 0 for n >= 0, x >= 0", {"P": FRANEL}, None),
    ("franel-log-convex", f"{CONVEX} for n >= 1, x >= 0", {"P": FRANEL}, None),
    ("sun-grows", "P(n+1) >= P(n) for n >= 0, x >= 0", {"P": SUN}, None),
    ("tribonacci-grows", "P(n+1) >= x^2*P(n) for n >= 0, x >= 0", {"P": TRIBONACCI}, None),
    ("tribonacci-bound", "P(n) <= (x^2+1)^(n-1) for n >= 1, x >= 2", {"P": TRIBONACCI}, None),
    (
        "order-3-positive",
        "P(n) > 0 for n >= 0, x >= 0",
        {
            "P": "(n+1)*P(n) = (3*n+x*n+1)*P(n-1) - (2*n-1)*P(n-2) + x*P(n-3), "
            "P(0) = 1, P(1) = 2+x, P(2) = 4+3*x+x^2"
        },
        None,
    ),
    (
        "three-roots",
        "P(n) > 0 for n >= 0, 0 <= x <= 1",
        {"P": "P(n) = 3*P(n-1) + (x^2+x-2)*P(n-2) - (x^2+x)*P(n-3), P(0) = 1, P(1) = 2, P(2) = 5"},
        None,
    ),
    (
        "order-3-log-convex",
        f"{CONVEX} for n >= 2, x >= 0",
        {"P": "P(n) = (n+x)*P(n-1) + P(n-2) + P(n-3), P(0) = 1, P(1) = x+1, P(2) = x^2+3*x+3"},
        None,
    ),
    (
        "short-cycles-log-convex",
        f"{CONVEX} for n >= 3, x >= 1",
        {
            "P": "P(n) = x*P(n-1) + (n-1)*P(n-2) + (n-1)*(n-2)*P(n-3), "
            "P(0) = 1, P(1) = x, P(2) = x^2+1"
        },
        None,
    ),
    ("bernoulli-wide", "(1+x)^n >= 1 + n*x for n >= 0, x >= -2", {}, None),
    ("bernoulli-too-wide", "(1+x)^n >= 1 + n*x for n >= 0, x >= -5/2", {}, 7),
    ("bernoulli-second", "(1+x)^n >= 1 + n*x + n*(n-1)/2*x^2 for n >= 0, x >= 0", {}, None),
    ("bernoulli-reciprocal", "(1-x)^n <= 1/(1+n*x) for n >= 0, 0 <= x <= 1", {}, None),
    ("geometric-mean", "sum(x^k, k, 0, 2*n) >= (2*n+1)*x^n for n >= 0, x >= 0", {}, None),
    ("geometric-even", "sum(x^k, k, 0, 2*n) > 0 for n >= 0", {}, None),
    ("exponential-even", "P(2*n) > 0 for n >= 0", {"P": EXPONENTIAL}, None),
    ("power-mean", "(1+x)^n <= 2^(n-1)*(1+x^n) for n >= 1, x >= 0", {}, None),
    ("weierstrass", "product(1+x/k, k, 1, n) >= 1 + x*harmonic(n) for n >= 0, x >= 0", {}, None),
]
