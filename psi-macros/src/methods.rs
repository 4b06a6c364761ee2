//! The methods of numbers that a function may call.

/// The methods of `f64` whose arguments and result are all `f64`.
const REAL: &str = "abs signum copysign min max clamp floor ceil round round_ties_even trunc fract rem_euclid \
    recip sqrt cbrt hypot powf exp exp2 exp_m1 ln log log2 log10 ln_1p sin cos tan asin acos atan atan2 \
    sinh cosh tanh asinh acosh atanh to_degrees to_radians";

/// Those that integers have too.
const SHARED: &str = "abs signum min max clamp rem_euclid";

/// Those that are defined on all numbers.
pub(crate) const TOTAL: &str = "abs signum copysign min max floor ceil round round_ties_even trunc fract cbrt hypot \
    exp exp2 exp_m1 sin cos sin_cos atan atan2 sinh cosh tanh asinh to_degrees to_radians";

/// Those that const evaluation can run.
pub(crate) const CONST: &str =
    "abs min max clamp recip sqrt hypot powi powf exp ln sin cos sin_cos tan atan atan2 tanh";

/// The methods that only integers have, and that give an integer.
const INTEGER: &str = "pow isqrt ilog ilog2 ilog10 div_euclid div_ceil abs_diff unsigned_abs next_power_of_two \
    next_multiple_of count_ones count_zeros leading_zeros trailing_zeros rotate_left rotate_right cast_signed \
    cast_unsigned saturating_add saturating_sub saturating_mul saturating_pow wrapping_add wrapping_sub \
    wrapping_mul wrapping_neg wrapping_pow";

/// The methods that only integers have, and that give a `bool`.
const INTEGER_TEST: &str = "is_multiple_of is_power_of_two is_positive is_negative";

/// The macros that end the function without a value.
pub(crate) const PANICS: &str = "panic unreachable unimplemented todo";

pub(crate) fn find(list: &'static str, name: &str) -> Option<&'static str> {
    list.split(' ').find(|known| *known == name)
}

pub(crate) enum Method {
    Real(&'static str),
    Shared(&'static str),
    Integer,
    IntegerTest,
}

impl Method {
    pub(crate) fn named(name: &str) -> Option<Self> {
        (find(SHARED, name).map(Self::Shared))
            .or_else(|| find(REAL, name).map(Self::Real))
            .or_else(|| find(INTEGER, name).map(|_| Self::Integer))
            .or_else(|| find(INTEGER_TEST, name).map(|_| Self::IntegerTest))
    }
}

/// Why a method is refused, and what to write instead.
pub(crate) fn refusal(name: &str) -> String {
    let reason = match name {
        "to_bits" | "from_bits" | "to_be_bytes" | "to_le_bytes" | "to_ne_bytes" | "next_up" | "next_down" => {
            "depends on how a float is stored, and an inclusion function is over the reals; use arithmetic instead"
        }
        "is_nan" | "is_finite" | "is_infinite" | "is_normal" | "is_subnormal" | "classify" => {
            "has no meaning over the reals; remove the test, since a point where a step is undefined is \
             already left out of every set"
        }
        "is_sign_positive" | "is_sign_negative" | "total_cmp" | "partial_cmp" => {
            "cannot be enclosed; compare with `<`, `<=`, `>` or `>=` instead"
        }
        "div_euclid" => "cannot be enclosed; for a positive `b`, write `(a / b).floor()`",
        "into" | "try_into" => "hides the type it converts to; write `as f64` or `f64::from(..)`",
        "collect" | "to_vec" | "push" => {
            "needs the heap, which an inclusion function does not use; fill an array with `map`, \
             `core::array::from_fn` or a `for` loop"
        }
        _ => {
            "is not a method that `#[inclusion]` can enclose; write it with arithmetic and `for` loops, or as \
             an `#[inclusion]` function"
        }
    };
    format!("`{name}` {reason}")
}
