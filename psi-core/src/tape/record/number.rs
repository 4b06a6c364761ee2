//! The algebra that records. None of its steps is inlined, so that a body costs little to build.

use super::builder::Builder;
use super::constant::{Constant, Origin};
use super::flags::{RecordedFlag, Recording};
use super::form::Form;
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
pub(super) enum Recorded {
    Constant(Constant),
    /// Its place among the builder's forms, and its natural form on the search box, which settles conditions.
    Form(u32, Bounds<Portable>),
}

fn scalar(x: Bounds<Portable>) -> Bounds<f64> {
    Bounds { neg_lo: x.neg_lo.0, hi: x.hi.0 }
}

impl Recorded {
    /// The value of a node, which lies in `enclosure`.
    pub(super) fn of_node(node: Id, enclosure: Bounds<Portable>, builder: &mut Builder) -> Self {
        Self::Form(builder.keep(Form::node(node)), enclosure)
    }

    pub(super) fn enclosure(self) -> Bounds<Portable> {
        match self {
            Self::Constant(Constant { bounds, .. }) => Bounds::<Portable>::splat(bounds.lo(), bounds.hi),
            Self::Form(_, enclosure) => enclosure,
        }
    }

    /// A constant of which only this is known.
    fn embed_portable(enclosure: Bounds<Portable>) -> Self {
        Self::Constant(with_builder(|builder| builder.names.fresh(scalar(enclosure))))
    }

    fn is_constant(self) -> bool {
        matches!(self, Self::Constant(_))
    }

    /// The result of a step on something that is not a constant.
    fn computed(enclosure: Bounds<Portable>, form: impl FnOnce(&mut Builder) -> Form) -> Self {
        with_builder(|builder| match (!builder.is_full()).then(|| form(builder)) {
            None => Self::Constant(builder.names.fresh(scalar(enclosure))),
            Some(form) if builder.is_spent(&form) => Self::of_node(builder.node_of(form), enclosure, builder),
            // The terms have cancelled.
            Some(Form { constant, terms }) if terms.is_empty() => Self::Constant(constant),
            Some(form) => Self::Form(builder.keep(form), enclosure),
        })
    }

    /// The result of a step on constants.
    fn folded(constant: Constant) -> Self {
        let folded = Self::Constant(constant);
        if constant.is_worn() { Self::computed(folded.enclosure(), |_| Form::constant(constant)) } else { folded }
    }

    pub(super) fn node(self, builder: &mut Builder) -> Id {
        match self {
            Self::Constant(constant) => builder.node_of(Form::constant(constant)),
            Self::Form(place, _) => builder.node_of_kept(place as usize),
        }
    }

    fn form(self, builder: &Builder) -> Form {
        match self {
            Self::Constant(constant) => Form::constant(constant),
            Self::Form(place, _) => builder.forms[place as usize].0.clone(),
        }
    }

    /// A node and a constant factor, so that the factor can go to the sum around a product.
    fn multiple(self, builder: &mut Builder) -> (Id, Constant) {
        self.form(builder).as_multiple().unwrap_or_else(|| (self.node(builder), Constant::ONE))
    }

    /// A comparison is recorded unless the search box settles it, or it is between constants.
    #[inline(never)]
    fn compare(self, other: Self) -> Truth<Recording> {
        let Truth { may_hold, may_fail } = self.enclosure().lt(other.enclosure());
        if may_hold != may_fail || self.is_constant() && other.is_constant() {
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
        let enclosure = rules.value([operands[0].enclosure(), operands[1].enclosure()], &mut on_search_box);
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
        let result = match operands {
            // At a jump the same operands can give two values.
            [Self::Constant(_), Self::Constant(_)] if jump => Self::embed_portable(enclosure),
            [Self::Constant(x), Self::Constant(y)] => Self::Constant(with_builder(|builder| {
                let origin = Origin::Step(operation(builder), [x.identity(), y.identity()]);
                builder.names.derived(origin, scalar(enclosure)).made_from([x, y], false)
            })),
            _ => Self::computed(enclosure, |builder| {
                let (operation, operands) = (operation(builder), operands.map(|operand| operand.node(builder)));
                let node = builder.step(operation, operands, arity, jump);
                if maybe_undefined && !undefined {
                    flags[0] = RecordedFlag::new(Flag::MaybeUndefined(node), builder);
                    flags[1] = RecordedFlag::new(Flag::Undefined(node), builder);
                }
                if jump {
                    flags[2] = RecordedFlag::new(Flag::Jump(node), builder);
                }
                Form::node(node)
            }),
        };
        path.require(Truth { may_hold: !flags[1], may_fail: flags[0] });
        path.may_jump(flags[2]);
        result
    }
}

impl Add for Recorded {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        if let (Self::Constant(a), Self::Constant(b)) = (self, other) {
            return Self::folded(with_builder(|builder| builder.names.add(a, b)));
        }
        Self::computed(self.enclosure().add(other.enclosure()), |builder| {
            let sum = self.form(builder).plus(&other.form(builder), &mut builder.names);
            if sum.terms.len() <= MOST_TERMS {
                return sum;
            }
            let (a, b) = (self.multiple(builder), other.multiple(builder));
            Form::multiple(a.0, a.1).plus(&Form::multiple(b.0, b.1), &mut builder.names)
        })
    }
}

impl Mul for Recorded {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        if let (Self::Constant(a), Self::Constant(b)) = (self, other) {
            return Self::folded(with_builder(|builder| builder.names.mul(a, b)));
        }
        Self::computed(self.enclosure().mul(other.enclosure()), |builder| match (self, other) {
            (Self::Constant(factor), x) | (x, Self::Constant(factor)) => {
                x.form(builder).times(factor, &mut builder.names)
            }
            _ => {
                let ((a, p), (b, q)) = (self.multiple(builder), other.multiple(builder));
                Form::multiple(builder.product(a, b), builder.names.mul(p, q))
            }
        })
    }
}

impl Number for Recorded {
    type Lanes = Recording;

    #[inline(never)]
    fn embed(bounds: Bounds<Recording>) -> Self {
        Self::embed_portable(Bounds { neg_lo: bounds.neg_lo.0, hi: bounds.hi.0 })
    }

    #[inline(never)]
    fn constant(lo: f64, hi: f64) -> Self {
        if lo == hi {
            Self::Constant(Constant::float(lo))
        } else {
            Self::embed_portable(Bounds::<Portable>::splat(lo, hi))
        }
    }

    #[inline(never)]
    fn literal(lo: f64, hi: f64, digits: u64) -> Self {
        let (origin, bounds) = (Origin::Literal(lo.to_bits(), digits), Bounds::<f64>::splat(lo, hi));
        Self::Constant(with_builder(|builder| builder.names.derived(origin, bounds)))
    }

    fn project(self) -> Bounds<Recording> {
        Bounds { neg_lo: Recording(self.enclosure().neg_lo), hi: Recording(self.enclosure().hi) }
    }

    #[inline(never)]
    fn times_e4(self) -> Self {
        self * Self::Constant(Constant::ONE.neg())
    }

    #[inline(never)]
    fn square(self) -> Self {
        if self.is_constant() {
            return self * self;
        }
        Self::computed(self.enclosure().square(), |builder| {
            let (node, coefficient) = self.multiple(builder);
            Form::multiple(builder.power(node, 2), builder.names.mul(coefficient, coefficient))
        })
    }

    #[inline(never)]
    fn join(a: Self, from_a: Region<Recording>, b: Self, from_b: Region<Recording>) -> Self {
        let enclosure = a.enclosure().hull(b.enclosure());
        match (a, b) {
            _ if !Recording::any(from_a.some) => b,
            _ if !Recording::any(from_b.some) => a,
            (Self::Constant(x), Self::Constant(y)) if x.identity() == y.identity() => a,
            (Self::Form(x, _), Self::Form(y, _)) if x == y => a,
            // The condition is between constants, which rounding or an interval parameter leaves open.
            (Self::Constant(_), Self::Constant(_)) if Recording::all(from_a.some) && Recording::all(from_b.some) => {
                Self::embed_portable(enclosure)
            }
            _ => Self::computed(enclosure, |builder| {
                let arms = [a, b].map(|arm| arm.node(builder));
                let reached = [from_a, from_b].map(|from| from.some.node(builder));
                // Where both arms are reached the flags do not say which is taken, so two such joins may differ.
                builder.nodes.push(Node::Join { arms, reached });
                Form::node(builder.nodes.len() - 1)
            }),
        }
    }

    #[inline(never)]
    fn at_least(self, other: Self) -> Self {
        let enclosure = self.enclosure().at_least(other.enclosure());
        if other.enclosure().hi.0 <= self.enclosure().lo().0 || enclosure.is_single() && self.enclosure().is_single() {
            return self;
        } else if self.is_constant() {
            return Self::embed_portable(enclosure);
        }
        Self::computed(enclosure, |builder| {
            let node = Node::AtLeast(self.node(builder), other.node(builder));
            Form::node(builder.push(node))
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
            0 => Self::Constant(Constant::ONE),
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
