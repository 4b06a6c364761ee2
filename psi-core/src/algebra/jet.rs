//! Interval gradients, by forward differentiation.

use super::number::Number;
use super::packed::PACKED;
use crate::elementary::{Binary, Unary, op};
use crate::enclosure::{Bounds, Path, Region, Truth, literal, ring_operators};
use crate::simd::{Lane, Lanes};
use crate::taylor::Expansion;
use psi_macros::kernel;

/// The bit that stands for an unknown in a set of unknowns. Those from the 64th on share one.
pub(crate) const fn bit(unknown: usize) -> u64 {
    1 << if unknown < 63 { unknown } else { 63 }
}

/// A value and its `N` partial derivatives, enclosed over a box.
///
/// The derivatives hold only in the lanes that the [`Path`] calls smooth. The operations are inlined, so
/// that `uses` and the flags are worked out by the compiler.
#[derive(Clone, Copy)]
pub struct Jet<V: Lane, const N: usize> {
    /// The enclosure of the value.
    pub value: Bounds<V>,
    pub(crate) slopes: [Bounds<V>; N],
    /// The unknowns that the value may depend on. The other slopes are zero, and cost nothing.
    pub uses: u64,
    /// The slopes in `uses` are known to be exactly 1, so a product with them costs nothing.
    unit: bool,
    /// Some unknown reaches the value by two routes, so the value may be wider than the range.
    pub(crate) repeats_unknown: bool,
}

#[kernel]
impl<V: Lanes, const N: usize> Jet<V, N> {
    /// A value that depends on no unknown.
    pub(crate) fn flat(value: Bounds<V>) -> Self {
        Self { value, slopes: [Bounds::<V>::splat(0.0, 0.0); N], uses: 0, unit: true, repeats_unknown: false }
    }

    /// The unknowns themselves, on a box.
    pub(crate) fn unknowns(sides: &[Bounds<V>; N]) -> [Self; N] {
        let mut jets = [Self::flat(Bounds::<V>::entire()); N];
        let mut i = 0;
        while i < N {
            (jets[i].value, jets[i].slopes[i]) = (sides[i], Bounds::<V>::splat(1.0, 1.0));
            (jets[i].uses, jets[i].unit) = (bit(i), i < 63);
            i += 1;
        }
        jets
    }

    /// The product with e4 = [-1, -1].
    #[outline_slow]
    pub fn times_e4(self) -> Self {
        let mut negated = Self { value: self.value.neg(), unit: self.uses == 0, ..self };
        let mut i = 0;
        while i < N && self.uses != 0 {
            negated.slopes[i] = self.slopes[i].neg();
            i += 1;
        }
        negated
    }

    /// The sum.
    #[outline_slow]
    #[allow(clippy::should_implement_trait)]
    pub fn add(self, other: Self) -> Self {
        if const { N == PACKED } && (self.is_packed() || other.is_packed()) {
            return Self::packed(self.unpacked().add(&other.unpacked()));
        }
        let unit = self.unit & other.unit & (self.uses & other.uses == 0);
        let mut sum = Self { value: self.value.add(other.value), uses: self.uses | other.uses, unit, ..self };
        sum.repeats_unknown |= other.repeats_unknown | (self.uses & other.uses != 0);
        let mut i = 0;
        while i < N && other.uses != 0 {
            if other.uses & bit(i) != 0 {
                let shared = self.uses & bit(i) != 0;
                sum.slopes[i] = if shared { self.slopes[i].add(other.slopes[i]) } else { other.slopes[i] };
            }
            i += 1;
        }
        sum
    }

    /// The product.
    #[outline_slow]
    #[allow(clippy::should_implement_trait)]
    pub fn mul(self, other: Self) -> Self {
        if const { N == PACKED } && (self.is_packed() || other.is_packed()) {
            return Self::packed(self.unpacked().mul(&other.unpacked()));
        }
        self.chain_both(&other, self.value.mul(other.value), [other.value, self.value])
    }

    /// The product with itself.
    #[outline_slow]
    pub fn square(self) -> Self {
        if const { N == PACKED } && self.is_packed() {
            return Self::packed(self.unpacked().square());
        }
        let value = self.value.square();
        if self.uses == 0 { Self::flat(value) } else { self.chain(value, self.value.add(self.value)) }
    }

    /// `a` as reached through `from_a`, or `b` as reached through `from_b`.
    #[outline_slow]
    pub fn join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self {
        if const { N == PACKED } && (a.is_packed() || b.is_packed()) {
            return match (V::any(from_a.some), V::any(from_b.some)) {
                (true, true) => Self::packed(Expansion::<V>::rough(a.value.hull(b.value))),
                (true, false) => a,
                (false, _) => b,
            };
        }
        let mut joined = Self::flat(Bounds::<V>::join(a.value, from_a, b.value, from_b));
        (joined.uses, joined.unit, joined.repeats_unknown) =
            (a.uses | b.uses, false, a.repeats_unknown | b.repeats_unknown);
        let mut i = 0;
        while i < N && joined.uses != 0 {
            // Where both are reached the path has noted a jump, so any slope will do.
            joined.slopes[i] = Bounds::<V>::select(from_a.some, a.slopes[i], b.slopes[i]);
            i += 1;
        }
        joined
    }

    /// `self`, in an arm that is reached only where it is at least `other`.
    pub fn at_least(self, other: Self) -> Self {
        Self { value: self.value.at_least(other.value), ..self }
    }

    /// The sine and the cosine, in one pass.
    #[outline_slow]
    pub fn sin_cos(self, _: &mut Path<V>) -> (Self, Self) {
        if const { N == PACKED } && self.is_packed() {
            return self.packed_sin_cos();
        }
        let (sin, cos) = self.value.sin_cos();
        (self.chain(sin, cos), self.chain(cos, sin.neg()))
    }

    /// The chain rule, for a function of `self` with this value and derivative.
    pub(crate) fn chain(&self, value: Bounds<V>, slope: Bounds<V>) -> Self {
        let mut result = Self { value, unit: self.uses == 0, ..*self };
        let mut i = 0;
        while i < N && self.uses != 0 {
            if self.uses & bit(i) != 0 {
                result.slopes[i] = if self.unit { slope } else { self.slopes[i].mul(slope) };
            }
            i += 1;
        }
        result
    }

    /// The chain rule, for a function of `self` and `other` with this value and these derivatives.
    pub(crate) fn chain_both(&self, other: &Self, value: Bounds<V>, slopes: [Bounds<V>; 2]) -> Self {
        let mut result = self.chain(value, slopes[0]);
        result.uses |= other.uses;
        result.repeats_unknown |= other.repeats_unknown | (self.uses & other.uses != 0);
        let mut i = 0;
        while i < N && other.uses != 0 {
            if other.uses & bit(i) != 0 {
                let term = if other.unit { slopes[1] } else { other.slopes[i].mul(slopes[1]) };
                result.slopes[i] = if self.uses & bit(i) != 0 { result.slopes[i].add(term) } else { term };
            }
            i += 1;
        }
        result.unit = result.uses == 0;
        result
    }
}

ring_operators!([V: Lanes, const N: usize] Jet<V, N>);

impl<V: Lanes, const N: usize> Number for Jet<V, N> {
    type Lanes = V;

    #[inline(always)]
    fn embed(bounds: Bounds<V>) -> Self {
        Self::flat(bounds)
    }

    #[inline(always)]
    fn project(self) -> Bounds<V> {
        self.value
    }

    #[inline(always)]
    fn times_e4(self) -> Self {
        Self::times_e4(self)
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
    fn at_least(self, other: Self) -> Self {
        Self::at_least(self, other)
    }

    #[inline(always)]
    fn sin_cos(self, path: &mut Path<V>) -> (Self, Self) {
        Self::sin_cos(self, path)
    }

    #[inline(always)]
    fn unary(self, function: impl Unary, path: &mut Path<V>) -> Self {
        V::outline_slow(
            #[inline(always)]
            || {
                if self.uses == 0 {
                    return Self::flat(function.value(self.value, path));
                }
                let (value, slope) = function.value_and_slope(self.value, path);
                self.chain(value, slope)
            },
        )
    }

    #[inline(always)]
    fn binary(self, function: impl Binary, other: Self, path: &mut Path<V>) -> Self {
        V::outline_slow(
            #[inline(always)]
            || {
                let value = function.value(self.value, other.value, path);
                if self.uses | other.uses == 0 {
                    return Self::flat(value);
                }
                self.chain_both(&other, value, function.slopes(self.value, other.value, value))
            },
        )
    }
}

/// The methods of [`Number`] that apply a binary operation, for const evaluation.
macro_rules! const_methods {
    ($($name:ident = $Marker:ident),*) => {$(
        pub const fn $name(self, other: Self, path: &mut Path<f64>) -> Self {
            op::$Marker::const_apply(self, other, path)
        }
    )*};
}

/// The methods of [`Number`], for const evaluation, and a true quotient.
///
/// For any other operation, the macro calls the marker's `const_apply`.
#[allow(missing_docs, clippy::should_implement_trait)]
impl<const N: usize> Jet<f64, N> {
    const_methods!(min = Min, max = Max, copysign = Copysign, powf = Powf);

    pub const fn constant(lo: f64, hi: f64) -> Self {
        Self::flat(Bounds { neg_lo: -lo, hi })
    }

    pub const fn anything() -> Self {
        Self::constant(f64::NEG_INFINITY, f64::INFINITY)
    }

    pub const fn exact(x: f64, path: &mut Path<f64>) -> Self {
        path.require(Truth::<f64>::known(!x.is_nan()));
        let (lo, hi) = literal::exact(x);
        Self::constant(lo, hi)
    }

    pub const fn named(x: f64, path: &mut Path<f64>) -> Self {
        path.require(Truth::<f64>::known(!x.is_nan()));
        let (lo, hi) = literal::named(x);
        Self::constant(lo, hi)
    }

    pub const fn div(self, other: Self, path: &mut Path<f64>) -> Self {
        if const { N == PACKED } && (self.is_packed() || other.is_packed()) {
            return self.mul(op::Recip::const_apply(other, path));
        }
        let value = self.value.div(other.value, path);
        // (a/b)' = (a' - (a/b)·b') / b
        let mut result = self.chain_quotient(&other, value);
        let mut i = 0;
        while i < N && result.uses != 0 {
            if result.uses & bit(i) != 0 {
                result.slopes[i] = result.slopes[i].quotient(other.value);
            }
            i += 1;
        }
        result
    }

    /// `value`, with the slopes a' - value·b'.
    const fn chain_quotient(self, other: &Self, value: Bounds<f64>) -> Self {
        let numerator = if other.uses == 0 { self } else { self.add(other.chain(value, value.neg())) };
        Self { value, unit: false, ..numerator }
    }

    pub const fn powi(self, n: i32, path: &mut Path<f64>) -> Self {
        if const { N == PACKED } && self.is_packed() {
            return self.packed_powi(n, path);
        }
        let value = self.value.powi(n, path);
        if self.uses == 0 { Self { value, ..self } } else { self.chain(value, self.value.powi_slope(n, value)) }
    }

    pub const fn require_defined(self, _: &mut Path<f64>) {}

    pub const fn clamp(self, min: Self, max: Self, path: &mut Path<f64>) -> Self {
        path.require(min.le(max));
        self.max(min, path).min(max, path)
    }

    pub const fn at_most(self, other: Self) -> Self {
        Self { value: self.value.at_most(other.value), ..self }
    }

    pub const fn lt(self, other: Self) -> Truth<f64> {
        self.value.lt(other.value)
    }

    pub const fn le(self, other: Self) -> Truth<f64> {
        self.value.le(other.value)
    }

    pub const fn eq(self, other: Self) -> Truth<f64> {
        self.value.eq(other.value)
    }
}
