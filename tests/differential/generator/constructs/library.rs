//! The types and functions that all extended functions share.

/// The module gets the attribute as a whole, and the items after it get their own.
pub const LIBRARY: &str = r#"
use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use gauges::{Gauge, Inch, Log, Rack, Span};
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

#[inclusion]
mod gauges {
    use std::cmp::Ordering;
    use std::ops::{Index, IndexMut};
    use super::*;

    pub trait Gauge: Copy + PartialOrd {
        fn inches(self) -> f64;
        fn grow(&mut self, by: f64);
    }

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Inch(pub f64);

    #[derive(Clone, Copy, PartialEq)]
    pub struct Span(pub f64);

    impl PartialOrd for Span {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> { other.0.abs().partial_cmp(&self.0.abs()) }
    }

    impl Gauge for Inch {
        fn inches(self) -> f64 { self.0 }
        fn grow(&mut self, by: f64) { self.0 += by; }
    }

    impl Gauge for Span {
        fn inches(self) -> f64 { self.0 * «0.9» }
        fn grow(&mut self, by: f64) { if by > «0.0» { self.0 -= by; } }
    }

    pub fn longer<G: Gauge>(a: G, b: G) -> G { if a < b { b } else { a } }

    pub fn stretched<G: Gauge>(mut a: G, by: f64) -> f64 { let before = a; a.grow(by); longer(a, before).inches() }

    pub fn grade(x: f64) -> char { if x < «0.3» { 'l' } else { 'h' } }

    pub fn is_named(grade: char, name: &str) -> bool { match name { "low" => grade == 'l', _ => grade != 'l' } }

    pub struct Rack { pub slots: [f64; 2], pub spare: Option<f64> }

    impl Rack {
        fn slot_mut(&mut self, k: usize) -> &mut f64 { &mut self.slots[k] }

        pub fn shift(&mut self, by: f64) {
            let first = self.slot_mut(0);
            if *first < by { *first += by; }
            if let Some(spare) = &mut self.spare { *spare -= by; } else { self.spare = Some(by); }
        }
    }

    impl Index<usize> for Rack {
        type Output = f64;
        fn index(&self, k: usize) -> &f64 { &self.slots[k] }
    }

    impl IndexMut<usize> for Rack {
        fn index_mut(&mut self, k: usize) -> &mut f64 { &mut self.slots[k] }
    }

    #[derive(Clone)]
    pub struct Log { pub values: Vec<f64> }

    impl Log {
        pub fn record(&mut self, x: f64) { if x < self.values[0] { self.values.push(x); } else { self.values[1] += x; } }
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
fn mirrored(x: f64, turns: i32) -> f64 {
    if turns <= 0 || x < «0.5» { x } else { «1.0» - mirrored(x - «0.7», turns - 1) }
}

#[inclusion]
fn multiples(x: f64, limit: f64) -> Vec<f64> { if x < limit { vec![x, x + x] } else { vec![x, limit, x * limit] } }

#[inclusion]
fn from_first_positive(values: &[f64]) -> &[f64] { &values[values.iter().position(|&x| x > «0.0»).unwrap_or(0)..] }

#[inclusion]
fn running_sums(values: &mut [f64]) { for k in 1..values.len() { values[k] = values[k] + values[k - 1]; } }

#[inclusion]
fn difference<F: Fn(f64) -> f64>(f: F, a: f64, b: f64) -> f64 { f(a) - f(b) }

#[inclusion]
fn again_if_positive(f: &dyn Fn(f64) -> f64, x: f64) -> f64 { let y = f(x); if y > «0.0» { f(y) } else { y } }
"#;
