//! The algebra that records. None of its steps is inlined, so that a body costs little to build.

use super::builder::Builder;
use super::flags::{RecordedFlag, Recording};
use super::form::{Coefficient, Form, ONE};
use super::with_builder;
use crate::algebra::Number;
use crate::elementary::{Binary, Unary, op};
use crate::enclosure::{Bounds, Path, Region, Truth};
use crate::simd::{Lanes, Portable};
use crate::tape::operation::{OfOne, OfTwo, Rules};
use crate::tape::sum::MOST_TERMS;
use crate::tape::{Flag, Id, Node};
use core::ops::{Add, Mul};

#[derive(Clone, Copy)]
pub(super) struct Recorded {
    /// The natural form on the search box. It folds constants, and settles conditions.
    enclosure: Bounds<Portable>,
    /// Its place among the builder's forms. A constant has none, and is some number in the enclosure.
    form: Option<u32>,
}

impl Recorded {
    pub(super) fn between(lo: f64, hi: f64) -> Self {
        Self::constant_in(Bounds::<Portable>::splat(lo, hi))
    }

    fn constant_in(enclosure: Bounds<Portable>) -> Self {
        Self { enclosure, form: None }
    }

    /// The same enclosure, as the value of a node.
    pub(super) fn at(self, node: Id, builder: &mut Builder) -> Self {
        Self { form: Some(builder.keep(Form::multiple(node, ONE)) as u32), ..self }
    }

    /// The result of a step, whose form is made only if an operand has one.
    fn computed(enclosure: Bounds<Portable>, operands: &[Self], form: impl FnOnce(&mut Builder) -> Form) -> Self {
        if operands.iter().all(|operand| operand.form.is_none()) {
            return Self::constant_in(enclosure);
        }
        with_builder(|builder| match (!builder.is_full()).then(|| form(builder)) {
            None => Self::constant_in(enclosure),
            // The terms have cancelled.
            Some(Form { constant, terms }) if terms.is_empty() => {
                Self::constant_in(enclosure.meet(Bounds::<Portable>::splat(constant.lo(), constant.hi)))
            }
            Some(form) => Self { enclosure, form: Some(builder.keep(form) as u32) },
        })
    }

    fn coefficient(self) -> Coefficient {
        Coefficient { neg_lo: self.enclosure.neg_lo.0, hi: self.enclosure.hi.0 }
    }

    pub(super) fn node(self, builder: &mut Builder) -> Id {
        match self.form {
            Some(place) => builder.node_of_kept(place as usize),
            None => builder.push(Node::Constant(self.coefficient())),
        }
    }

    fn with_form<R>(self, builder: &Builder, read: impl FnOnce(&Form) -> R) -> R {
        match self.form {
            Some(place) => read(&builder.forms[place as usize].0),
            None => read(&Form::constant(self.coefficient())),
        }
    }

    /// A node and a constant factor, so that the factor can go to the sum around a product.
    fn multiple(self, builder: &mut Builder) -> (Id, Coefficient) {
        self.with_form(builder, Form::as_multiple).unwrap_or_else(|| (self.node(builder), ONE))
    }

    /// A comparison is recorded unless the search box settles it, or it is between constants.
    #[inline(never)]
    fn compare(self, other: Self) -> Truth<Recording> {
        let Truth { may_hold, may_fail } = self.enclosure.lt(other.enclosure);
        if may_hold != may_fail || self.form.or(other.form).is_none() {
            return Truth { may_hold: RecordedFlag::Known(may_hold), may_fail: RecordedFlag::Known(may_fail) };
        }
        with_builder(|builder| {
            let (a, b) = if builder.is_full() { (0, 0) } else { (self.node(builder), other.node(builder)) };
            let may_hold = RecordedFlag::new(Flag::MayBeLess(a, b), builder);
            Truth { may_hold, may_fail: RecordedFlag::new(Flag::MayBeAtMost(b, a), builder) }
        })
    }

    /// Only this much is compiled for each operation.
    #[inline(never)]
    fn apply<R: Rules>(rules: R, operands: [Self; 2], path: &mut Path<Recording>) -> Self {
        let mut on_search_box = Path::<Portable>::start();
        let enclosure = rules.value([operands[0].enclosure, operands[1].enclosure], &mut on_search_box);
        Self::step(&|builder| builder.operation(rules), R::ARITY, operands, (enclosure, on_search_box), path)
    }

    #[inline(never)]
    fn step(
        operation: &dyn Fn(&mut Builder) -> usize,
        arity: usize,
        operands: [Self; 2],
        (enclosure, on_search_box): (Bounds<Portable>, Path<Portable>),
        path: &mut Path<Recording>,
    ) -> Self {
        let Path { maybe_undefined, undefined, jump, .. } = on_search_box;
        let mut flags = [maybe_undefined, undefined, jump].map(RecordedFlag::Known);
        let result = Self::computed(enclosure, &operands, |builder| {
            let (operation, operands) = (operation(builder), operands.map(|operand| operand.node(builder)));
            let node = builder.step(operation, operands, arity, jump);
            if maybe_undefined && !undefined {
                flags[0] = RecordedFlag::new(Flag::MaybeUndefined(node), builder);
                flags[1] = RecordedFlag::new(Flag::Undefined(node), builder);
            }
            if jump {
                flags[2] = RecordedFlag::new(Flag::Jump(node), builder);
            }
            Form::multiple(node, ONE)
        });
        path.require(Truth { may_hold: !flags[1], may_fail: flags[0] });
        path.may_jump(flags[2]);
        result
    }
}

impl Add for Recorded {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        Self::computed(self.enclosure.add(other.enclosure), &[self, other], |builder| {
            let sum = self.with_form(builder, |a| other.with_form(builder, |b| a.plus(b)));
            if sum.terms.len() <= MOST_TERMS {
                return sum;
            }
            let (a, b) = (self.multiple(builder), other.multiple(builder));
            Form::multiple(a.0, a.1).plus(&Form::multiple(b.0, b.1))
        })
    }
}

impl Mul for Recorded {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        Self::computed(self.enclosure.mul(other.enclosure), &[self, other], |builder| match (self.form, other.form) {
            (None, _) => other.with_form(builder, |form| form.times(self.coefficient())),
            (_, None) => self.with_form(builder, |form| form.times(other.coefficient())),
            _ => {
                let ((a, p), (b, q)) = (self.multiple(builder), other.multiple(builder));
                Form::multiple(builder.product(a, b), p.mul(q))
            }
        })
    }
}

impl Number for Recorded {
    type Lanes = Recording;

    #[inline(never)]
    fn embed(bounds: Bounds<Recording>) -> Self {
        Self::constant_in(Bounds { neg_lo: bounds.neg_lo.0, hi: bounds.hi.0 })
    }

    #[inline(never)]
    fn constant(lo: f64, hi: f64) -> Self {
        Self::between(lo, hi)
    }

    fn project(self) -> Bounds<Recording> {
        Bounds { neg_lo: Recording(self.enclosure.neg_lo), hi: Recording(self.enclosure.hi) }
    }

    #[inline(never)]
    fn times_e4(self) -> Self {
        Self::computed(self.enclosure.neg(), &[self], |builder| self.with_form(builder, |form| form.times(ONE.neg())))
    }

    #[inline(never)]
    fn square(self) -> Self {
        Self::computed(self.enclosure.square(), &[self], |builder| {
            let (node, coefficient) = self.multiple(builder);
            Form::multiple(builder.power(node, 2), coefficient.square())
        })
    }

    #[inline(never)]
    fn join(a: Self, from_a: Region<Recording>, b: Self, from_b: Region<Recording>) -> Self {
        if !Recording::any(from_a.some) {
            return b;
        } else if !Recording::any(from_b.some) {
            return a;
        }
        let (enclosure, both) =
            (a.enclosure.hull(b.enclosure), from_a.some == Recording::YES && from_b.some == from_a.some);
        let same_ends = a.enclosure.neg_lo.0 == b.enclosure.neg_lo.0 && a.enclosure.hi.0 == b.enclosure.hi.0;
        with_builder(|builder| {
            if a.form == b.form && (a.form.is_some() || same_ends || both) {
                return Self { enclosure, form: a.form };
            } else if builder.is_full() {
                return Self::constant_in(enclosure);
            }
            let (arms, reached) =
                ([a, b].map(|arm| arm.node(builder)), [from_a, from_b].map(|from| from.some.node(builder)));
            let node = builder.push(Node::Join { arms, reached });
            Self::constant_in(enclosure).at(node, builder)
        })
    }

    #[inline(never)]
    fn at_least(self, other: Self) -> Self {
        if other.enclosure.hi.0 <= self.enclosure.lo().0 {
            return self;
        }
        Self::computed(self.enclosure.at_least(other.enclosure), &[self], |builder| {
            let node = Node::AtLeast(self.node(builder), other.node(builder));
            Form::multiple(builder.push(node), ONE)
        })
    }

    #[inline]
    fn unary(self, function: impl Unary, path: &mut Path<Recording>) -> Self {
        Self::apply(OfOne(function), [self; 2], path)
    }

    #[inline]
    fn binary(self, function: impl Binary, other: Self, path: &mut Path<Recording>) -> Self {
        Self::apply(OfTwo(function), [self, other], path)
    }

    #[inline(never)]
    fn powi(self, n: i32, path: &mut Path<Recording>) -> Self {
        match n {
            0 => Self::between(1.0, 1.0),
            1 => self,
            2 => self.square(),
            _ => self.unary(op::Powi(n), path),
        }
    }

    fn lt(self, other: Self) -> Truth<Recording> {
        self.compare(other)
    }

    fn le(self, other: Self) -> Truth<Recording> {
        other.compare(self).not()
    }

    fn eq(self, other: Self) -> Truth<Recording> {
        self.le(other).and(other.le(self))
    }
}
