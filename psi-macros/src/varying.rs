//! Which reals and conditions depend on an unknown. The others are the same on every box.

use crate::control_flow::ControlFlow;
use crate::model::{Atom, Body, Label, Model, Op, Stmt, Var};
use std::collections::HashSet;

/// The flow if only the comparisons that depend on an unknown could be undecided.
pub(crate) fn flow(model: &Model) -> ControlFlow {
    Varying::of(model).flow
}

struct Varying {
    variables: HashSet<usize>,
    /// The scopes that some exit gives a varying value.
    results: HashSet<Label>,
    /// The flow if only comparisons of varying reals could be undecided.
    flow: ControlFlow,
}

impl Varying {
    fn of(model: &Model) -> Self {
        let variables = model.callbacks.iter().flat_map(|(_, inputs)| inputs).map(|(input, _)| input);
        let variables = model.unknowns.iter().chain(variables).map(|unknown| unknown.index).collect();
        let mut this = Self { variables, results: HashSet::new(), flow: ControlFlow::default() };
        loop {
            let before = (this.variables.len(), this.results.len());
            this.flow = ControlFlow::given(model, &|comparison| this.variables.contains(&comparison.index));
            this.block(&model.body, &mut Vec::new());
            if before == (this.variables.len(), this.results.len()) {
                return this;
            }
        }
    }

    fn carries(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Var(var) if self.variables.contains(&var.index))
    }

    /// `joined` holds the mutable variables that a varying condition has left with several values by now.
    fn block(&mut self, block: &[Stmt], joined: &mut Vec<Var>) {
        for stmt in block {
            let varying = match stmt {
                Stmt::Let(var, Op::Load(place)) => {
                    (joined.contains(&place.cell) || self.carries(&Atom::Var(place.cell))).then_some(*var)
                }
                // Narrowing tightens the enclosure of a real, but it is the same real.
                Stmt::Let(var, Op::AtLeast(value, _) | Op::AtMost(value, _)) => self.carries(value).then_some(*var),
                Stmt::Let(var, Op::Lift(data)) => self.carries(&Atom::Var(*data)).then_some(*var),
                Stmt::Let(var, op) => op.operands().into_iter().any(|operand| self.carries(operand)).then_some(*var),
                Stmt::Cell(cell, value) => {
                    joined.retain(|other| other != cell);
                    self.carries(value).then_some(*cell)
                }
                Stmt::Store(place, value, _) => self.carries(value).then_some(place.cell),
                Stmt::Exit(label, value) => {
                    self.results.extend(self.carries(value).then_some(*label));
                    None
                }
                Stmt::Unused(_) => None,
                Stmt::Scope(scope) => {
                    scope.blocks().iter().for_each(|block| self.block(block, joined));
                    if let Body::Loop(body) = &scope.body {
                        self.block(body, joined);
                    }
                    let divergence = self.flow.divergence(scope.label);
                    joined.extend(divergence.iter().flat_map(|divergence| &divergence.cells).map(|(cell, _)| *cell));
                    scope.result.filter(|_| divergence.is_some() || self.results.contains(&scope.label))
                }
            };
            self.variables.extend(varying.map(|var| var.index));
        }
    }
}
