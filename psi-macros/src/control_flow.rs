//! Which conditions may be undecided on a box, and which scopes they make diverge.
//!
//! A comparison of reals may hold at some points of a box and fail at others, and so may any `bool`
//! computed from it. A scope *diverges* if the points of one box may leave it by different exits:
//! every exit is then taken in turn, and what they carry is joined. Other scopes are ordinary Rust.

use crate::model::{Atom, Body, Label, Model, Op, Scope, Stmt, Var, walk};
use crate::types::{Kind, Ty, Types};
use proc_macro2::Span;
use std::collections::{HashMap, HashSet};

pub(crate) struct Divergence {
    /// The outer variables that may differ between its exits, each with an assignment to it.
    pub(crate) cells: Vec<(Var, Span)>,
    /// Whether some points may leave for a scope further out, or be left to another run by a choice.
    pub(crate) leaks: bool,
    /// The scopes that part the points which bring it a value: those that its exits cross, or itself if it is a branch.
    ///
    /// If there are none, only undefined points leave early. One exit then brings a value, and it is the last taken.
    pub(crate) causes: HashSet<Label>,
}

#[derive(Default)]
pub(crate) struct ControlFlow {
    undecided: HashSet<Ty>,
    divergent: HashMap<Label, Divergence>,
    /// The variables that stand in for a value at points that have none.
    undefined: HashSet<usize>,
}

impl ControlFlow {
    pub(crate) fn of(model: &Model) -> Self {
        Self::given(model, &|_| true)
    }

    /// The flow if only the comparisons of reals that pass `may_be_open` can be undecided.
    pub(crate) fn given(model: &Model, may_be_open: &dyn Fn(Var) -> bool) -> Self {
        let mut flow = Self::default();
        loop {
            let before = (flow.undecided.len(), flow.divergent.len());
            walk(&model.body, &mut |stmt, around| flow.spread(stmt, around, &model.types, may_be_open));
            if before == (flow.undecided.len(), flow.divergent.len()) {
                return flow;
            }
        }
    }

    /// Whether a value of this type is, or holds, a `bool` that may be undecided.
    pub(crate) fn is_undecided(&self, ty: Ty, types: &Types) -> bool {
        types.parts(ty).iter().any(|part| self.undecided.contains(part))
    }

    pub(crate) fn divergence(&self, label: Label) -> Option<&Divergence> {
        self.divergent.get(&label)
    }

    fn spread(&mut self, stmt: &Stmt, around: &[&Scope], types: &Types, may_be_open: &dyn Fn(Var) -> bool) {
        let undecided = |atom: &Atom| self.is_undecided(atom.ty(), types);
        match stmt {
            Stmt::Let(result, Op::Undefined) => drop(self.undefined.insert(result.index)),
            Stmt::Let(result, op) => {
                let spreads = match op {
                    Op::Copy(a) | Op::Not(a) => *types.kind(a.ty()) == Kind::Bool && undecided(a),
                    Op::IsDefined(_) => may_be_open(*result),
                    Op::Compare(_, a, _) if *types.kind(a.ty()) == Kind::Real => may_be_open(*result),
                    Op::Compare(_, a, b) | Op::Binary(_, a, b) => undecided(a) || undecided(b),
                    _ => false,
                };
                if spreads {
                    self.mark(result.ty, types);
                }
            }
            Stmt::Scope(scope) if matches!(&scope.body, Body::Branch(condition, _) if undecided(condition)) => {
                self.diverge(scope, &[scope.label], types);
            }
            Stmt::Exit(label, value) => {
                // Other points may still be waiting in a divergent scope that this exit crosses.
                let mut outward = around.iter().rev().skip_while(|scope| scope.label != *label);
                let crossed = around.iter().rev().map(|scope| scope.label).take_while(|crossed| crossed != label);
                let causes: Vec<_> = crossed.filter(|crossed| self.divergent.contains_key(crossed)).collect();
                if let Some(target) = outward.next().filter(|_| !causes.is_empty()) {
                    let is_undefined = matches!(value, Atom::Var(var) if self.undefined.contains(&var.index));
                    self.diverge(target, if is_undefined { &[] } else { &causes }, types);
                }
            }
            _ => {}
        }
    }

    fn mark(&mut self, ty: Ty, types: &Types) {
        let in_lists: Vec<_> = types.lists(ty).flat_map(|list| types.parts(list)).collect();
        let may_be_open = |part: &Ty| *types.kind(*part) == Kind::Bool && !in_lists.contains(part);
        self.undecided.extend(types.parts(ty).into_iter().filter(may_be_open));
    }

    fn diverge(&mut self, scope: &Scope, causes: &[Label], types: &Types) {
        let mut divergence = self.divergent.remove(&scope.label).unwrap_or_else(|| Divergence::of(scope, types));
        divergence.causes.extend(causes);
        let result = scope.result.filter(|_| !causes.is_empty());
        for var in divergence.cells.iter().map(|(cell, _)| cell).chain(&result) {
            self.mark(var.ty, types);
        }
        self.divergent.insert(scope.label, divergence);
    }
}

impl Divergence {
    fn of(scope: &Scope, types: &Types) -> Self {
        let (mut cells, mut seen, mut leaks) = (Vec::new(), Vec::new(), false);
        // What a block assigns before the statement with its first exit is the same at all of them.
        let mut parted = !matches!(scope.body, Body::Block(_));
        for stmt in scope.blocks().iter().flatten().map(std::slice::from_ref) {
            walk(stmt, &mut |stmt, _| parted |= matches!(stmt, Stmt::Exit(label, _) if *label == scope.label));
            walk(stmt, &mut |stmt, around| match stmt {
                Stmt::Cell(cell, _) => seen.push(*cell),
                Stmt::Store(place, _, span) if parted && !seen.contains(&place.cell) => {
                    seen.push(place.cell);
                    cells.push((place.cell, *span));
                }
                Stmt::Exit(label, _) => leaks |= around.iter().chain([&scope]).all(|scope| scope.label != *label),
                Stmt::Let(result, op) => leaks |= op.may_choose(result.ty, types),
                _ => {}
            });
            walk(stmt, &mut |stmt, _| match stmt {
                Stmt::Exit(_, value) => leaks |= types.holds_opaque(value.ty()),
                Stmt::Store(place, ..) => leaks |= types.holds_opaque(place.cell.ty),
                _ => {}
            });
        }
        Self { cells, leaks, causes: HashSet::new() }
    }
}
