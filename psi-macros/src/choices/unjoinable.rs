//! Finds the divergent scopes whose exits carry something that cannot be joined, such as an integer.

use crate::control_flow::ControlFlow;
use crate::model::{Atom, Body, Label, Model, Op, Scope, Stmt};
use crate::types::{Ty, Types};
use proc_macro2::Span;
use std::collections::{HashMap, HashSet};

/// Each such scope, with the token that chooses or assigns the value. One may be listed several times.
pub(crate) fn scopes(model: &Model, flow: &ControlFlow) -> Vec<(Label, Span)> {
    let mut search = Search { types: &model.types, flow, mixed: HashMap::new(), found: Vec::new() };
    search.block(&model.body);
    search.found
}

/// The scopes that must not diverge: those of [`scopes`], and all that make one of them diverge.
pub(super) fn with_causes(model: &Model, flow: &ControlFlow) -> HashSet<Label> {
    let mut waiting: Vec<_> = scopes(model, flow).into_iter().map(|(label, _)| label).collect();
    let mut all = HashSet::new();
    while let Some(label) = waiting.pop() {
        if all.insert(label) {
            waiting.extend(flow.divergence(label).iter().flat_map(|divergence| &divergence.causes));
        }
    }
    all
}

struct Search<'a> {
    types: &'a Types,
    flow: &'a ControlFlow,
    /// For each mutable variable, the scopes that have left it different at different points of a box.
    mixed: HashMap<usize, Vec<(Label, Span)>>,
    found: Vec<(Label, Span)>,
}

impl Search<'_> {
    /// Whether a part of a variable is right once the variable has been joined. An opaque one is joined as a whole.
    fn can_read(&self, part: Ty, whole: Ty) -> bool {
        self.types.is_joinable(if self.types.holds_opaque(whole) { whole } else { part })
    }

    fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            match stmt {
                // An integer that is never read again does no harm.
                Stmt::Let(result, Op::Load(place)) if !self.can_read(result.ty, place.cell.ty) => {
                    self.found.extend(self.mixed.remove(&place.cell.index).unwrap_or_default());
                }
                // A buffer is passed to a function where it lies, without a load.
                Stmt::Let(_, Op::Slice(Atom::Var(buffer), ..)) if !self.types.is_joinable(buffer.ty) => {
                    self.found.extend(self.mixed.remove(&buffer.index).unwrap_or_default());
                }
                Stmt::Cell(cell, _) => drop(self.mixed.remove(&cell.index)),
                Stmt::Scope(scope) => self.scope(scope),
                _ => {}
            }
        }
    }

    fn scope(&mut self, scope: &Scope) {
        scope.blocks().iter().for_each(|block| self.block(block));
        if let Body::Loop(body) = &scope.body {
            // The next round reads what this one has assigned.
            self.block(body);
        }
        let Some(divergence) = self.flow.divergence(scope.label) else { return };
        for (cell, assignment) in &divergence.cells {
            self.mixed.entry(cell.index).or_default().push((scope.label, *assignment));
        }
        if !divergence.causes.is_empty() && scope.result.is_some_and(|result| !self.types.is_joinable(result.ty)) {
            self.found.push((scope.label, scope.span));
        }
    }
}
