//! One row for each operation, from which every test of operations runs it and finds its true value.

use super::backends::Case;
use super::oracle::{self, real};
use crate::Interval;
use crate::algebra::{Jet, Number};
use crate::elementary::op::*;
use crate::elementary::{Binary, Unary};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::Lanes;
use crate::special;
use crate::testing::Exact;
use core::ops::Rem as _;

/// No limit on the width.
pub(super) const ANY: u64 = u64::MAX;

macro_rules! table {
    (
        |$x:ident, $y:ident, $a:ident, $b:ident, $n:ident, $bits:ident|
        const_unary { $($f:ident: $F:ident, $f_ulps:expr, $f_truth:expr;)* }
        const_binary { $($g:ident: $G:ident, $g_ulps:expr, $g_truth:expr;)* }
        const_binary_without_method { $($k:ident: $K:ident, $k_ulps:expr, $k_truth:expr;)* }
        run_time_unary { $($h:ident: $H:path, $h_ulps:expr, $h_truth:expr;)* }
    ) => {
        pub(super) const UNARY: &[&str] = &[$(stringify!($f),)* $(stringify!($h)),*];
        pub(super) const BINARY: &[&str] = &[$(stringify!($g),)* $(stringify!($k)),*];

        /// The function `name` at (x, y), or `None` outside its domain. A zero has the sign of its float.
        pub(super) fn value(name: &str, $x: f64, $y: f64, $bits: usize) -> Option<Exact> {
            let $n = |k: f64| real(k, $bits);
            let ($a, $b) = ($n($x), $n($y));
            Some(match name {
                $(stringify!($f) => $f_truth,)*
                $(stringify!($g) => $g_truth,)*
                $(stringify!($k) => $k_truth,)*
                $(stringify!($h) => $h_truth,)*
                "powi" => oracle::power($x, $y, $bits)?,
                _ => panic!("no oracle for {name}"),
            })
        }

        pub(super) fn usual_ulps(name: &str) -> [u64; 2] {
            match name {
                $(stringify!($f) => $f_ulps,)*
                $(stringify!($g) => $g_ulps,)*
                $(stringify!($k) => $k_ulps,)*
                $(stringify!($h) => $h_ulps,)*
                _ => panic!("no row for {name}"),
            }
        }

        #[inline(always)]
        pub(super) fn by_name<A: Number>(name: &str, [x, y]: [A; 2], n: i32, path: &mut Path<A::Lanes>) -> A {
            match name {
                $(stringify!($f) => x.unary($F, path),)*
                $(stringify!($g) => x.binary($G, y, path),)*
                $(stringify!($k) => x.binary($K, y, path),)*
                $(stringify!($h) => x.unary($H, path),)*
                "powi" => x.powi(n, path),
                "neg" => x.times_e4(),
                "add" => x + y,
                "sub" => x + y.times_e4(),
                "mul" => x * y,
                "div" => x * y.pow_e4(path),
                _ => panic!("no function {name}"),
            }
        }

        /// What the operation's own reverse rule leaves, if it has one.
        #[cfg_attr(not(feature = "std"), allow(dead_code))]
        pub(super) fn reverse<V: Lanes>(name: &str, [x, y, wanted]: [Bounds<V>; 3], n: i32) -> Option<[Preimage<V>; 2]> {
            let left = match name {
                $(stringify!($f) => $F.reverse(x, wanted),)*
                $(stringify!($g) => return $G.reverse(x, y, wanted),)*
                $(stringify!($k) => return $K.reverse(x, y, wanted),)*
                $(stringify!($h) => Unary::reverse($H, x, wanted),)*
                "powi" => Powi(n).reverse(x, wanted),
                "mul" => return Some([x.mul_reverse(y, wanted), y.mul_reverse(x, wanted)]),
                _ => panic!("no function {name}"),
            };
            Some([left?, Preimage::of(y)])
        }

        /// The curvature of a function of one argument, and its deviation from a line.
        pub(super) fn bend<V: Lanes>(name: &str, [x, value, at_ends]: [Bounds<V>; 3], rate: V, n: i32) -> [Bounds<V>; 2] {
            fn both<V: Lanes>(f: impl Unary, [x, value, at_ends]: [Bounds<V>; 3], rate: V) -> [Bounds<V>; 2] {
                [f.curvature(x, value), f.deviation(x, value, rate, at_ends)]
            }
            match name {
                $(stringify!($f) => both($F, [x, value, at_ends], rate),)*
                $(stringify!($h) => both($H, [x, value, at_ends], rate),)*
                "powi" => both(Powi(n), [x, value, at_ends], rate),
                _ => panic!("no function {name} of one argument"),
            }
        }

        pub(super) fn const_twin(
            name: &str,
            [x, y]: [Jet<f64, 2>; 2],
            n: i32,
            path: &mut Path<f64>,
        ) -> Option<Jet<f64, 2>> {
            match name {
                $(stringify!($f) => {
                    let (value, slope) = $F::const_rule(x.value, true, path);
                    Some(x.chain(value, slope))
                })*
                $(stringify!($g) => {
                    let (value, slopes) = $G::const_rule(x.value, y.value, true, path);
                    Some(x.chain_both(&y, value, slopes))
                })*
                $(stringify!($k) => {
                    let (value, slopes) = $K::const_rule(x.value, y.value, true, path);
                    Some(x.chain_both(&y, value, slopes))
                })*
                "powi" => Some(x.powi(n, path)),
                "neg" => Some(x.times_e4()),
                "add" => Some(x.add(y)),
                "sub" => Some(x.add(y.times_e4())),
                "mul" => Some(x.mul(y)),
                "div" => Some(x.div(y, path)),
                _ => None,
            }
        }

        pub(super) fn method(name: &str, case: Case) -> Interval {
            let [x, y] = case.map(|(lo, hi)| Interval::new(lo, hi));
            match name {
                $(stringify!($f) => x.$f(),)*
                $(stringify!($g) => x.$g(y),)*
                $(stringify!($k) => Interval::apply([x, y], |[x, y], path| x.binary($K, y, path)),)*
                $(stringify!($h) => x.$h(),)*
                _ => x.powi(y.lo() as i32),
            }
        }
    };
}

// A row has the name, the marker, the ulps by which the rule and the method of `Interval` may exceed the tightest
// result at a point, and the definition. In that, `a` and `b` are `x` and `y` at high precision, and `n` makes such a
// number. An argument is clamped where the result is so close to its limit that it lies between the same floats.
table! {
    |x, y, a, b, n, bits|
    const_unary {
        abs: Abs, [0, 0], n(x.abs());
        signum: Signum, [0, 0], n(x.signum());
        floor: Floor, [0, 0], n(x.floor());
        ceil: Ceil, [0, 0], n(x.ceil());
        round: Round, [0, 0], n(x.round());
        round_ties_even: RoundTiesEven, [0, 0], n(x.round_ties_even());
        trunc: Trunc, [0, 0], n(x.trunc());
        fract: Fract, [0, 0], n(x.fract());
        recip: Recip, [0, 0], (x != 0.0).then(|| n(1.0) / a)?;
        sqrt: Sqrt, [0, 0], (x >= 0.0).then(|| a.sqrt())?;
        exp: Exp, [4, 4], n(x.clamp(-800.0, 800.0)).exp();
        ln: Ln, [4, 4], (x > 0.0).then(|| a.ln())?;
        sin: Sin, [4, 4], a.sin();
        cos: Cos, [4, 4], a.cos();
        tan: Tan, [12, 1], a.tan();
        atan: Atan, [4, 4], a.atan();
        tanh: Tanh, [12, 1], n(x.clamp(-25.0, 25.0)).tanh();
        to_degrees: ToDegrees, [2, 2], a * n(180.0) / Exact::pi(bits);
        to_radians: ToRadians, [2, 2], a * Exact::pi(bits) / n(180.0);
    }
    const_binary {
        min: Min, [0, 0], n(x.min(y));
        max: Max, [0, 0], n(x.max(y));
        copysign: Copysign, [0, 0], n(x.copysign(y));
        rem: Rem, [ANY, 0], (y != 0.0).then(|| n(x % y))?;
        rem_euclid: RemEuclid, [ANY, 0], (y != 0.0).then(|| n(x % y) + n(if x % y < 0.0 { y.abs() } else { 0.0 }))?;
        hypot: Hypot, [4, 1], (a.sqr() + b.sqr()).sqrt();
        powf: Powf, [ANY, 1], oracle::power(x, y, bits)?;
        log: Log, [8, 8], (x > 0.0 && y > 0.0 && y != 1.0).then(|| a.ln() / b.ln())?;
        atan2: Atan2, [4, 4], if x == 0.0 && y == 0.0 { n(0.0) } else { a.atan2(&b) };
    }
    const_binary_without_method {
        midpoint: Midpoint, [0, 0], (a + b) / n(2.0);
    }
    run_time_unary {
        cbrt: Cbrt, [1, 1], n(x.abs()).nth_root(3) * n(x.signum());
        exp2: Exp2, [1, 1], (n(x.clamp(-1100.0, 1100.0)) * n(2.0).ln()).exp();
        exp_m1: ExpM1, [1, 1], n(x.clamp(-50.0, 800.0)).exp_m1();
        log2: Log2, [1, 1], value("log", x, 2.0, bits)?;
        log10: Log10, [1, 1], value("log", x, 10.0, bits)?;
        ln_1p: Ln1p, [1, 1], (x > -1.0).then(|| a.ln_1p())?;
        asin: Asin, [1, 1], (x.abs() <= 1.0).then(|| a.asin())?;
        acos: Acos, [1, 1], (x.abs() <= 1.0).then(|| a.acos())?;
        sinh: Sinh, [1, 1], n(x.clamp(-800.0, 800.0)).sinh();
        cosh: Cosh, [1, 1], n(x.clamp(-800.0, 800.0)).cosh();
        asinh: Asinh, [1, 1], a.asinh();
        acosh: Acosh, [1, 1], (x >= 1.0).then(|| a.acosh())?;
        atanh: Atanh, [1, 1], (x.abs() < 1.0).then(|| a.atanh())?;
        erf: special::erf::Erf, [1, 1], oracle::erf(x.clamp(-11.0, 11.0), bits);
        erfc: special::erfc::Erfc, [1, 1], n(1.0) - oracle::erf(x.clamp(-11.0, 28.0), bits + (1.5 * x.clamp(0.0, 28.0).powi(2)) as usize);
        gamma: special::gamma::Gamma, [1, 1], super::gamma::gamma(x, bits)?;
        ln_gamma: special::ln_gamma::LnGamma, [1, 1], super::gamma::ln_gamma(x, bits)?;
    }
}
