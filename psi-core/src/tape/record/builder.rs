//! The tape while it grows. It shares a node that is asked for twice.

use super::constant::{Constant, Identity, Names};
use super::form::Form;
use crate::elementary::op::Powi;
use crate::tape::operation::{OfOne, Operation, Rules};
use crate::tape::sum::{Sum, is_moderate};
use crate::tape::{Constraint, Flag, Id, MOST_NODES, Node, Step};
use core::any::Any;
use std::boxed::Box;
use std::collections::HashMap;
use std::vec;
use std::vec::Vec;

/// The most terms that all forms may have between them, and the most nodes that all cones may.
pub(super) const MOST_ENTRIES: usize = 16_000_000;
/// A product of more factors than this is not searched for a repeated one.
const MOST_FACTORS: usize = 16;
/// A sum whose terms differ in level by this much [accumulates](Builder::accumulates).
const LEVELS_APART: u32 = 4;

/// What makes two nodes the same real, or the same flag.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// A constant is a sum with no terms.
    Sum(Identity, Vec<(Id, Identity)>),
    Product(Id, Id),
    Square(Id),
    Step(usize, [Id; 2]),
    AtLeast(Id, Id),
    Flag(Flag),
}

pub(super) struct Builder {
    pub(super) nodes: Vec<Node>,
    known: HashMap<Key, Id>,
    pub(super) names: Names,
    /// The form of each node that is a sum.
    pub(super) sums: HashMap<Id, Form>,
    /// Each with its node, once it has one.
    pub(super) forms: Vec<(Form, Option<Id>)>,
    entries: usize,
    /// A [worn](Constant::is_worn) constant becomes a node.
    follows_constants: bool,
    /// One has.
    pub(super) has_worn_constant: bool,
    /// For each of the first nodes, how many products and steps lie on the longest way to it.
    levels: Vec<u32>,
    pub(super) operations: Vec<Box<dyn Operation>>,
    pub(super) constraints: Vec<Constraint>,
}

impl Builder {
    pub(super) fn new(unknowns: usize, follows_constants: bool) -> Self {
        Self {
            nodes: vec![Node::Unknown; unknowns],
            known: HashMap::new(),
            names: Names::default(),
            sums: HashMap::new(),
            forms: Vec::new(),
            entries: 0,
            follows_constants,
            has_worn_constant: false,
            levels: Vec::new(),
            operations: Vec::new(),
            constraints: Vec::new(),
        }
    }

    /// Once the tape is full, the body runs on to its end as the natural form does, and nothing more is recorded.
    pub(super) fn is_full(&self) -> bool {
        self.nodes.len() > MOST_NODES || self.entries > MOST_ENTRIES
    }

    /// Adds a node that its operands identify. A sum or a constant comes from [`node_of`](Self::node_of).
    pub(super) fn push(&mut self, node: Node) -> Id {
        let key = match node {
            Node::Product(a, b) => Key::Product(a.min(b), a.max(b)),
            Node::Square(a) => Key::Square(a),
            Node::Step(step) => Key::Step(step.operation, step.operands),
            Node::AtLeast(a, b) => Key::AtLeast(a, b),
            Node::Flag(flag) => Key::Flag(flag),
            _ => unreachable!("its operands do not identify such a node"),
        };
        self.shared(key, || node)
    }

    fn shared(&mut self, key: Key, node: impl FnOnce() -> Node) -> Id {
        *self.known.entry(key).or_insert_with(|| {
            self.nodes.push(node());
            self.nodes.len() - 1
        })
    }

    /// Keeps a form, and gives its place in `forms`.
    pub(super) fn keep(&mut self, form: Form) -> u32 {
        self.entries += 3 + form.terms.len();
        self.forms.push((form, None));
        (self.forms.len() - 1) as u32
    }

    /// Whether a form must become a node before anything more is folded into it.
    pub(super) fn is_spent(&mut self, form: &Form) -> bool {
        let is_worn = self.follows_constants && form.is_worn();
        self.has_worn_constant |= is_worn;
        is_worn || self.accumulates(form)
    }

    /// Whether a form is the state of an iteration, to which each round adds a term. It must then become a node, or
    /// every later round would sum all the earlier terms again, and they would all stay live.
    fn accumulates(&mut self, form: &Form) -> bool {
        if form.terms.len() < 3 {
            return false;
        }
        for node in &self.nodes[self.levels.len()..] {
            let below = node.arguments().map(|operand| self.levels[operand]).max();
            self.levels.push(below.map_or(0, |level| level + u32::from(!matches!(node, Node::Sum(_)))));
        }
        let levels = || form.terms.iter().map(|term| self.levels[term.0]).filter(|&level| level > 0);
        levels().max().zip(levels().min()).is_some_and(|(highest, lowest)| highest - lowest >= LEVELS_APART)
    }

    /// The node of a form that has been kept.
    pub(super) fn node_of_kept(&mut self, place: usize) -> Id {
        let node = self.forms[place].1.unwrap_or_else(|| self.node_of(self.forms[place].0.clone()));
        *self.forms[place].1.insert(node)
    }

    pub(super) fn node_of(&mut self, mut form: Form) -> Id {
        for (node, coefficient) in form.terms.iter_mut().filter(|term| !is_moderate(term.1.bounds)) {
            let factor = self.node_of(Form::constant(*coefficient));
            (*node, *coefficient) = (self.push(Node::Product(factor, *node)), Constant::ONE);
        }
        if let Some((node, _)) = form.as_multiple().filter(|term| term.1.is(1.0)) {
            return node;
        }
        let key =
            Key::Sum(form.constant.identity(), form.terms.iter().map(|term| (term.0, term.1.identity())).collect());
        if form.terms.is_empty() {
            return self.shared(key, || Node::Constant(form.constant.bounds));
        }
        let terms: Vec<_> = form.terms.iter().map(|term| (term.0, term.1.bounds)).collect();
        let node = self.shared(key, || Node::Sum(Sum::new(form.constant.bounds, &terms)));
        self.sums.insert(node, form);
        node
    }

    /// The place of an operation among those of the tape.
    pub(super) fn operation<R: Rules>(&mut self, rules: R) -> usize {
        let place = (0..self.operations.len()).find(|&place| self.rules(place) == Some(rules));
        place.unwrap_or_else(|| {
            self.operations.push(Box::new(rules));
            self.operations.len() - 1
        })
    }

    fn rules<R: Rules>(&self, operation: usize) -> Option<R> {
        (&*self.operations[operation] as &dyn Any).downcast_ref().copied()
    }

    /// A step that `may_jump` is not shared unless it is whole. At a jump it could have two values, as the sign of zero
    /// has.
    pub(super) fn step(&mut self, operation: usize, operands: [Id; 2], arity: usize, may_jump: bool) -> Id {
        // Its places are filled in once the unused steps have been dropped.
        let case = (may_jump && self.operations[operation].is_whole()).then_some(0);
        let node = Node::Step(Step { operation, operands, arity, index: 0, case });
        if may_jump && case.is_none() {
            self.nodes.push(node);
            self.nodes.len() - 1
        } else {
            self.push(node)
        }
    }

    /// The product of two nodes. A factor that both have becomes a power, which has no overestimate.
    pub(super) fn product(&mut self, a: Id, b: Id) -> Id {
        let mut factors = Vec::new();
        if a == b {
            return self.power(a, 2);
        } else if !(self.list_factors(a, &mut factors) && self.list_factors(b, &mut factors)) {
            return self.push(Node::Product(a, b));
        }
        let mut merged: Vec<(Id, i32)> = Vec::new();
        for &(base, exponent) in &factors {
            match merged.iter_mut().find(|factor| factor.0 == base) {
                Some(factor) => factor.1 += exponent,
                None => merged.push((base, exponent)),
            }
        }
        if merged.len() == factors.len() {
            return self.push(Node::Product(a, b));
        }
        let first = self.power(merged[0].0, merged[0].1);
        merged[1..].iter().fold(first, |product, &(base, exponent)| {
            let power = self.power(base, exponent);
            self.push(Node::Product(product, power))
        })
    }

    /// A node to a positive power.
    pub(super) fn power(&mut self, base: Id, exponent: i32) -> Id {
        match exponent {
            1 => base,
            2 => self.push(Node::Square(base)),
            _ => {
                let operation = self.operation(OfOne(Powi(exponent)));
                self.step(operation, [base; 2], 1, false)
            }
        }
    }

    /// Adds the bases and exponents of which a node is the product. Gives false if there are too many.
    fn list_factors(&self, node: Id, factors: &mut Vec<(Id, i32)>) -> bool {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            match self.nodes[node] {
                _ if factors.len() + pending.len() >= MOST_FACTORS => return false,
                Node::Product(a, b) => pending.extend([b, a]),
                Node::Square(base) => factors.push((base, 2)),
                Node::Step(step) if let Some(OfOne(Powi(exponent @ 3..=1000))) = self.rules(step.operation) => {
                    factors.push((step.operands[0], exponent));
                }
                _ => factors.push((node, 1)),
            }
        }
        true
    }
}
