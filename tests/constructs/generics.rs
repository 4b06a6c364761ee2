//! Functions that are generic over a float.

use crate::{agrees, interval};
use num_traits::{AsPrimitive, Float, FloatConst, FromPrimitive, NumCast};
use psi_core::prelude::*;
use std::ops::{Add, Mul};

#[test]
fn the_idioms_of_num_traits_mean_what_they_do_natively() {
    #[inclusion]
    fn idioms<T>(x: T) -> T
    where
        T: Float + FloatConst + FromPrimitive,
    {
        use num_traits::cast;
        const STEP: f64 = 0.25;
        let half: T = NumCast::from(0.5).unwrap();
        let mut sum = T::zero();
        for k in 1..4 {
            sum = sum + x.powi(2) / T::from_usize(k).expect("small") + T::from(k + 1).unwrap();
        }
        assert!(sum > T::from(-1).unwrap());
        let top = [x, half].into_iter().fold(T::neg_infinity(), T::max);
        let plain = x.to_f64().unwrap() * STEP;
        let step = if x.is_zero() { <T as num_traits::One>::one() } else { cast(plain).unwrap() };
        let (sin, _) = (x * T::PI()).sin_cos();
        Float::sqrt(sum) + T::abs(sin).mul_add(top, step) + T::epsilon() + T::from_f64(STEP * STEP).unwrap()
    }
    agrees!(idioms: 0.0, 0.3, -2.0);
}

#[test]
fn a_literal_encloses_its_decimal_and_a_constant_its_true_value() {
    #[inclusion]
    fn generic<T: Float + FloatConst>(x: T) -> [T; 2] {
        [x * T::from(0.1).unwrap(), x * T::PI()]
    }
    #[inclusion]
    fn plain(x: f64) -> [f64; 2] {
        [x * 0.1, x * std::f64::consts::PI]
    }
    assert_eq!(generic::enclose(1.0..=1.0), plain::enclose(1.0..=1.0));
}

#[test]
fn the_conversions_of_core_and_as_primitive_are_casts() {
    #[inclusion]
    fn converted<T: From<f64> + Mul<Output = T>>(x: T, y: impl Into<f64>, z: impl AsPrimitive<f64>) -> T {
        let z: f64 = z.as_();
        x * T::from(y.into() + z) * 0.5.into()
    }
    assert_eq!(converted::enclose(2.0..=4.0, 1.0..=1.0, 2.0..=2.0), interval(3.0, 6.0));
    assert_eq!(converted(2.0, 1.0, 2.0), 3.0);
}

#[test]
fn a_float_that_no_integer_holds_is_undefined() {
    #[inclusion]
    fn repeated<T: Float>(x: T, #[param] count: T) -> T {
        (0..count.to_u8().unwrap()).fold(T::zero(), |sum, _| sum + x)
    }
    assert_eq!(repeated::with(3.5).enclose(1.0..=2.0), interval(3.0, 6.0));
    assert!(repeated::with(256.0).enclose(1.0..=2.0).is_empty());
}

/// A trait whose names say little about what it does.
trait Odd: Copy + Add<Output = Self> {
    const OFFSET: Self;
    const TERMS: usize;
    fn epsilon() -> Self;
    fn one() -> Self;
    fn lit(x: f64) -> Self;
    fn from_f64(x: f64) -> Self;
    fn round(&self) -> Self;
}

impl Odd for f64 {
    const OFFSET: Self = 4.0;
    const TERMS: usize = 3;

    fn epsilon() -> Self {
        0.5
    }

    fn one() -> Self {
        2.0
    }

    fn lit(x: f64) -> Self {
        x
    }

    fn from_f64(x: f64) -> Self {
        (x as f32).into()
    }

    fn round(&self) -> Self {
        self.round_ties_even()
    }
}

#[test]
fn the_constants_of_a_users_trait_are_evaluated() {
    #[inclusion]
    fn shifted<T: Odd>(mut x: T) -> T {
        for _ in 0..T::TERMS {
            x = x + T::epsilon();
        }
        let [half] = [0.25_f64.sqrt()].map(T::lit);
        x + T::OFFSET + half + T::lit(T::TERMS as f64)
    }
    assert_eq!(shifted::enclose(0.0..=1.0), interval(shifted(0.0), shifted(1.0)));
}

#[test]
#[should_panic(expected = "takes `round` to mean what its name says")]
fn a_method_that_differs_from_that_of_f64_is_found_out() {
    #[inclusion]
    fn rounded<T: Odd>(x: T) -> T {
        x.round()
    }
    let _ = rounded::enclose(0.0..=1.0);
}

#[test]
#[should_panic(expected = "takes `from_f64` to mean what its name says")]
fn a_conversion_that_rounds_is_found_out() {
    #[inclusion]
    fn shifted<T: Odd>(x: T) -> T {
        x + T::from_f64(0.1)
    }
    let _ = shifted::enclose(0.0..=1.0);
}

#[test]
#[should_panic(expected = "gives 2.0 where 1.0 is expected")]
fn a_one_that_is_not_one_is_found_out() {
    #[inclusion]
    fn shifted<T: Odd>(x: T) -> T {
        x + T::one()
    }
    let _ = shifted::enclose(0.0..=1.0);
}

#[test]
fn a_checked_cast_to_an_integer_is_undefined_out_of_range() {
    #[inclusion]
    fn cell<T: num_traits::Float>(x: T) -> Option<T> {
        let k = <u8 as num_traits::NumCast>::from(x * T::from(2.).unwrap())?;
        T::from(k).map(|k| k + x)
    }
    assert_eq!(cell::enclose(1.75), Interval::new(4.75, 4.75));
    assert!(cell::enclose(128.0..=129.0).is_empty() && cell(128.0_f64).is_none());
}
