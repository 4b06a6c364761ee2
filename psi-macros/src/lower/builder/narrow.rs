//! What a condition says about the reals that it compares, and their tighter enclosures in its arms.

use super::Builder;
use crate::model::{Atom, Body, Comparison, Op, Stmt, Var};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use std::collections::{HashMap, HashSet};

/// Pairs (a, b) of reals with a <= b where a condition holds, and where it fails.
pub(crate) type Facts = [Vec<(Atom, Atom)>; 2];

#[derive(Default)]
pub(super) struct Narrowing {
    facts: HashMap<usize, Facts>,
    /// The variable that a narrowed one stands for.
    origins: HashMap<usize, Var>,
    /// The variables that have been asked for.
    used: HashSet<usize>,
}

impl Narrowing {
    fn note_use(&mut self, atom: &Atom) {
        if let Atom::Var(var) = atom {
            self.used.insert(var.index);
        }
    }

    /// Drops the narrowed variables that nothing uses, which are most.
    pub(super) fn prune(&mut self, block: &mut Vec<Stmt>) {
        for k in (0..block.len()).rev() {
            match &mut block[k] {
                Stmt::Let(var, Op::AtLeast(..) | Op::AtMost(..)) if !self.used.contains(&var.index) => {
                    drop(block.remove(k))
                }
                Stmt::Let(_, Op::AtLeast(a, b) | Op::AtMost(a, b)) => {
                    [a, b].into_iter().for_each(|atom| self.note_use(atom))
                }
                Stmt::Scope(scope) => match &mut scope.body {
                    Body::Block(inner) | Body::Loop(inner) => self.prune(inner),
                    Body::Branch(_, arms) => arms.iter_mut().for_each(|arm| self.prune(arm)),
                },
                _ => {}
            }
        }
    }
}

impl Builder {
    pub(crate) fn compare(&mut self, comparison: Comparison, a: Atom, b: Atom, span: Span) -> Atom {
        let (up, down) = ((self.origin(&a), self.origin(&b)), (self.origin(&b), self.origin(&a)));
        let facts = match comparison {
            _ if *self.kind(&a) != Kind::Real => Facts::default(),
            Comparison::Less | Comparison::AtMost => [vec![up], vec![down]],
            Comparison::Equal => [vec![up, down], vec![]],
            Comparison::Unequal => [vec![], vec![up, down]],
        };
        let ty = self.types.add(Kind::Bool);
        let condition = self.step(Op::Compare(comparison, a, b), ty, span);
        self.teach(&condition, facts);
        condition
    }

    pub(crate) fn facts(&self, condition: &Atom) -> Facts {
        let Atom::Var(condition) = condition else { return Facts::default() };
        self.narrowing.facts.get(&condition.index).cloned().unwrap_or_default()
    }

    pub(crate) fn teach(&mut self, condition: &Atom, facts: Facts) {
        if let Atom::Var(condition) = condition {
            self.narrowing.facts.insert(condition.index, facts);
        }
    }

    pub(super) fn origin(&self, atom: &Atom) -> Atom {
        match atom {
            Atom::Var(var) => Atom::Var(*self.narrowing.origins.get(&var.index).unwrap_or(var)),
            _ => atom.clone(),
        }
    }

    /// The same number, as narrowed by the conditions that lead here.
    pub(crate) fn tightest(&mut self, atom: Atom) -> Atom {
        let narrow = match (self.narrowest(atom.clone()), atom) {
            (Atom::Var(narrow), Atom::Var(wide)) => Atom::Var(Var { occurrence: wide.occurrence, ..narrow }),
            (narrow, _) => narrow,
        };
        self.narrowing.note_use(&narrow);
        narrow
    }

    pub(super) fn narrowest(&self, atom: Atom) -> Atom {
        let Atom::Var(origin) = self.origin(&atom) else { return atom };
        let mut narrowed = self.frames().flat_map(|frame| frame.narrowed.iter().rev());
        narrowed.find(|(wide, _)| *wide == origin).map_or(atom, |(_, narrow)| Atom::Var(*narrow))
    }

    fn is_visible(&self, atom: &Atom) -> bool {
        !matches!(atom, Atom::Var(var) if self.frames().all(|frame| !frame.declared.contains(var)))
    }

    /// Narrows the compared variables, given that `condition` holds here, or fails.
    pub(super) fn assume(&mut self, condition: &Atom, holds: bool) {
        let [if_holds, if_fails] = self.facts(condition);
        for (low, high) in if holds { if_holds } else { if_fails } {
            if self.is_visible(&low) && self.is_visible(&high) {
                self.narrow(&low, Op::AtMost, &high);
                self.narrow(&high, Op::AtLeast, &low);
            }
        }
    }

    pub(super) fn narrow(&mut self, value: &Atom, op: fn(Atom, Atom) -> Op, limit: &Atom) {
        let &Atom::Var(origin) = value else { return };
        let narrow =
            self.fresh(op(self.narrowest(value.clone()), self.narrowest(limit.clone())), Ty::REAL, origin.span);
        self.narrowing.origins.insert(narrow.index, origin);
        self.top.narrowed.push((origin, narrow));
    }
}
