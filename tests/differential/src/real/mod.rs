//! The reference: numbers that behave as the language page says an `f64` of the source does.
//!
//! Values have `BITS` bits and stay between 2⁻⁴⁰ and 2³⁰, so a result is taken to be good to 2⁻⁹⁰. A point
//! at which a rounded value is nearly at a jump or at the edge of a domain gets no verdict.

pub mod casts;
pub mod free_functions;
mod newton;
mod operations;
pub mod partial;
mod run;

pub use newton::{Failure, Root, System};
pub use run::{Outcome, Reading, Value, Verdict, evaluate, undefined};

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use run::{RUN, unsure};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;

type Big = FBig<HalfEven, 2>;
const BITS: usize = 160;

fn big(x: f64) -> Big {
    Big::try_from(x + 0.0).unwrap().with_precision(BITS).value()
}

/// Series take most of the reference's time, and the points of one search share many of their operands.
fn remembered(function: fn(&Big) -> Big, x: &Big) -> Big {
    thread_local! {
        static RESULTS: RefCell<BTreeMap<(usize, Big), Big>> = const { RefCell::new(BTreeMap::new()) };
    }
    RESULTS.with_borrow_mut(|all| all.entry((function as usize, x.clone())).or_insert_with(|| function(x)).clone())
}

#[derive(Clone, Copy)]
pub enum Real {
    Float(f64),
    Decimal(&'static str),
    /// A literal of type `f32`.
    Single(&'static str),
    Pi,
    /// An index into the run's values, which are kept there so that this can be `Copy`.
    Computed(usize),
    /// The constant NaN, or arithmetic on it. It means what it does in Rust.
    Nan,
    /// The value of a step that left its domain, or of any step on such a value.
    Poison,
}

fn poison() -> Real {
    RUN.with_borrow_mut(|run| run.left_a_domain = true);
    Real::Poison
}

/// A step whose value nothing uses counts where it stands.
pub fn never_used(step: Real) {
    if matches!(step, Real::Poison) {
        undefined();
    }
}

impl Real {
    pub fn nan() -> Self {
        RUN.with_borrow_mut(|run| run.met_nan = true);
        Self::Nan
    }

    /// The number, and whether it is exact. Anything else makes the point undefined.
    fn get(self) -> (Big, bool) {
        let rounded = || RUN.with_borrow(|run| run.reading != Reading::Decimals);
        match self {
            Self::Float(x) => (big(x), true),
            Self::Decimal(text) if rounded() => (big(text.parse().unwrap()), true),
            Self::Single(text) if rounded() => (big(text.parse::<f32>().unwrap().into()), true),
            // No literal has more than two decimal places.
            Self::Decimal(text) | Self::Single(text) => {
                (Self::Float((text.parse::<f64>().unwrap() * 100.0).round()) / Self::Float(100.0)).get()
            }
            Self::Pi if rounded() => (big(std::f64::consts::PI), true),
            Self::Pi => (Big::pi(BITS), false),
            Self::Computed(index) => RUN.with_borrow(|run| run.values[index].clone()),
            Self::Nan | Self::Poison => undefined(),
        }
    }

    /// A result from exact operands that has many bits to spare was not rounded.
    fn new(mut value: Big, from_exact: bool) -> Self {
        let size = value.to_f64().value().abs();
        if size > 2_f64.powi(30) || size < 2_f64.powi(-40) && size > 0.0 {
            unsure();
        }
        let mut exact = from_exact && value.repr().digits() <= BITS - 45;
        RUN.with_borrow_mut(|run| {
            if matches!(run.reading, Reading::Noisy(_)) && !(exact && value.repr().digits() <= 53) {
                value *= big(1.0 + (run.noise.below(2048) as f64 - 1023.5) * 2_f64.powi(-50));
                exact = false;
            }
            run.values.push((value.with_precision(BITS).value(), exact));
            Self::Computed(run.values.len() - 1)
        })
    }

    /// An `algebraic` function of an exact number may be exact.
    fn map(self, in_domain: bool, algebraic: bool, function: fn(&Big) -> Big) -> Self {
        let (x, exact) = self.get();
        if in_domain { Self::new(remembered(function, &x), exact && algebraic) } else { poison() }
    }

    fn zip(self, other: Self, in_domain: bool, algebraic: bool, function: impl FnOnce(&Big, &Big) -> Big) -> Self {
        let ((y, y_exact), (x, x_exact)) = (other.get(), self.get());
        if in_domain { Self::new(function(&x, &y), x_exact && y_exact && algebraic) } else { poison() }
    }
}

/// To compare poison is to use it. A NaN is unordered.
impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Poison, _) | (_, Self::Poison) => undefined(),
            (Self::Nan, _) | (_, Self::Nan) => return None,
            _ => {}
        }
        let ((a, a_exact), (b, b_exact)) = (self.get(), other.get());
        let too_close = RUN.with_borrow(|run| if matches!(run.reading, Reading::Noisy(_)) { -25 } else { -60 });
        if !(a_exact && b_exact) && (&a - &b).to_f64().value().abs() < 2_f64.powi(too_close) {
            unsure();
        }
        a.partial_cmp(&b)
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl From<i32> for Real {
    fn from(n: i32) -> Self {
        Self::Float(n.into())
    }
}
