//! The methods of numbers that a function may call.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A method of `f64`: its name and its properties. `#[operation]` checks each operation against its line.
pub(crate) struct RealMethod(&'static str, u8);

/// Const evaluation can run it.
pub(crate) const CONST: u8 = 1;
/// It is defined on all numbers.
pub(crate) const TOTAL: u8 = 1 << 1;
/// `f64` has it without `std`.
pub(crate) const CORE: u8 = 1 << 2;
/// Integers have a method of the same name.
const INTEGERS_TOO: u8 = 1 << 3;
/// `Number` has a method for it. Any other is applied as its marker, through `unary` or `binary`.
pub(crate) const OWN_METHOD: u8 = 1 << 4;
/// It is not a single step from `f64`s to an `f64`, so lowering treats it by name.
const IRREGULAR: u8 = 1 << 5;
/// It has one operand besides `self`.
const BINARY: u8 = 1 << 6;
/// It has two.
const TERNARY: u8 = 1 << 7;

const REAL: &[RealMethod] = &[
    RealMethod("abs", CONST | TOTAL | CORE | INTEGERS_TOO),
    RealMethod("signum", CONST | TOTAL | CORE | INTEGERS_TOO),
    RealMethod("copysign", CONST | TOTAL | CORE | OWN_METHOD | BINARY),
    RealMethod("min", CONST | TOTAL | CORE | INTEGERS_TOO | OWN_METHOD | BINARY),
    RealMethod("max", CONST | TOTAL | CORE | INTEGERS_TOO | OWN_METHOD | BINARY),
    RealMethod("clamp", CONST | CORE | INTEGERS_TOO | OWN_METHOD | TERNARY),
    RealMethod("midpoint", CONST | TOTAL | CORE | INTEGERS_TOO | BINARY),
    RealMethod("floor", CONST | TOTAL),
    RealMethod("ceil", CONST | TOTAL),
    RealMethod("round", CONST | TOTAL),
    RealMethod("round_ties_even", CONST | TOTAL),
    RealMethod("trunc", CONST | TOTAL),
    RealMethod("fract", CONST | TOTAL),
    RealMethod("rem_euclid", CONST | INTEGERS_TOO | BINARY),
    RealMethod("recip", CONST | CORE),
    RealMethod("mul_add", CONST | IRREGULAR | TERNARY),
    RealMethod("sqrt", CONST),
    RealMethod("cbrt", TOTAL),
    RealMethod("hypot", CONST | TOTAL | BINARY),
    RealMethod("powi", CONST | OWN_METHOD | IRREGULAR | BINARY),
    RealMethod("powf", CONST | OWN_METHOD | BINARY),
    RealMethod("exp", CONST | TOTAL),
    RealMethod("exp2", TOTAL),
    RealMethod("exp_m1", TOTAL),
    RealMethod("ln", CONST),
    RealMethod("log", CONST | BINARY),
    RealMethod("log2", 0),
    RealMethod("log10", 0),
    RealMethod("ln_1p", 0),
    RealMethod("sin", CONST | TOTAL),
    RealMethod("cos", CONST | TOTAL),
    RealMethod("sin_cos", CONST | TOTAL | OWN_METHOD | IRREGULAR),
    RealMethod("tan", CONST),
    RealMethod("asin", 0),
    RealMethod("acos", 0),
    RealMethod("atan", CONST | TOTAL),
    RealMethod("atan2", CONST | TOTAL | BINARY),
    RealMethod("sinh", TOTAL),
    RealMethod("cosh", TOTAL),
    RealMethod("tanh", CONST | TOTAL),
    RealMethod("asinh", TOTAL),
    RealMethod("acosh", 0),
    RealMethod("atanh", 0),
    RealMethod("to_degrees", CONST | TOTAL | CORE),
    RealMethod("to_radians", CONST | TOTAL | CORE),
];

/// The functions and modules of `psi-core` that a glob import may bring in, and a user's function may hide.
pub(crate) const EXPORTED: &str = "all any all_but form erf erfc gamma ln_gamma";

impl RealMethod {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        REAL.iter().find(|method| method.0 == name)
    }

    pub(crate) fn has(&self, property: u8) -> bool {
        self.1 & property != 0
    }
}

/// Whether `name` is a method of `f64` with this property.
pub(crate) fn has(name: &str, property: u8) -> bool {
    RealMethod::named(name).is_some_and(|method| method.has(property))
}

/// The name of each method of `f64`, and how many operands it has.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, usize)> {
    REAL.iter().map(|method| (method.0, 1 + usize::from(method.has(BINARY)) + 2 * usize::from(method.has(TERNARY))))
}

/// The names of the methods of `f64` that have this property.
pub(crate) fn all_with(property: u8) -> Vec<&'static str> {
    REAL.iter().filter(|method| method.has(property)).map(|method| method.0).collect()
}

/// The name of an operation's marker type: `ExpM1` for `exp_m1`.
pub(crate) fn marker(name: &str) -> Ident {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    format_ident!("{}", name.split('_').map(capitalised).collect::<String>())
}

/// Turns `callback! { head } names..` into `callback! { head { names.. and every method of numbers } }`.
pub(crate) fn with_number_methods(input: TokenStream) -> syn::Result<TokenStream> {
    let parser = |input: syn::parse::ParseStream| Ok((input.parse::<syn::Macro>()?, input.parse::<TokenStream>()?));
    let (syn::Macro { path, tokens, .. }, others) = syn::parse::Parser::parse2(parser, input)?;
    let names = REAL.iter().map(|method| method.0).chain(INTEGER.split(' ')).chain(INTEGER_TEST.split(' '));
    let names = names.map(|name| format_ident!("{name}"));
    Ok(quote!(#path! { #tokens { #(#names)* #others } }))
}

/// The methods that only integers have, and that give an integer.
const INTEGER: &str = "pow isqrt ilog ilog2 ilog10 div_euclid div_ceil abs_diff unsigned_abs next_power_of_two \
    next_multiple_of count_ones count_zeros leading_zeros trailing_zeros rotate_left rotate_right cast_signed \
    cast_unsigned saturating_add saturating_sub saturating_mul saturating_pow wrapping_add wrapping_sub \
    wrapping_mul wrapping_neg wrapping_pow";

/// The methods that only integers have, and that give a `bool`.
const INTEGER_TEST: &str = "is_multiple_of is_power_of_two is_positive is_negative";

/// The macros that end the function without a value.
pub(crate) const PANICS: &str = "panic unreachable unimplemented todo";

/// The standard types that hold their values on the heap, or behind a lock.
pub(crate) const COLLECTIONS: &str =
    "Arc BTreeMap BTreeSet BinaryHeap Box Cell HashMap HashSet Mutex Rc RefCell Vec VecDeque";

/// The methods of slices, beyond iteration and searches, that take `&self`.
pub(crate) const READING_SLICES: &str = "chunks chunks_exact split_at split_first split_last contains";

/// Those that take `&mut self`.
pub(crate) const CHANGING_SLICES: &str = "chunks_mut chunks_exact_mut split_at_mut fill reverse rotate_left \
    rotate_right copy_from_slice clone_from_slice sort_by sort_unstable_by";

/// The methods of a `Vec` itself.
pub(crate) const OF_VECTORS: &str = "push pop clear truncate insert remove resize reserve extend extend_from_slice";

/// The macros that only print, which an enclosure leaves out.
pub(crate) const PRINTS: &str = "print println eprint eprintln";

/// The macros of the crates log and tracing that do the same.
pub(crate) const LOGS: &str = "debug error info trace warn";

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
        let real = RealMethod::named(name).filter(|method| !method.has(IRREGULAR));
        real.map(|method| if method.has(INTEGERS_TOO) { Self::Shared(method.0) } else { Self::Real(method.0) })
            .or_else(|| find(INTEGER, name).map(|_| Self::Integer))
            .or_else(|| find(INTEGER_TEST, name).map(|_| Self::IntegerTest))
    }
}

/// Whether this method of floats has no meaning over the reals.
pub(crate) fn is_refused(name: &str) -> bool {
    find(OF_THE_FORMAT, name).is_some()
}

const OF_THE_FORMAT: &str = "to_bits from_bits to_be_bytes to_le_bytes to_ne_bytes next_up next_down is_normal \
    is_subnormal classify total_cmp partial_cmp";

/// The methods of floats that give a `bool`.
pub(crate) const TESTS: &str = "is_nan is_finite is_infinite is_sign_positive is_sign_negative";

/// The methods of `PartialEq` and `PartialOrd` that give a `bool`, each with its operator.
pub(crate) const COMPARISONS: [(&str, &str); 6] =
    [("eq", "=="), ("ne", "!="), ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">=")];

/// Whether one of those is looked up by this name.
pub(crate) fn compares(name: &str) -> bool {
    COMPARISONS.iter().any(|(method, _)| name.strip_prefix('.') == Some(method))
}

/// Why a method is refused, and what to write instead.
pub(crate) fn refusal(name: &str) -> String {
    let reason = match name {
        "to_bits" | "from_bits" | "to_be_bytes" | "to_le_bytes" | "to_ne_bytes" | "next_up" | "next_down" => {
            "depends on how a float is stored, and an inclusion function is over the reals; use arithmetic instead"
        }
        "is_normal" | "is_subnormal" | "classify" => {
            "has no meaning over the reals; remove the test, since a point where a step is undefined is \
             already left out of every set"
        }
        "total_cmp" | "partial_cmp" => "cannot be enclosed; compare with `<`, `<=`, `>` or `>=` instead",
        "div_euclid" => "cannot be enclosed; for a positive `b`, write `(a / b).floor()`",
        "into" | "try_into" => "hides the type it converts to; write `as f64` or `f64::from(..)`",
        _ => {
            "is not a method that `#[inclusion]` can enclose; write it with arithmetic and `for` loops, or as \
             an `#[inclusion]` function"
        }
    };
    format!("`{name}` {reason}")
}
