//! What the shape of a tape settles about its affine forms, for every box alike.

use crate::tape::{Id, Node, Tape};
use std::vec;
use std::vec::Vec;

/// The most forms whose errors stay related when symbols are condensed.
pub(super) const MOST_CONDENSED: usize = 32;
/// With more unknowns than this, or more forms needed at once, a tape gets none: each form has a row for each unknown.
const MOST_UNKNOWNS: usize = 64;
const MOST_LIVE: usize = 4096;
/// No fewer symbols than this are condensed.
const FEWEST_CONDENSED: usize = 8;
/// A tape is an iteration if one chain of it has this many nodes that are used twice. Each can double an overestimate.
const ITERATION_DEPTH: u32 = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// The last node that reads its form, or zero if there is none.
    pub(super) last_reader: Id,
    /// It is read twice and is no unknown, so its error gets a symbol. Any other error just passes on to the reader.
    pub(super) has_symbol: bool,
    /// Symbols are condensed after it.
    pub(super) condenses: bool,
}

pub(crate) struct Schedule {
    /// One for each node.
    pub(super) uses: Vec<Uses>,
    /// The nodes of the constraints, in order, each once.
    pub(super) outputs: Vec<Id>,
    depth: u32,
}

impl Schedule {
    /// `None` if the tape is too wide.
    pub(crate) fn new(tape: &Tape<'_>) -> Option<Self> {
        if tape.unknowns() > MOST_UNKNOWNS {
            return None;
        }
        let mut uses = vec![Uses::default(); tape.nodes.len()];
        for (id, node) in tape.nodes.iter().enumerate() {
            for operand in node.arguments() {
                uses[operand].has_symbol = uses[operand].last_reader != 0 && operand >= tape.unknowns();
                uses[operand].last_reader = id;
            }
        }
        let (mut depths, mut deaths) = (vec![0; uses.len()], vec![0; uses.len()]);
        for (id, node) in tape.nodes.iter().enumerate() {
            depths[id] =
                node.arguments().map(|operand| depths[operand]).max().unwrap_or(0) + u32::from(uses[id].has_symbol);
            deaths[uses[id].last_reader.max(id)] += 1;
        }
        let (mut live, mut count) = (deaths, 0);
        for entry in &mut live {
            count = count + 1 - *entry;
            *entry = count;
        }
        if live.iter().any(|&live| live > MOST_LIVE) {
            return None;
        }
        mark_condensings(&tape.nodes, &live, &mut uses);
        let mut outputs: Vec<Id> = tape.constraints.iter().map(|constraint| constraint.node).collect();
        outputs.sort_unstable();
        outputs.dedup();
        Some(Self { uses, outputs, depth: depths.into_iter().max().unwrap_or(0) })
    }

    /// Whether intervals alone are likely to blow up.
    pub(crate) fn is_iteration(&self) -> bool {
        self.depth >= ITERATION_DEPTH
    }
}

/// Condenses once there are from one to two times as many new symbols as pay for it, where the fewest forms are live.
/// That tends to be between two steps of an iteration.
fn mark_condensings(nodes: &[Node], live: &[usize], uses: &mut [Uses]) {
    let (mut id, mut fresh, mut best) = (0, 0, None::<Id>);
    while id < nodes.len() {
        fresh += usize::from(uses[id].has_symbol);
        let enough = |at: Id| FEWEST_CONDENSED.max(2 * live[at].min(MOST_CONDENSED));
        // A flag has no form, and the sweep passes it by.
        if fresh >= enough(id) && !matches!(nodes[id], Node::Flag(_)) && best.is_none_or(|best| live[id] < live[best]) {
            best = Some(id);
        }
        if let Some(chosen) = best.filter(|&best| fresh >= 2 * enough(best)) {
            uses[chosen].condenses = true;
            (id, fresh, best) = (chosen, 0, None);
        }
        id += 1;
    }
}
