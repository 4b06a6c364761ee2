//! Finds the steps whose value nothing ever uses, which must be defined where they stand.
//!
//! A value is used if it can get to an operand of another step, or to the result. Moving it into a variable, a
//! tuple or an array, or out of a scope, is not yet a use.

use crate::model::{Atom, Body, Label, Op, Stmt, Var};
use std::collections::{HashMap, HashSet};

/// What holds a value on its way to a use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    /// A [`Var::occurrence`].
    Occurrence(usize),
    Scope(Label),
}

impl Holder {
    fn of(atom: &Atom) -> Option<Self> {
        if let Atom::Var(var) = atom { Some(Self::Occurrence(var.occurrence)) } else { None }
    }
}

#[derive(Default)]
pub(super) struct Uses {
    operands: Vec<Holder>,
    /// For each holder, those that are moved into it.
    sources: HashMap<Holder, Vec<Holder>>,
}

impl Uses {
    pub(super) fn note_operand(&mut self, atom: &Atom) {
        self.operands.extend(Holder::of(atom));
    }

    fn note_move(&mut self, from: Option<Holder>, to: Holder) {
        self.sources.entry(to).or_default().extend(from);
    }

    pub(super) fn note_step(&mut self, result: Var, op: &Op) {
        let result = Holder::Occurrence(result.occurrence);
        match op {
            Op::AtLeast(..) | Op::AtMost(..) => {}
            Op::Load(place) => self.note_move(Some(Holder::Occurrence(place.cell.occurrence)), result),
            Op::ToInteger(operand, _) | Op::ToReal(operand) => self.note_operand(operand),
            _ if op.is_move() => op.operands().into_iter().for_each(|part| self.note_move(Holder::of(part), result)),
            _ => op.operands().into_iter().for_each(|operand| self.note_operand(operand)),
        }
    }

    pub(super) fn note(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Let(result, op) => self.note_step(*result, op),
            Stmt::Cell(cell, value) => self.note_move(Holder::of(value), Holder::Occurrence(cell.occurrence)),
            Stmt::Store(place, value, _) => {
                self.note_move(Holder::of(value), Holder::Occurrence(place.cell.occurrence));
            }
            Stmt::Exit(label, value) => self.note_move(Holder::of(value), Holder::Scope(*label)),
            Stmt::Scope(scope) => {
                if let Some(result) = scope.result {
                    self.note_move(Some(Holder::Scope(scope.label)), Holder::Occurrence(result.occurrence));
                }
            }
            Stmt::Unused(_) => {}
        }
    }

    /// Every step is followed by a [`Stmt::Unused`] when it is built. This removes those that are not true.
    pub(super) fn prune(mut self, body: &mut Vec<Stmt>) {
        let mut used = HashSet::new();
        while let Some(holder) = self.operands.pop() {
            used.insert(holder);
            self.operands.extend(self.sources.remove(&holder).unwrap_or_default());
        }
        remove_marks(body, &used);
    }
}

fn remove_marks(block: &mut Vec<Stmt>, used: &HashSet<Holder>) {
    block.retain(|stmt| !matches!(stmt, Stmt::Unused(var) if used.contains(&Holder::Occurrence(var.occurrence))));
    for stmt in block {
        match stmt {
            Stmt::Scope(scope) => match &mut scope.body {
                Body::Block(inner) | Body::Loop(inner) => remove_marks(inner, used),
                Body::Branch(_, arms) => arms.iter_mut().for_each(|arm| remove_marks(arm, used)),
            },
            _ => continue,
        }
    }
}
