//! An operation on nodes that may vanish or grow, by the [`Growth`] that it states.

use super::scaled::{Part, bounds, is_bounded};
use super::{Approach, Range, Scale, Scaled};
use crate::elementary::op::Ln;
use crate::enclosure::Path;
use crate::interval::Interval;
use crate::simd::Portable;
use crate::tape::operation::{OfOne, Operation};
use crate::taylor::Growth;

/// At least (ln ℓ)/ℓ, whose greatest value is 1/e.
const LOG_OF_LOG: f64 = 0.37;

fn zero() -> Range {
    Range::splat(0.0, 0.0)
}

impl Approach {
    /// An operation of one argument must be given zero as its second. `path` must be fresh.
    pub(super) fn step(self, operation: &dyn Operation, [x, y]: [&Scaled; 2], path: &mut Path<Portable>) -> Scaled {
        let [first, second] = [x, y].map(|operand| operand.flattened().unwrap_or_else(|| Part::rough(operand.range)));
        let usual = operation.expand([&first, &second], path);
        let range = usual.over.value();
        if path.undefined || usual.over.order > 1 && usual.over.order >= first.over.order.min(second.over.order) {
            return self.scaled(Scale::ONE, usual, range);
        }
        // A scale is positive, and these rules change no domain. So the path of the parts serves for the whole.
        let mut of_parts = Path::<Portable>::start();
        let by_growth = match operation.growth() {
            Growth::Power(p) => {
                let (scale, [x, y]) = self.aligned(&x.factored(), &y.factored());
                (!scale.is_one()).then(|| {
                    self.scaled(
                        scale.raised_to(Interval::from_bounds(p)),
                        operation.expand([&x, &y], &mut of_parts),
                        range,
                    )
                })
            }
            Growth::PowerOfSecond => Some(x.factored()).filter(|x| !x.scale.is_one()).map(|x| {
                self.scaled(x.scale.raised_to(y.range()), operation.expand([&x.part, &second], &mut of_parts), range)
            }),
            Growth::Logarithm { shift, factor } if shift == 0.0 || !is_bounded(range) => {
                let x = self.add(x, &Scaled::fixed(Range::splat(shift, shift))).factored();
                (!x.scale.is_one()).then(|| self.logarithm(&x, &mut of_parts).times(factor))
            }
            Growth::Exponential { rate, weights: [rising, falling, offset] } if !is_bounded(x.range) => {
                let term = |rate: Range, weight: f64| match weight {
                    0.0 => Scaled::fixed(zero()),
                    _ => self.exponential(&x.times(rate)).times(Range::splat(weight, weight)),
                };
                let sum = self.add(&term(rate, rising), &term(rate.neg(), falling));
                Some(self.add(&sum, &Scaled::fixed(Range::splat(offset, offset))))
            }
            Growth::GaussianTail if x.range().lo() >= 0.0 && !is_bounded(x.range) => {
                let most = self.exponential(&self.square(x).times(Range::one().neg()));
                Some(self.hull(&most, &Scaled::fixed(zero())))
            }
            _ => None,
        };
        if let Some(node) = by_growth {
            *path = of_parts;
            return self.scaled(node.scale, node.part, node.range.meet(range));
        }
        let vanishing =
            (path.smooth() && y.range.is_zero() && usual.over.order == 0).then(|| self.vanishing(operation, x, range));
        vanishing.flatten().unwrap_or_else(|| self.scaled(Scale::ONE, usual, range))
    }

    /// If f(0) = 0 and x tends to zero, f(x) is x times some slope of f. It must be continuous on the range of x.
    fn vanishing(self, operation: &dyn Operation, x: &Scaled, range: Range) -> Option<Scaled> {
        let on = |x: Range| operation.on_one_box([x, zero()], &mut Path::<Portable>::start());
        let applies = !x.scale.is_one() && x.range.holds_zero() && is_bounded(x.range) && on(zero())[0].is_zero();
        applies.then(|| self.scaled(x.scale, Part::rough(x.part.over.value().mul(on(x.range)[1])), range))
    }

    /// The logarithm of the part, plus power·ln t + log·ln ℓ - decay·(1/t - 1), where ln t = Λ - Λ·ℓ.
    fn logarithm(self, x: &Scaled, path: &mut Path<Portable>) -> Scaled {
        let (Scale { power, log, decay }, ln) = (x.scale, &OfOne(Ln) as &dyn Operation);
        let of_part = ln.expand([&x.part, &Part::constant(zero())], path).over.value();
        let term = |scale: Scale, factor: Interval| self.scaled(scale, Part::rough(bounds(factor)), Range::entire());
        let level = term(Scale::ONE, Interval::from_bounds(of_part) + power * self.stretch + decay);
        let slow = term(Scale::LOG, log * Interval::trusted(0.0, LOG_OF_LOG) - power * self.stretch);
        self.add(&self.add(&level, &slow), &term(Scale::of_power(-1.0), -decay))
    }

    /// eˣ, for an x that is unbounded. If x = r/t, that is eʳ·exp(r·(1/t - 1)); and if x = r·ℓ, it is eʳ·t^(-r/Λ).
    fn exponential(self, x: &Scaled) -> Scaled {
        let x = &x.factored();
        let mut rate = Interval::from_bounds(self.per(x, &Scale::of_power(-1.0)));
        let mut scale = Scale { decay: -rate, ..Scale::ONE };
        if rate.contains(0.0) {
            rate = Interval::from_bounds(self.per(x, &Scale::LOG));
            scale = Scale { power: -rate / self.stretch, ..Scale::ONE };
        }
        self.scaled(scale, Part::rough(bounds(rate.exp())), bounds(x.range().exp()))
    }
}
