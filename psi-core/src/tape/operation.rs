//! An operation behind a pointer, which applies its rules to whole rows.

use super::rows::{Intervals, LaneSet, Row, lanes_of, vectors};
use crate::elementary::{Binary, Unary};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::{InstructionSet, Job, Lanes, Portable};
use crate::taylor::{Expansion, Growth, Series};
use core::any::Any;

/// An operation on some operands.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub(super) value: Intervals,
    /// The derivative in each argument. They mean something only in the [smooth](Self::smooth) lanes.
    pub(super) slopes: [Intervals; 2],
    pub(super) maybe_undefined: LaneSet,
    pub(super) undefined: LaneSet,
    pub(super) jump: LaneSet,
    /// No value lies in the step's [case](super::Sweeps::cases).
    pub(super) misses_case: LaneSet,
}

impl Image {
    pub(super) const BLANK: Self = Self {
        value: Intervals::ZERO,
        slopes: [Intervals::ZERO; 2],
        maybe_undefined: 0,
        undefined: 0,
        jump: 0,
        misses_case: 0,
    };

    /// The lanes in which the operation is defined and continuous on all of its operands.
    #[inline(always)]
    pub(super) fn smooth(&self) -> LaneSet {
        !(self.maybe_undefined | self.jump)
    }
}

/// The rules of [`Unary`] and [`Binary`]. An operation of one argument ignores the second operand.
pub(super) trait Operation: Any + Send + Sync {
    fn is_whole(&self) -> bool;

    /// Fills in `image`, and its slopes only if they are wanted.
    fn evaluate(&self, instructions: InstructionSet, operands: [&Intervals; 2], slopes: bool, image: &mut Image);

    /// Narrows the operands to where the value may be `wanted`, and gives the lanes in which nothing is left.
    /// Gives `None` if the operation has no reverse rule of its own.
    fn reverse(
        &self,
        instructions: InstructionSet,
        operands: &mut [Intervals; 2],
        wanted: &Intervals,
    ) -> Option<LaneSet>;

    /// The value and the slopes, on one box.
    fn on_one_box(&self, operands: [Bounds<Portable>; 2], path: &mut Path<Portable>) -> [Bounds<Portable>; 3];

    /// [`Unary::taylor`].
    fn series(&self, operands: [&Series<Portable>; 2], value: Bounds<Portable>) -> Series<Portable>;

    /// [`Unary::growth`].
    fn growth(&self) -> Growth<Portable>;

    /// Replaces `ends` by what [`Unary::deviation`] gives.
    fn deviation(
        &self,
        instructions: InstructionSet,
        x: &Intervals,
        value: &Intervals,
        rate: &Row,
        ends: &mut Intervals,
    );
}

impl dyn Operation {
    /// The operation along a segment. An operation of one argument must be given zero as its second.
    pub(super) fn expand(&self, [x, y]: [&Expansion<Portable>; 2], path: &mut Path<Portable>) -> Expansion<Portable> {
        let [value, in_x, in_y] = self.on_one_box([x.over.value(), y.over.value()], path);
        let mut by_rule = Expansion::<Portable>::rough(value);
        if path.smooth() {
            by_rule.over = self.series([&x.over, &y.over], value);
            // Where only the coefficients on the whole segment are wanted, its range stands in for the origin's value.
            if x.at.order.min(y.at.order) > 0 {
                let [at_origin, ..] = self.on_one_box([x.at.value(), y.at.value()], &mut Path::<Portable>::start());
                by_rule.at = self.series([&x.at, &y.at], at_origin);
            }
        }
        Expansion::<Portable>::of_operation(by_rule, [x, y], [in_x, in_y], path.smooth())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct OfOne<U>(pub(super) U);
#[derive(Clone, Copy, PartialEq)]
pub(super) struct OfTwo<B>(pub(super) B);

/// The rules of both arities, in one shape.
pub(super) trait Rules: Copy + PartialEq + Send + Sync + 'static {
    const ARITY: usize;
    const IS_WHOLE: bool = false;

    fn value<V: Lanes>(self, operands: [Bounds<V>; 2], path: &mut Path<V>) -> Bounds<V>;
    /// The value, and then the slopes if they are `wanted`.
    fn evaluate<V: Lanes>(self, operands: [Bounds<V>; 2], wanted: bool, path: &mut Path<V>) -> [Bounds<V>; 3];
    fn reverse<V: Lanes>(self, operands: [Bounds<V>; 2], wanted: Bounds<V>) -> Option<[Preimage<V>; 2]>;
    fn deviation<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>, rate: V, at_ends: Bounds<V>) -> Bounds<V>;
    fn taylor(self, operands: [&Series<Portable>; 2], value: Bounds<Portable>) -> Series<Portable>;
    fn growth(self) -> Growth<Portable>;
}

impl<U: Unary> Rules for OfOne<U> {
    const ARITY: usize = 1;
    const IS_WHOLE: bool = U::IS_WHOLE;

    #[inline(always)]
    fn value<V: Lanes>(self, [x, _]: [Bounds<V>; 2], path: &mut Path<V>) -> Bounds<V> {
        self.0.value(x, path)
    }

    #[inline(always)]
    fn evaluate<V: Lanes>(self, [x, _]: [Bounds<V>; 2], wanted: bool, path: &mut Path<V>) -> [Bounds<V>; 3] {
        if wanted {
            let (value, slope) = self.0.value_and_slope(x, path);
            [value, slope, slope]
        } else {
            [self.0.value(x, path); 3]
        }
    }

    #[inline(always)]
    fn reverse<V: Lanes>(self, [x, _]: [Bounds<V>; 2], wanted: Bounds<V>) -> Option<[Preimage<V>; 2]> {
        Some([self.0.reverse(x, wanted)?; 2])
    }

    #[inline(always)]
    fn deviation<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>, rate: V, at_ends: Bounds<V>) -> Bounds<V> {
        self.0.deviation(x, value, rate, at_ends)
    }

    fn taylor(self, [x, _]: [&Series<Portable>; 2], value: Bounds<Portable>) -> Series<Portable> {
        self.0.taylor(x, value)
    }

    fn growth(self) -> Growth<Portable> {
        self.0.growth()
    }
}

impl<B: Binary> Rules for OfTwo<B> {
    const ARITY: usize = 2;

    #[inline(always)]
    fn value<V: Lanes>(self, [x, y]: [Bounds<V>; 2], path: &mut Path<V>) -> Bounds<V> {
        self.0.value(x, y, path)
    }

    #[inline(always)]
    fn evaluate<V: Lanes>(self, [x, y]: [Bounds<V>; 2], wanted: bool, path: &mut Path<V>) -> [Bounds<V>; 3] {
        let value = self.0.value(x, y, path);
        let [in_x, in_y] = if wanted { self.0.slopes(x, y, value) } else { [value; 2] };
        [value, in_x, in_y]
    }

    #[inline(always)]
    fn reverse<V: Lanes>(self, [x, y]: [Bounds<V>; 2], wanted: Bounds<V>) -> Option<[Preimage<V>; 2]> {
        self.0.reverse(x, y, wanted)
    }

    #[inline(always)]
    fn deviation<V: Lanes>(self, _: Bounds<V>, _: Bounds<V>, _: V, _: Bounds<V>) -> Bounds<V> {
        Bounds::<V>::entire()
    }

    fn taylor(self, [x, y]: [&Series<Portable>; 2], value: Bounds<Portable>) -> Series<Portable> {
        self.0.taylor(x, y, value)
    }

    fn growth(self) -> Growth<Portable> {
        self.0.growth()
    }
}

impl<R: Rules> Operation for R {
    fn is_whole(&self) -> bool {
        R::IS_WHOLE
    }

    fn evaluate(&self, instructions: InstructionSet, operands: [&Intervals; 2], slopes: bool, image: &mut Image) {
        instructions.run(Evaluate(*self, operands, slopes, image));
    }

    fn reverse(
        &self,
        instructions: InstructionSet,
        operands: &mut [Intervals; 2],
        wanted: &Intervals,
    ) -> Option<LaneSet> {
        instructions.run(Reverse(*self, operands, wanted))
    }

    fn on_one_box(&self, operands: [Bounds<Portable>; 2], path: &mut Path<Portable>) -> [Bounds<Portable>; 3] {
        Rules::evaluate(*self, operands, true, path)
    }

    fn series(&self, operands: [&Series<Portable>; 2], value: Bounds<Portable>) -> Series<Portable> {
        self.taylor(operands, value)
    }

    fn growth(&self) -> Growth<Portable> {
        Rules::growth(*self)
    }

    fn deviation(
        &self,
        instructions: InstructionSet,
        x: &Intervals,
        value: &Intervals,
        rate: &Row,
        ends: &mut Intervals,
    ) {
        instructions.run(Deviation(*self, [x, value], rate, ends));
    }
}

struct Evaluate<'a, R>(R, [&'a Intervals; 2], bool, &'a mut Image);

impl<R: Rules> Job for Evaluate<'_, R> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(rules, [x, y], with_slopes, image) = self;
        (image.maybe_undefined, image.undefined, image.jump) = (0, 0, 0);
        for at in vectors::<V>() {
            let mut path = Path::<V>::start();
            let [value, in_x, in_y] = rules.evaluate([x.get(at), y.get(at)], with_slopes, &mut path);
            image.value.set(at, value);
            if with_slopes {
                image.slopes[0].set(at, in_x);
                image.slopes[1].set(at, in_y);
            }
            image.maybe_undefined |= lanes_of::<V>(path.maybe_undefined, at);
            image.undefined |= lanes_of::<V>(path.undefined, at);
            image.jump |= lanes_of::<V>(path.jump, at);
        }
    }
}

struct Reverse<'a, R>(R, &'a mut [Intervals; 2], &'a Intervals);

impl<R: Rules> Job for Reverse<'_, R> {
    type Output = Option<LaneSet>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<LaneSet> {
        let (Self(rules, [x, y], wanted), mut empty) = (self, 0);
        for at in vectors::<V>() {
            let [left, right] = rules.reverse::<V>([x.get(at), y.get(at)], wanted.get(at))?;
            empty |= lanes_of::<V>(left.is_empty() | right.is_empty(), at);
            x.set(at, left.bounds());
            y.set(at, right.bounds());
        }
        Some(empty)
    }
}

struct Deviation<'a, R>(R, [&'a Intervals; 2], &'a Row, &'a mut Intervals);

impl<R: Rules> Job for Deviation<'_, R> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(rules, [x, value], rate, ends) = self;
        for at in vectors::<V>() {
            ends.set(at, rules.deviation::<V>(x.get(at), value.get(at), rate.get(at), ends.get(at)));
        }
    }
}
