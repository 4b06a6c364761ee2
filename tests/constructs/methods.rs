//! `impl` blocks: methods, associated functions, operators and the user's own traits.

#![allow(non_local_definitions)]

use crate::agrees;
use crate::sampling::{assert_encloses, assert_paves, grid};
use core::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use psi_core::prelude::*;

#[inclusion]
#[derive(Clone, Copy)]
struct Complex {
    re: f64,
    im: f64,
}

#[inclusion(const)]
impl Complex {
    const I: Self = Self { re: 0.0, im: 1.0 };

    fn new(re: f64, im: f64) -> Self {
        Self { re, im }
    }

    /// It has the name of a method of floats, and another meaning.
    fn abs(self) -> f64 {
        self.re.hypot(self.im)
    }

    fn exp(&self) -> Self {
        let (sin, cos) = self.im.sin_cos();
        Self::new(cos, sin) * self.re.exp()
    }

    fn len(&self) -> f64 {
        self.re.abs().max(self.im.abs())
    }
}

#[inclusion(const)]
impl Add for Complex {
    type Output = Self;

    fn add(self, other: Self) -> Self::Output {
        Self::Output { re: self.re + other.re, im: self.im + other.im }
    }
}

/// It differs from the sum of values on purpose.
#[inclusion(const)]
impl<'a> Add<&'a Complex> for &'a Complex {
    type Output = Complex;

    fn add(self, other: Self) -> Complex {
        *self + *other + Complex::I
    }
}

#[inclusion(const)]
impl Mul for Complex {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)
    }
}

#[inclusion(const)]
impl Mul<f64> for Complex {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }
}

#[inclusion]
impl Div<Complex> for f64 {
    type Output = Complex;

    fn div(self, z: Complex) -> Complex {
        Complex::new(z.re, -z.im) * (self / (z.re * z.re + z.im * z.im))
    }
}

#[inclusion]
impl Neg for Complex {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

#[inclusion]
impl Sub for Complex {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

#[inclusion]
impl AddAssign<f64> for Complex {
    fn add_assign(&mut self, shift: f64) {
        if shift < 0.0 {
            return;
        }
        self.re += shift;
    }
}

#[inclusion]
impl From<f64> for Complex {
    fn from(re: f64) -> Self {
        Self { re, im: 0.0 }
    }
}

#[inclusion]
impl From<Complex> for f64 {
    fn from(z: Complex) -> f64 {
        z.im
    }
}

#[test]
#[allow(clippy::op_ref)]
fn operators_and_methods_are_picked_by_their_types() {
    #[inclusion]
    fn response(x: f64) -> f64 {
        let s = Complex::I * x;
        let mut z = 1.0 / (s * s + Complex::from(2.0) + s * 0.5) - s.exp();
        z += x;
        let w: Complex = x.into();
        (-z * z).abs() + (&z + &w).len() + (z + w).im + f64::from(z * w * w) + [z, w].map(Complex::abs)[0]
    }
    agrees!(response: -1.5, 0.25, 2.0);
    assert_encloses(response, response::enclose, &grid(-2.0, 2.0));
    assert_paves(response, &response::within(..=4.0), 4.0, &grid(-2.0, 2.0));

    #[inclusion(const)]
    fn on_circle(x: f64) -> f64 {
        Complex::new(0.0, x).exp().abs()
    }
    prove!(on_circle, 0.0..=1.0 => 0.99..=1.01);
}

#[test]
fn equations_in_structs_are_solved() {
    #[inclusion]
    fn cubic(z: Complex) -> Complex {
        z * z * z - Complex::new(1.0, 0.0)
    }
    let roots = Psi::over([-2.0..=2.0, -2.0..=2.0]).solve(&cubic::within([0.0; 2])).unwrap();
    assert_eq!((roots.proved().len(), roots.undecided().len()), (3, 0));
}

#[inclusion]
struct Filter {
    gain: f64,
    state: [f64; 2],
    steps: usize,
}

#[inclusion]
impl Filter {
    fn new(gain: f64) -> Self {
        Self { gain, state: [0.0; 2], steps: 0 }
    }

    fn run(&mut self, input: f64) -> f64 {
        self.state[self.steps % 2] = self.output() + self.gain * (input - self.output());
        self.steps += 1;
        self.output()
    }

    fn output(&self) -> f64 {
        self.state[(self.steps + 1) % 2]
    }

    fn drain(&mut self, into: &mut f64) {
        *into += self.run(0.0);
    }
}

#[test]
fn a_method_may_change_its_receiver_and_its_arguments() {
    #[inclusion]
    fn settle(gain: f64) -> f64 {
        let (mut filters, mut total) = ([Filter::new(gain), Filter::new(0.5)], 0.0);
        for filter in filters.iter_mut() {
            filter.run(1.0);
            if filter.output() < 0.4 {
                filter.run(2.0);
            }
            filter.drain(&mut total);
        }
        total + Filter::run(&mut filters[0], 1.0) + filters[0].output() + Filter::new(gain).run(3.0)
    }
    agrees!(settle: 0.25, 0.75);
    assert_encloses(settle, settle::enclose, &grid(0.0, 1.0));
}

trait Shape {
    fn area(&self) -> f64;
    fn scaled(&self, factor: f64) -> f64;
}

trait Angle {
    fn wrapped(self) -> Self;
}

#[inclusion]
struct Disc(f64);

#[inclusion]
impl Disc {
    /// It hides the trait's.
    fn area(&self) -> f64 {
        3.0 * self.0 * self.0
    }
}

#[inclusion]
impl Shape for Disc {
    fn area(&self) -> f64 {
        self.0
    }

    fn scaled(&self, factor: f64) -> f64 {
        self.area() * factor
    }
}

#[inclusion]
impl Angle for f64 {
    fn wrapped(self) -> f64 {
        self.rem_euclid(360.0)
    }
}

#[test]
fn a_traits_method_is_the_one_that_rust_calls() {
    #[inclusion]
    fn areas(r: f64) -> f64 {
        let disc = Disc(r);
        disc.area()
            + 10.0 * <Disc as Shape>::area(&disc)
            + disc.scaled(100.0)
            + (r * 400.0).wrapped()
            + Disc::area(&disc)
    }
    agrees!(areas: 0.5, 2.0);
}

#[inclusion]
#[derive(Clone, Copy)]
struct Polynomial<T, const N: usize>([T; N]);

#[inclusion]
impl<T: num_traits::Float, const N: usize> Polynomial<T, N> {
    fn new(coefficients: [T; N]) -> Self {
        Self(coefficients)
    }

    fn at(&self, x: T) -> T {
        self.0.iter().rev().fold(T::zero(), |sum, &coefficient| sum * x + coefficient)
    }
}

#[test]
fn a_generic_block_is_enclosed_at_f64() {
    #[inclusion]
    fn nested(x: f64) -> f64 {
        Polynomial::new([1.0, x, 3.0]).at(Polynomial::new([x, 0.5]).at(x))
    }
    agrees!(nested: -1.0, 0.3);
}

#[test]
#[should_panic(expected = "recursion cannot be enclosed")]
fn recursion_through_methods_is_stopped() {
    #[inclusion]
    impl Disc {
        fn shrunk(&self) -> f64 {
            if self.0 < 1.0 { self.0 } else { Disc(self.0 / 2.0).shrunk() }
        }
    }
    #[inclusion]
    fn caller(x: f64) -> f64 {
        Disc(x).shrunk()
    }
    agrees!(caller: 5.0);
    let _ = caller::enclose(0.0..);
}

#[test]
#[allow(clippy::op_ref)]
fn the_same_text_is_no_repeat_if_its_types_differ() {
    #[inclusion]
    impl From<f64> for Disc {
        fn from(diameter: f64) -> Self {
            Self(diameter / 2.0)
        }
    }
    #[inclusion]
    fn twice(x: f64) -> f64 {
        let (disc, z): (Disc, Complex) = (x.into(), x.into());
        let of_values = z + z;
        let z = &z;
        disc.0 + of_values.im + (z + z).im
    }
    agrees!(twice: 3.0);
}

#[test]
fn no_change_through_a_reference_is_lost() {
    #[inclusion]
    impl Complex {
        fn add_to(self, total: &mut f64) {
            *total += self.re;
        }
    }
    #[inclusion]
    fn changed(x: f64) -> f64 {
        let mut z = Complex::new(x, 1.0);
        z.add_to(&mut z.im);
        let filter = &mut Filter::new(0.5);
        filter.run(x);
        let mut total = filter.output();
        for filter in [Filter::new(0.25)].iter_mut() {
            filter.run(x);
            total += filter.output();
        }
        core::mem::swap(&mut total, &mut z.re);
        z.re * z.im - total
    }
    agrees!(changed: 3.0);
}

#[test]
fn newtypes_and_integer_fields_are_ordered() {
    #[inclusion]
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Kelvin(f64);
    const BOILING: Kelvin = Kelvin(373.0);
    #[inclusion]
    fn state(t: f64) -> f64 {
        let (mut a, b) = (Filter::new(t), Filter::new(t));
        a.run(1.0);
        f64::from(Kelvin(t) >= BOILING) + if b.steps < a.steps { 10.0 } else { 0.0 }
    }
    agrees!(state: 300.0, 373.0, 400.0);
}
