//! The linear programme of the relaxation: the least value of one unknown's η, given the rows.
//!
//! Near an optimum the bound must be as good as the relaxation allows, or the boxes there multiply. The least squares
//! of the parent module cannot tell that a slack has run out, and this can. It is a primal-dual interior-point method,
//! which suits lanes: all take the same steps, each a weighted least-squares problem with the pattern of G.
//!
//! With the slacks as columns too, it minimises g·η subject to M·η + c = 0 and -1 < η < 1. The prices y of the rows,
//! and l and u of the two bounds, meet g + Mᵀy = l - u, with l(1 + η) = u(1 - η) = μ for a μ that falls to zero.
//! Only y is used for the bound, and any y gives a true one. So nothing here is rounded outward.

use super::{Block, Relaxation};
use crate::simd::{Job, Lanes};
use crate::tape::{Row, vectors};

/// Many more would bring an η within rounding of its bound, and the method would break down.
const ITERATIONS: usize = 9;
/// A step goes at most this share of the way to a bound.
const DAMPING: f64 = 0.95;

/// The state of one η.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) position: Row,
    /// l and u.
    prices: [Row; 2],
    /// 1/(1 + η) and 1/(1 - η).
    nearness: [Row; 2],
    /// First the step that it would take if y stayed, and then the one that it takes.
    step: Row,
}

const ONES: Row = Row::filled(1.0);
const START: Variable = Variable { position: Row::ZERO, prices: [ONES; 2], nearness: [ONES; 2], step: Row::ZERO };

/// Leaves y in the `combination`, for the column and the sign of g that are given.
pub(super) struct Programme<'a, 'b>(
    pub(super) &'a mut Relaxation<'b>,
    pub(super) &'a Block,
    pub(super) usize,
    pub(super) f64,
);

impl Job for Programme<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(relaxation, block, objective, sign) = self;
        let Relaxation { entries, constants, slacks, gram, weights, combination, variables, change, .. } = relaxation;
        let (rows, columns, one) = (block.rows.len(), block.columns.len(), V::splat(1.0));
        variables.clear();
        variables.resize(columns + rows, START);
        combination[..rows].fill(Row::ZERO);
        // The entries of variable k: those of a column, or the slack of a row.
        let column = |k: usize| match block.columns.get(k) {
            Some(column) => (&block.entries[column.entries.clone()], &entries[column.entries.clone()]),
            None => (&block.slack_entries[k - columns..][..1], &slacks[k - columns..][..1]),
        };
        let mut target = Row::filled(0.3);
        for _ in 0..ITERATIONS {
            // With D the weights and s the steps, the change of y solves M·D·Mᵀ·dy = c + M(η + s).
            change[..rows].copy_from_slice(&constants[..rows]);
            for (k, variable) in variables.iter_mut().enumerate() {
                let ((places, numbers), mut reached) = (column(k), Row::ZERO);
                let mut cost = Row::filled(if k == objective { sign } else { 0.0 });
                for (&(i, _), number) in places.iter().zip(numbers) {
                    cost.add_product::<V>(&combination[i], number);
                }
                for at in vectors::<V>() {
                    let position = variable.position.get::<V>(at);
                    let (low, high) = (one / (one + position), one / (one - position));
                    let weight = one / (variable.prices[0].get::<V>(at) * low + variable.prices[1].get::<V>(at) * high);
                    let step = weight * (target.get::<V>(at) * (low - high) - cost.get(at));
                    variable.nearness[0].set(at, low);
                    variable.nearness[1].set(at, high);
                    weights[k].set(at, weight);
                    variable.step.set(at, step);
                    reached.set(at, position + step);
                }
                for (&(i, _), number) in places.iter().zip(numbers) {
                    change[i].add_product::<V>(number, &reached);
                }
            }
            gram.factor::<V>(block, entries, slacks, weights);
            gram.solve::<V>(block, entries, change, 0);

            // The greatest share of its room that a whole step would use up, for any η and for any price.
            let mut used = [Row::filled(DAMPING); 2];
            for (k, variable) in variables.iter_mut().enumerate() {
                let ((places, numbers), mut pull) = (column(k), Row::ZERO);
                for (&(i, _), number) in places.iter().zip(numbers) {
                    pull.add_product::<V>(&change[i], number);
                }
                for at in vectors::<V>() {
                    let step = variable.step.get::<V>(at) - weights[k].get::<V>(at) * pull.get(at);
                    variable.step.set(at, step);
                    let ([low, high], [of_low, of_high]) =
                        (variable.nearness_at::<V>(at), variable.price_steps::<V>(at, &target));
                    used[0].set(at, V::max(V::max(-step * low, step * high), used[0].get(at)));
                    let falls = V::max(-of_low / variable.prices[0].get(at), -of_high / variable.prices[1].get(at));
                    used[1].set(at, V::max(falls, used[1].get(at)));
                }
            }
            let mut gap = Row::ZERO;
            for at in vectors::<V>() {
                used[0].set(at, V::splat(DAMPING) / used[0].get(at));
                used[1].set(at, V::splat(DAMPING) / used[1].get(at));
            }
            let [primal, dual] = &used;
            for variable in variables.iter_mut() {
                for at in vectors::<V>() {
                    let [of_low, of_high] = variable.price_steps::<V>(at, &target);
                    let low = V::mul_add(dual.get(at), of_low, variable.prices[0].get(at));
                    let high = V::mul_add(dual.get(at), of_high, variable.prices[1].get(at));
                    let position = V::mul_add(primal.get(at), variable.step.get(at), variable.position.get(at));
                    variable.prices[0].set(at, low);
                    variable.prices[1].set(at, high);
                    variable.position.set(at, position);
                    gap.set(at, gap.get::<V>(at) + low * (one + position) + high * (one - position));
                }
            }
            for (price, change) in combination[..rows].iter_mut().zip(change.iter()) {
                price.add_product::<V>(dual, change);
            }
            // After a short step, μ falls less, which leads back to the middle of the region.
            for at in vectors::<V>() {
                let short = one - V::min(primal.get(at), dual.get(at));
                let share = V::mul_add(short * short, V::splat(0.4), V::splat(0.05));
                target.set(at, share * gap.get(at) * V::splat(0.5 / variables.len() as f64));
            }
        }
    }
}

impl Variable {
    #[inline(always)]
    fn nearness_at<V: Lanes>(&self, at: usize) -> [V; 2] {
        [self.nearness[0].get(at), self.nearness[1].get(at)]
    }

    /// The changes of l and u that go with the step of η.
    #[inline(always)]
    fn price_steps<V: Lanes>(&self, at: usize, target: &Row) -> [V; 2] {
        let ([low, high], step, target) = (self.nearness_at::<V>(at), self.step.get::<V>(at), target.get::<V>(at));
        let (of_low, of_high) = (self.prices[0].get::<V>(at), self.prices[1].get::<V>(at));
        [(target - of_low * step) * low - of_low, (target + of_high * step) * high - of_high]
    }
}
