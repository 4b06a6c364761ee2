//! From all that was recorded to the nodes that the set depends on.

use super::builder::{Builder, MOST_ENTRIES};
use crate::tape::affine::Schedule;
use crate::tape::expansions::steep_products;
use crate::tape::{Constraint, Formula, Id, Node, Tape};
use std::vec;
use std::vec::Vec;

impl Builder {
    /// The tape whose unknowns are these `sides`, unless it is too long.
    pub(super) fn finish(self, mut formula: Formula, sides: Vec<usize>) -> Option<Tape<'static>> {
        if self.is_full() {
            return None;
        }
        let Self { mut nodes, operations, mut constraints, .. } = self;
        let mut is_used: Vec<bool> = (0..nodes.len()).map(|id| id < sides.len()).collect();
        map_roots(&mut formula, &mut constraints, |id| mark(&mut is_used, id));
        let mut decides = vec![false; nodes.len()];
        for (id, node) in nodes.iter_mut().enumerate().rev() {
            if is_used[id] {
                node.map_operands(|operand| mark(&mut is_used, operand));
                if decides[id] || matches!(node, Node::Flag(_)) {
                    node.map_operands(|operand| mark(&mut decides, operand));
                }
            }
        }

        let mut tape = Tape {
            nodes: Vec::new(),
            sides,
            formula,
            constraints,
            decides: Vec::new(),
            schedule: None,
            steep_products: Vec::new(),
            operations,
            steps: 0,
            cases: Vec::new(),
            oracles: Vec::new(),
            search: Vec::new(),
        };
        let mut new_ids = vec![0; nodes.len()];
        for (id, mut node) in nodes.into_iter().enumerate().filter(|&(id, _)| is_used[id]) {
            node.map_operands(|operand| new_ids[operand]);
            if let Node::Step(step) = &mut node {
                (step.index, tape.steps) = (tape.steps, tape.steps + 1);
                if step.case.is_some() {
                    step.case = Some(tape.cases.len());
                    tape.cases.push(tape.nodes.len());
                }
            }
            new_ids[id] = tape.nodes.len();
            tape.nodes.push(node);
            tape.decides.push(decides[id]);
        }
        map_roots(&mut tape.formula, &mut tape.constraints, |id| new_ids[id]);

        let (mut entries, mut is_listed) = (0, vec![false; tape.nodes.len()]);
        for constraint in &mut tape.constraints {
            constraint.cone = cone(&tape.nodes, constraint.node, &mut is_listed);
            entries += constraint.cone.len();
            if entries > MOST_ENTRIES {
                return None;
            }
        }
        tape.schedule = Schedule::new(&tape).filter(Schedule::is_iteration);
        tape.steep_products = steep_products(&tape.nodes);
        Some(tape)
    }
}

fn mark(marks: &mut [bool], id: Id) -> Id {
    marks[id] = true;
    id
}

/// Replaces each node that the set reads.
fn map_roots(formula: &mut Formula, constraints: &mut [Constraint], mut replace: impl FnMut(Id) -> Id) {
    for constraint in constraints {
        constraint.rough = constraint.rough.map(&mut replace);
        (constraint.node, constraint.rewritten) = (replace(constraint.node), constraint.rewritten.map(&mut replace));
    }
    formula.for_each(&mut |within| {
        for flag in [&mut within.maybe_undefined, &mut within.undefined, &mut within.jump] {
            *flag = replace(*flag);
        }
    });
}

/// The nodes in which `output` has a derivative, last first. No node `is_listed` before the call, or after it.
fn cone(nodes: &[Node], output: Id, is_listed: &mut [bool]) -> Vec<Id> {
    let (mut cone, mut next) = (vec![output], 0);
    while let Some(&id) = cone.get(next) {
        cone.extend(nodes[id].arguments().filter(|&operand| !core::mem::replace(&mut is_listed[operand], true)));
        next += 1;
    }
    cone.iter().for_each(|&id| is_listed[id] = false);
    cone.sort_unstable_by(|a, b| b.cmp(a));
    cone
}
