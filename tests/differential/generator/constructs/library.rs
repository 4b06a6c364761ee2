//! The types and functions that all extended functions share.

/// The module gets the attribute as a whole, and the items after it get their own.
pub const LIBRARY: &str = r#"
use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use plane::{Measured, Vec2};

#[inclusion(const)]
mod plane {
    use std::ops::{Add, AddAssign, Mul, Neg};
    use super::Scalar;

    #[derive(Clone, Copy)]
    pub struct Vec2 { pub x: Scalar, pub y: Scalar }

    impl Vec2 {
        pub fn new(x: Scalar, y: Scalar) -> Self { Self { x, y } }
        pub fn dot(&self, other: Self) -> Scalar { self.x * other.x + self.y * other.y }
        pub fn abs(self) -> Scalar { self.x.abs().max(self.y.abs()) }
        pub fn sort(&mut self) { if self.x > self.y { *self = Self { x: self.y, y: self.x }; } }
    }

    impl Add for Vec2 {
        type Output = Self;
        fn add(self, other: Self) -> Self { Self::new(self.x + other.x, self.y + other.y) }
    }

    impl Mul<Scalar> for Vec2 {
        type Output = Self;
        fn mul(self, factor: Scalar) -> Self { Self { y: self.y * factor, x: self.x * factor } }
    }

    impl Neg for Vec2 {
        type Output = Self;
        fn neg(self) -> Self { Self { x: -self.y, y: -self.x } }
    }

    impl AddAssign<Scalar> for Vec2 {
        fn add_assign(&mut self, shift: Scalar) { self.x += shift; self.y -= shift; }
    }

    pub trait Measured {
        fn size(&self) -> Scalar;
        fn excess(&self, limit: Scalar) -> Scalar { if self.size() > limit { self.size() - limit } else { limit } }
    }

    impl Measured for Vec2 {
        fn size(&self) -> Scalar { self.x - self.y * self.y }
    }
}

type Scalar = f64;

const KNOTS: [f64; 4] = [⟪-1.0⟫, ⟪0.25⟫, ⟪0.75⟫, ⟪1.5⟫];

#[inclusion(const)]
#[derive(Clone, Copy)]
struct Metres(f64);

#[inclusion(const)]
impl Sub for Metres {
    type Output = Self;
    fn sub(self, other: Self) -> Self { Self(self.0 - other.0) }
}

trait Folded { fn folded(self, at: f64) -> f64; }

#[inclusion(const)]
impl Folded for f64 {
    fn folded(self, at: f64) -> f64 { if self < at { at - self } else { self * at } }
}

#[inclusion(const)]
impl Folded for Metres {
    fn folded(self, at: f64) -> f64 { self.0.min(at) + «1.0» }
}

#[inclusion(const)]
#[derive(Clone, Copy)]
struct Walker { at: f64, steps: i32, is_back: bool }

#[inclusion(const)]
impl Walker {
    fn start(at: f64) -> Self { Self { at, steps: 0, is_back: false } }
    fn score(&self) -> f64 { self.at + f64::from(self.steps) + if self.is_back { «0.5» } else { «0.0» } }
    fn walk(&mut self, by: f64) { self.at += by; self.steps += 1; }
    fn bounce(&mut self, wall: f64) -> f64 {
        if self.at < wall { return wall; }
        self.is_back = !self.is_back;
        self.at
    }
}

#[inclusion(const)]
#[derive(Clone, Copy, PartialEq)]
enum Zone { Low = -1, Middle = 2, High }

#[inclusion(const)]
impl Zone {
    fn of(x: f64) -> Self { if x < «-0.5» { Self::Low } else if x <= «0.7» { Self::Middle } else { Self::High } }
}

#[inclusion(const)]
#[derive(Clone, Copy)]
enum Load { Free, Spring(f64), Damper { rate: f64, stages: i32 } }

#[derive(Debug)]
struct Fault;

#[inclusion(const)]
fn checked_root(x: f64) -> Option<f64> { if x < «-1.0» { None } else { Some((x + «1.0»).sqrt()) } }

#[inclusion(const)]
fn below_one(x: f64) -> Result<f64, Fault> { if x >= «1.0» { return Err(Fault); } Ok(«1.0» - x) }

#[inclusion(const)]
fn accumulate(sum: &mut f64, term: f64) { if term > «0.0» { *sum += term; } }

#[inclusion(const)]
fn inner_product<const N: usize>(a: [f64; N], b: &[f64; N]) -> f64 { (0..N).map(|k| a[k] * b[N - 1 - k]).sum() }

#[inclusion]
fn ramp<T: Copy + PartialOrd + From<f64> + Add<Output = T> + Mul<Output = T>>(x: T, knee: T) -> T {
    if x > knee { x * T::from(«0.1») + knee } else { x * x }
}

#[inclusion(const)]
fn average(values: &[f64]) -> f64 { values.iter().sum::<f64>() / (values.len() ⇒ f64) }

#[inclusion(const)]
fn first_positive(values: &[f64]) -> f64 {
    for &value in values { if value > «0.0» { return value; } }
    values[0]
}

#[inclusion]
fn difference<F: Fn(f64) -> f64>(f: F, a: f64, b: f64) -> f64 { f(a) - f(b) }

#[inclusion]
fn again_if_positive(f: &dyn Fn(f64) -> f64, x: f64) -> f64 { let y = f(x); if y > «0.0» { f(y) } else { y } }
"#;
