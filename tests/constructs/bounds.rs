//! Type parameters that are not floats, such as units and quantities, and calls through their bounds.

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, assert_near};
use psi_core::prelude::*;

#[inclusion]
mod quantities {
    use std::ops::{Add, AddAssign};

    pub trait Quantity: Copy {
        fn pack(value: f64) -> Self;
        fn unpack(self) -> f64;
    }

    pub trait Temperature: Quantity + PartialOrd {
        fn warm(&mut self, by: f64);
    }

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Kelvin(pub f64);

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Celsius(pub f64);

    macro_rules! temperature {
        ($name:ident) => {
            impl Quantity for $name {
                fn pack(value: f64) -> Self {
                    $name(value)
                }

                fn unpack(self) -> f64 {
                    self.0
                }
            }

            impl Temperature for $name {
                fn warm(&mut self, by: f64) {
                    self.0 += by;
                }
            }
        };
    }
    temperature!(Kelvin);
    temperature!(Celsius);

    impl From<Celsius> for Kelvin {
        fn from(t: Celsius) -> Self {
            Kelvin(t.0 + 273.15)
        }
    }

    impl Add for Celsius {
        type Output = Self;

        fn add(self, other: Self) -> Self {
            Celsius(self.0 + 2.0 * other.0)
        }
    }

    impl AddAssign for Celsius {
        fn add_assign(&mut self, other: Self) {
            self.0 += 3.0 * other.0;
        }
    }

    pub fn radiated<T: Temperature>(t: T) -> f64
    where
        Kelvin: From<T>,
    {
        5.67e-8 * Kelvin::from(t).unpack().powi(4)
    }

    pub fn warmer<T: Temperature>(a: T, mut b: T) -> T {
        b.warm(1.0);
        if a < b { b } else { T::pack(a.unpack() - 0.5) }
    }

    pub fn of_the_warmer<T: Temperature + Into<Kelvin>>(a: T, b: T) -> f64 {
        let hot: Kelvin = warmer(a, b).into();
        radiated(hot)
    }

    pub fn total<T: Copy + Quantity + Add<Output = T> + AddAssign>(a: T, b: T) -> T {
        let mut sum = a + b;
        sum += a;
        sum
    }

    pub fn inside(t: f64) -> f64 {
        radiated(Celsius(t)) - radiated(Kelvin(t)) + of_the_warmer(Celsius(t), Celsius(4.0))
    }
}

#[inclusion]
mod units {
    use std::marker::PhantomData;

    pub trait Unit {
        fn metres() -> f64;
    }

    pub struct Foot;
    pub struct Mile;

    impl Unit for Foot {
        fn metres() -> f64 {
            0.3048
        }
    }

    impl Unit for Mile {
        fn metres() -> f64 {
            1609.344
        }
    }

    pub struct Length<U: Unit> {
        pub value: f64,
        unit: PhantomData<U>,
    }

    impl<U: Unit> Length<U> {
        pub fn new(value: f64) -> Self {
            Self { value, unit: PhantomData }
        }

        pub fn convert<V: Unit>(&self) -> Length<V> {
            Length::new(self.value * U::metres() / V::metres())
        }
    }
}

#[test]
fn a_bound_leads_to_the_method_of_each_type() {
    use quantities::inside;
    agrees!(inside: -20.0, 4.5, 5.5, 300.0);
    assert_encloses(inside, inside::enclose, &grid(0.0, 16.0));
}

#[test]
fn a_generic_function_is_called_from_outside_its_module() {
    use quantities::{Celsius, total, warmer};

    #[inclusion]
    fn outside(t: f64) -> f64 {
        total(warmer(Celsius(t), Celsius(2.0)), Celsius(t)).0
    }
    agrees!(outside: 1.0, 7.0);
    assert_paves(outside, &outside::within(..=25.0), 25.0, &grid(0.0, 8.0));
}

#[test]
fn a_marker_picks_the_conversion() {
    use units::{Foot, Length, Mile};

    #[inclusion]
    fn feet(miles: f64) -> f64 {
        Length::<Mile>::new(miles).convert::<Foot>().value
    }
    assert_near(feet::enclose(2.0), 10_560.0);
}

#[test]
fn try_into_finds_a_conversion_that_may_fail() {
    #[inclusion]
    mod checked {
        pub struct Share(pub f64);
        pub struct OutOfRange;

        impl TryFrom<f64> for Share {
            type Error = OutOfRange;

            fn try_from(percent: f64) -> Result<Self, Self::Error> {
                if (0.0..=100.0).contains(&percent) { Ok(Share(percent / 100.0)) } else { Err(OutOfRange) }
            }
        }

        pub fn odds(percent: f64) -> Result<f64, OutOfRange> {
            let share: Share = percent.try_into()?;
            Ok(share.0 / (1.0 - Share::try_from(0.5 * percent)?.0))
        }
    }
    assert_near(checked::odds::enclose(40.0), 0.5);
    assert!(checked::odds::enclose(101.0..=102.0).is_empty());
}

#[inclusion]
mod counted {
    pub struct Rounds(i32);

    impl From<i32> for Rounds {
        fn from(count: i32) -> Self {
            Self(count)
        }
    }

    pub fn repeated<C: Into<Rounds>>(x: f64, count: C) -> f64 {
        let rounds: Rounds = count.into();
        x.powi(rounds.0)
    }
}

const TWICE: i32 = 2;

#[inclusion]
fn of_reals_and_items(x: f64) -> f64 {
    counted::repeated(x, TWICE)
}

#[test]
fn a_function_of_reals_calls_one_that_stays_generic() {
    crate::agrees!(of_reals_and_items: 0.5, 2.0);
}
