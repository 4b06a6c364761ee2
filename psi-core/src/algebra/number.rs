//! The trait that the body of an `#[inclusion]` function is generic over.

use crate::elementary::{Binary, Unary, op};
use crate::enclosure::{Bounds, Path, Region, Truth, literal};
use crate::simd::Lanes;
use core::ops::{Add, Mul};

/// Enclosures of real numbers, one in each lane. There is no subtraction and no division:
/// `a - b` is `a + b.times_e4()`, and `a / b` is `a * b.pow_e4(path)`.
///
/// An operation arrives as its marker, through [`unary`](Self::unary) or [`binary`](Self::binary). The few that have
/// a method here are those that some algebra treats in its own way: `min`, for one, does not pass a NaN on.
pub trait Number: Copy + 'static + Add<Output = Self> + Mul<Output = Self> {
    /// The vector type.
    type Lanes: Lanes;

    /// The constant that lies in `bounds`.
    fn embed(bounds: Bounds<Self::Lanes>) -> Self;
    /// The interval that this stands for.
    fn project(self) -> Bounds<Self::Lanes>;
    /// The product with e4 = [-1, -1].
    fn times_e4(self) -> Self;
    /// The product with itself.
    fn square(self) -> Self;
    /// `a` as reached through `from_a`, or `b` as reached through `from_b`.
    fn join(a: Self, from_a: Region<Self::Lanes>, b: Self, from_b: Region<Self::Lanes>) -> Self;

    /// Applies a function of one argument.
    #[inline(always)]
    fn unary(self, function: impl Unary, path: &mut Path<Self::Lanes>) -> Self {
        Self::embed(function.value(self.project(), path))
    }

    /// Applies a function of two arguments.
    #[inline(always)]
    fn binary(self, function: impl Binary, other: Self, path: &mut Path<Self::Lanes>) -> Self {
        Self::embed(function.value(self.project(), other.project(), path))
    }

    /// `self`, in an arm that is reached only where it is at least `other`.
    #[inline(always)]
    fn at_least(self, _other: Self) -> Self {
        self
    }

    /// `self`, in an arm that is reached only where it is at most `other`.
    #[inline(always)]
    fn at_most(self, other: Self) -> Self {
        self.times_e4().at_least(other.times_e4()).times_e4()
    }

    /// A constant in `lo..=hi`, which must be a valid interval.
    #[inline(always)]
    fn constant(lo: f64, hi: f64) -> Self {
        Self::embed(Bounds::<Self::Lanes>::splat(lo, hi))
    }

    /// A decimal between these neighbouring floats. Two that also have the same `digits` are the same number.
    #[inline(always)]
    fn literal(lo: f64, hi: f64, _digits: u64) -> Self {
        Self::constant(lo, hi)
    }

    /// The number `x`. An infinity stands for a real beyond `f64::MAX`, and NaN is undefined.
    #[inline(always)]
    fn exact(x: f64, path: &mut Path<Self::Lanes>) -> Self {
        path.require(Truth::<Self::Lanes>::known(!x.is_nan()));
        let (lo, hi) = literal::exact(x);
        Self::constant(lo, hi)
    }

    /// Like [`exact`](Self::exact), but one of `f64::consts` also encloses the constant it rounds.
    #[inline(always)]
    fn named(x: f64, path: &mut Path<Self::Lanes>) -> Self {
        path.require(Truth::<Self::Lanes>::known(!x.is_nan()));
        let (lo, hi) = literal::named(x);
        Self::constant(lo, hi)
    }

    /// What a function gives at the points where it panics, once the path knows of them.
    #[inline(always)]
    fn undefined() -> Self {
        Self::constant(0.0, 0.0)
    }

    /// A value of which nothing is known, once the path knows that it may be undefined.
    #[inline(always)]
    fn anything() -> Self {
        Self::constant(f64::NEG_INFINITY, f64::INFINITY)
    }

    /// Notes that the function is undefined where a step that went into `self` is. Only a
    /// [`Tracked`](super::Tracked) value has anything to add: other algebras tell the path at the step itself.
    #[inline(always)]
    fn require_defined(self, _: &mut Path<Self::Lanes>) {}

    /// Whether no undefined step went into `self`. Only a [`Tracked`](super::Tracked) value knows.
    #[inline(always)]
    fn is_defined(self) -> Truth<Self::Lanes> {
        Truth::<Self::Lanes>::known(true)
    }

    /// `self` as a cast to an integer sees it.
    #[inline(always)]
    fn nan_to_zero(self) -> Self {
        self
    }

    /// The power e4 = [-1, -1]: the reciprocal.
    #[inline(always)]
    fn pow_e4(self, path: &mut Path<Self::Lanes>) -> Self {
        self.unary(op::Recip, path)
    }

    /// Encloses `powi`.
    #[inline(always)]
    fn powi(self, n: i32, path: &mut Path<Self::Lanes>) -> Self {
        if n == 2 { self.square() } else { self.unary(op::Powi(n), path) }
    }

    /// Encloses `sin_cos`.
    #[inline(always)]
    fn sin_cos(self, path: &mut Path<Self::Lanes>) -> (Self, Self) {
        (self.unary(op::Sin, path), self.unary(op::Cos, path))
    }

    /// Encloses `clamp`, which is undefined where `min > max`.
    #[inline(always)]
    fn clamp(self, min: Self, max: Self, path: &mut Path<Self::Lanes>) -> Self {
        path.require(min.le(max));
        self.max(min, path).min(max, path)
    }

    /// Encloses `min`.
    #[inline(always)]
    fn min(self, other: Self, path: &mut Path<Self::Lanes>) -> Self {
        self.binary(op::Min, other, path)
    }

    /// Encloses `max`.
    #[inline(always)]
    fn max(self, other: Self, path: &mut Path<Self::Lanes>) -> Self {
        self.binary(op::Max, other, path)
    }

    /// Encloses `copysign`.
    #[inline(always)]
    fn copysign(self, other: Self, path: &mut Path<Self::Lanes>) -> Self {
        self.binary(op::Copysign, other, path)
    }

    /// Encloses `powf`.
    #[inline(always)]
    fn powf(self, other: Self, path: &mut Path<Self::Lanes>) -> Self {
        self.binary(op::Powf, other, path)
    }

    /// `self < other`.
    #[inline(always)]
    fn lt(self, other: Self) -> Truth<Self::Lanes> {
        self.project().lt(other.project())
    }

    /// `self <= other`.
    #[inline(always)]
    fn le(self, other: Self) -> Truth<Self::Lanes> {
        self.project().le(other.project())
    }

    /// `self == other`.
    #[inline(always)]
    fn eq(self, other: Self) -> Truth<Self::Lanes> {
        self.project().eq(other.project())
    }
}

/// `x` to the power `n` by the algebra's own product, so that it equals the power written out.
#[inline(always)]
pub(super) fn power_by_products<A: Number>(x: A, n: i32, path: &mut Path<A::Lanes>) -> A {
    if n == 0 {
        return A::constant(1.0, 1.0);
    }
    // The reciprocal comes first: a power may hold zero where `x` does not.
    let (base, n) = (if n < 0 { x.pow_e4(path) } else { x }, n.unsigned_abs());
    let mut power = base;
    for bit in (0..n.ilog2()).rev() {
        power = power.square();
        if n >> bit & 1 == 1 {
            power = power * base;
        }
    }
    power
}

/// The natural form: the exact interval result of each step.
impl<V: Lanes> Number for Bounds<V> {
    type Lanes = V;

    #[inline(always)]
    fn embed(bounds: Self) -> Self {
        bounds
    }

    #[inline(always)]
    fn project(self) -> Self {
        self
    }

    #[inline(always)]
    fn times_e4(self) -> Self {
        self.neg()
    }

    #[inline(always)]
    fn square(self) -> Self {
        Self::square(self)
    }

    #[inline(always)]
    fn join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self {
        Self::join(a, from_a, b, from_b)
    }

    #[inline(always)]
    fn sin_cos(self, _: &mut Path<V>) -> (Self, Self) {
        Self::sin_cos(self)
    }

    #[inline(always)]
    fn at_least(self, other: Self) -> Self {
        Self::at_least(self, other)
    }
}
