//! Any algebra, with values that know where they are NaN or undefined.
//!
//! In a plain algebra a step that leaves its domain tells the [`Path`] at once. That is right only if its value is
//! sure to be used. A body that may drop a value, or skip a NaN, runs on [`Tracked`] instead. There that fact is kept
//! with the value, and reaches the path when the value is tested, returned, or never used at all.
//!
//! A gradient stays valid wherever the path is smooth. A value that is a number on only a part of a box either may be
//! undefined, which everything computed from it inherits, or was chosen by an open condition, which is a jump.

use super::{Jet, Number};
use crate::elementary::{Binary, Unary};
use crate::enclosure::{Bounds, Kinds, Path, Region, Truth, literal, ring_operators};
use crate::simd::{Lane, Lanes};

/// A value of the algebra `A`, which encloses it at the points where it is a number.
#[derive(Clone, Copy)]
pub struct Tracked<A, V: Lane> {
    /// The enclosure.
    pub value: A,
    kinds: Kinds<V>,
}

/// The tracked number of const evaluation.
pub type ConstNumber<const D: usize> = Tracked<Jet<f64, D>, f64>;

/// The region of these lanes, for a join.
#[inline(always)]
const fn lanes<V: Lane>(some: V::Mask) -> Region<V> {
    Region { some, every: some }
}

/// The rules, once for any [`Number`] and once as `const fn`s, which cannot call a trait.
macro_rules! rules {
    (#[$inline:meta] [$($constness:tt)?] [$($generics:tt)*] $A:ty, $V:ty) => {
        #[allow(missing_docs, clippy::should_implement_trait)]
        impl<$($generics)*> Tracked<$A, $V> {
            /// The unknowns of a function, which are numbers.
            #[$inline]
            pub $($constness)? fn arguments<const N: usize>(values: [$A; N]) -> [Self; N] {
                let (mut all, mut i) = ([Self::constant(0.0, 0.0); N], 0);
                while i < N {
                    all[i].value = values[i];
                    i += 1;
                }
                all
            }

            /// The outputs of a function, which is defined only where all of them are numbers.
            #[$inline]
            pub $($constness)? fn results<const P: usize>(outputs: [Self; P], path: &mut Path<$V>) -> [$A; P] {
                let (mut all, mut j) = ([<$A>::constant(0.0, 0.0); P], 0);
                while j < P {
                    path.require(outputs[j].kinds.is_number());
                    all[j] = outputs[j].value;
                    j += 1;
                }
                all
            }

            #[$inline]
            pub $($constness)? fn constant(lo: f64, hi: f64) -> Self {
                Self { value: <$A>::constant(lo, hi), kinds: Kinds::<$V>::splat(true, false, false) }
            }

            #[$inline]
            $($constness)? fn float(x: f64, (lo, hi): (f64, f64)) -> Self {
                Self { value: <$A>::constant(lo, hi), kinds: Kinds::<$V>::splat(!x.is_nan(), x.is_nan(), false) }
            }

            #[$inline]
            pub $($constness)? fn exact(x: f64, _: &mut Path<$V>) -> Self {
                Self::float(x, literal::exact(x))
            }

            #[$inline]
            pub $($constness)? fn named(x: f64, _: &mut Path<$V>) -> Self {
                Self::float(x, literal::named(x))
            }

            #[$inline]
            pub $($constness)? fn undefined() -> Self {
                Self { value: <$A>::constant(0.0, 0.0), kinds: Kinds::<$V>::splat(false, false, true) }
            }

            #[$inline]
            pub $($constness)? fn anything() -> Self {
                let value = <$A>::constant(f64::NEG_INFINITY, f64::INFINITY);
                Self { value, kinds: Kinds::<$V>::splat(true, true, true) }
            }

            #[$inline]
            pub $($constness)? fn require_defined(self, path: &mut Path<$V>) {
                path.require(self.kinds.is_defined());
            }

            #[$inline]
            pub $($constness)? fn is_defined(self) -> Truth<$V> {
                self.kinds.is_defined()
            }

            #[$inline]
            pub $($constness)? fn nan_to_zero(self) -> Self {
                self.replace_nan(0.0, 0.0)
            }

            /// The value, with a number in `lo..=hi` in place of NaN.
            #[$inline]
            $($constness)? fn replace_nan(self, lo: f64, hi: f64) -> Self {
                if !self.kinds.any_nan() {
                    return self;
                }
                let value = <$A>::join(<$A>::constant(lo, hi), lanes(self.kinds.nan), self.value, lanes(self.kinds.number));
                Self { value, kinds: self.kinds.nan_replaced() }
            }

            #[$inline]
            pub $($constness)? fn times_e4(self) -> Self {
                Self { value: self.value.times_e4(), kinds: self.kinds }
            }

            #[$inline]
            pub $($constness)? fn square(self) -> Self {
                Self { value: self.value.square(), kinds: self.kinds }
            }

            #[$inline]
            pub $($constness)? fn add(self, other: Self) -> Self {
                Self { value: self.value.add(other.value), kinds: self.kinds.combine(other.kinds) }
            }

            #[$inline]
            pub $($constness)? fn mul(self, other: Self) -> Self {
                Self { value: self.value.mul(other.value), kinds: self.kinds.combine(other.kinds) }
            }

            /// A side that is nowhere a number adds nothing to the enclosure.
            #[$inline]
            pub $($constness)? fn join(a: Self, from_a: Region<$V>, b: Self, from_b: Region<$V>) -> Self {
                let (in_a, in_b) = (from_a.some & a.kinds.number, from_b.some & b.kinds.number);
                let value = <$A>::join(a.value, lanes(in_a), b.value, lanes(in_b));
                Self { value, kinds: Kinds::<$V>::join(a.kinds, from_a, b.kinds, from_b) }
            }

            /// A comparison with NaN fails whatever `self` is, so a limit that may be NaN limits nothing.
            #[$inline]
            pub $($constness)? fn at_least(self, other: Self) -> Self {
                let limit = other.replace_nan(f64::NEG_INFINITY, f64::INFINITY);
                Self { value: self.value.at_least(limit.value), kinds: self.kinds }
            }

            #[$inline]
            pub $($constness)? fn at_most(self, other: Self) -> Self {
                let limit = other.replace_nan(f64::NEG_INFINITY, f64::INFINITY);
                Self { value: self.value.at_most(limit.value), kinds: self.kinds }
            }

            #[$inline]
            pub $($constness)? fn lt(self, other: Self) -> Truth<$V> {
                self.kinds.combine(other.kinds).compared(self.value.lt(other.value))
            }

            #[$inline]
            pub $($constness)? fn le(self, other: Self) -> Truth<$V> {
                self.kinds.combine(other.kinds).compared(self.value.le(other.value))
            }

            #[$inline]
            pub $($constness)? fn eq(self, other: Self) -> Truth<$V> {
                self.kinds.combine(other.kinds).compared(self.value.eq(other.value))
            }

            #[$inline]
            pub $($constness)? fn min(self, other: Self, path: &mut Path<$V>) -> Self {
                self.skipping_nan(other, self.value.min(other.value, path))
            }

            #[$inline]
            pub $($constness)? fn max(self, other: Self, path: &mut Path<$V>) -> Self {
                self.skipping_nan(other, self.value.max(other.value, path))
            }

            /// `of_numbers` where both operands are numbers, and each operand where the other is NaN.
            #[$inline]
            $($constness)? fn skipping_nan(self, other: Self, of_numbers: $A) -> Self {
                let (a, b, mut value) = (self.kinds, other.kinds, of_numbers);
                if a.any_nan() || b.any_nan() {
                    let (both, first, second) = (a.number & b.number, a.number & b.nan, b.number & a.nan);
                    value = <$A>::join(value, lanes(both), self.value, lanes(first));
                    value = <$A>::join(value, lanes(both | first), other.value, lanes(second));
                }
                Self { value, kinds: a.combine_skipping_nan(b) }
            }

            /// Rust's `clamp` panics unless `min <= max`, and keeps a NaN.
            #[$inline]
            pub $($constness)? fn clamp(self, min: Self, max: Self, path: &mut Path<$V>) -> Self {
                min.require_defined(path);
                max.require_defined(path);
                path.require(min.le(max));
                Self { value: self.value.max(min.value, path).min(max.value, path), kinds: self.kinds }
            }

            /// Rust takes the sign of a NaN too, and does not say which that is.
            #[$inline]
            pub $($constness)? fn copysign(self, other: Self, path: &mut Path<$V>) -> Self {
                let sign = other.replace_nan(-1.0, 1.0);
                let operands = self.kinds.combine(sign.kinds);
                let mut step = operands.before_step(path);
                Self { value: self.value.copysign(sign.value, &mut step), kinds: operands.after_step(&step, path) }
            }

            /// The power 0 of NaN is 1.
            #[$inline]
            pub $($constness)? fn powi(self, n: i32, path: &mut Path<$V>) -> Self {
                let base = if n == 0 { self.replace_nan(1.0, 1.0) } else { self };
                let mut step = base.kinds.before_step(path);
                Self { value: base.value.powi(n, &mut step), kinds: base.kinds.after_step(&step, path) }
            }

            /// The power 0 of NaN is 1, and so is the power NaN of 1.
            #[$inline]
            pub $($constness)? fn powf(self, other: Self, path: &mut Path<$V>) -> Self {
                let (a, b, operands) = (self.kinds, other.kinds, self.kinds.combine(other.kinds));
                let mut step = operands.before_step(path);
                let power = Self { value: self.value.powf(other.value, &mut step), kinds: operands.after_step(&step, path) };
                if !operands.any_nan() {
                    return power;
                }
                let (is_zero, is_one) = (other.eq(Self::constant(0.0, 0.0)), self.eq(Self::constant(1.0, 1.0)));
                let one = (a.nan & is_zero.may_hold) | (b.nan & is_one.may_hold);
                let nan = (a.nan & is_zero.may_fail) | (b.nan & is_one.may_fail);
                path.may_jump(one & nan);
                let value = <$A>::join(<$A>::constant(1.0, 1.0), lanes(one), power.value, lanes(power.kinds.number));
                Self { value, kinds: Kinds { number: power.kinds.number | one, nan, ..power.kinds } }
            }
        }
    };
}

rules!(#[inline(always)] [] [V: Lanes, A: Number<Lanes = V>] A, V);
rules!(#[inline] [const] [const D: usize] Jet<f64, D>, f64);

ring_operators!([V: Lanes, A: Number<Lanes = V>] Tracked<A, V>);

/// Implements methods of [`Number`] by the rules of the same names.
macro_rules! by_rules {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $name($($argument: $type),*) $(-> $result)? {
            Self::$name($($argument),*)
        }
    )*};
}

impl<V: Lanes, A: Number<Lanes = V>> Number for Tracked<A, V> {
    type Lanes = V;

    by_rules! {
        constant(lo: f64, hi: f64) -> Self;
        exact(x: f64, path: &mut Path<V>) -> Self;
        named(x: f64, path: &mut Path<V>) -> Self;
        undefined() -> Self;
        anything() -> Self;
        require_defined(self: Self, path: &mut Path<V>);
        is_defined(self: Self) -> Truth<V>;
        nan_to_zero(self: Self) -> Self;
        times_e4(self: Self) -> Self;
        square(self: Self) -> Self;
        join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self;
        at_least(self: Self, other: Self) -> Self;
        at_most(self: Self, other: Self) -> Self;
        lt(self: Self, other: Self) -> Truth<V>;
        le(self: Self, other: Self) -> Truth<V>;
        eq(self: Self, other: Self) -> Truth<V>;
        min(self: Self, other: Self, path: &mut Path<V>) -> Self;
        max(self: Self, other: Self, path: &mut Path<V>) -> Self;
        copysign(self: Self, other: Self, path: &mut Path<V>) -> Self;
        clamp(self: Self, min: Self, max: Self, path: &mut Path<V>) -> Self;
        powi(self: Self, n: i32, path: &mut Path<V>) -> Self;
        powf(self: Self, other: Self, path: &mut Path<V>) -> Self;
    }

    #[inline(always)]
    fn embed(bounds: Bounds<V>) -> Self {
        Self { value: A::embed(bounds), kinds: Kinds::<V>::splat(true, false, false) }
    }

    #[inline(always)]
    fn literal(lo: f64, hi: f64, digits: u64) -> Self {
        Self { value: A::literal(lo, hi, digits), kinds: Kinds::<V>::splat(true, false, false) }
    }

    #[inline(always)]
    fn project(self) -> Bounds<V> {
        self.value.project()
    }

    #[inline(always)]
    fn unary(self, function: impl Unary, path: &mut Path<V>) -> Self {
        let mut step = self.kinds.before_step(path);
        Self { value: self.value.unary(function, &mut step), kinds: self.kinds.after_step(&step, path) }
    }

    #[inline(always)]
    fn binary(self, function: impl Binary, other: Self, path: &mut Path<V>) -> Self {
        let operands = self.kinds.combine(other.kinds);
        let mut step = operands.before_step(path);
        Self { value: self.value.binary(function, other.value, &mut step), kinds: operands.after_step(&step, path) }
    }

    #[inline(always)]
    fn sin_cos(self, path: &mut Path<V>) -> (Self, Self) {
        let (sin, cos) = self.value.sin_cos(path);
        (Self { value: sin, ..self }, Self { value: cos, ..self })
    }
}

/// Const evaluation cannot call [`Number::unary`] or [`Number::binary`]. So the macro runs an operation on the values,
/// on the path that `before_step` gives, and hands the result to `after_step`.
#[allow(clippy::should_implement_trait)]
impl<const D: usize> ConstNumber<D> {
    /// `self`, with the kinds that the two operands of a binary operation have together.
    pub const fn with_operand(self, other: Self) -> Self {
        Self { value: self.value, kinds: self.kinds.combine(other.kinds) }
    }

    /// The path for a step on `self`.
    pub const fn before_step(&self, path: &Path<f64>) -> Path<f64> {
        self.kinds.before_step(path)
    }

    /// The result of that step, whose enclosure is `value`.
    pub const fn after_step(&self, value: Jet<f64, D>, step: &Path<f64>, path: &mut Path<f64>) -> Self {
        Self { value, kinds: self.kinds.after_step(step, path) }
    }

    /// Like a product with the reciprocal, it is undefined where `other` is zero even if `self` is NaN.
    pub const fn div(self, other: Self, path: &mut Path<f64>) -> Self {
        let mut step = other.kinds.before_step(path);
        let value = self.value.div(other.value, &mut step);
        Self { value, kinds: self.kinds.combine(other.kinds.after_step(&step, path)) }
    }
}
