//! Where the matrix of the linear relaxation is not zero. That depends only on the tape, so threads share it.

use crate::tape::{Id, Lines, Tape};
use core::ops::Range;
use std::vec;
use std::vec::Vec;

/// The cost of a block grows with the cube of its rows or its columns, whichever are fewer. If both pass the number of
/// unknowns by more than this, the constraints are relaxed in several blocks.
const SPARE_ORDER: usize = 48;

pub(crate) struct Pattern {
    pub(super) blocks: Vec<Block>,
    /// The nodes that some output has a derivative in, in order.
    pub(super) nodes: Vec<Id>,
}

/// A sparse matrix, stored by columns. It has a row for each of some constraints, and a column for each node that has
/// an error: first the unknowns, then the other nodes that several rows share, then those that only one row has.
pub(super) struct Block {
    pub(super) rows: Vec<Constraint>,
    /// The columns of the unknowns, and of the shared nodes.
    pub(super) columns: Vec<Column>,
    pub(super) unknown_columns: usize,
    /// The row and the node of each entry.
    pub(super) entries: Vec<(usize, Id)>,
    /// The same for the slack of each row, which has no node.
    pub(super) slack_entries: Vec<(usize, Id)>,
    /// It has so few columns that its [`Gram`](super::gram::Gram) matrix is factored by those.
    pub(super) is_tall: bool,
    /// For each row of the matrix that is factored, its first entry.
    pub(super) first_neighbours: Vec<usize>,
}

pub(super) struct Constraint {
    /// Its place on the tape.
    pub(super) index: usize,
    /// Its entries, in the order of its cone.
    pub(super) entries: Vec<usize>,
    /// Those that have a column, each after the place of that, in order.
    pub(super) by_column: Vec<(usize, usize)>,
}

pub(super) struct Column {
    pub(super) node: Id,
    pub(super) entries: Range<usize>,
}

impl Pattern {
    pub(crate) fn new(tape: &Tape<'_>) -> Self {
        let mut order: Vec<usize> = (0..tape.constraints.len()).collect();
        order.sort_by_key(|&index| !tape.constraints[index].is_equation());
        let (whole, most) = (Block::new(tape, &order), tape.unknowns() + SPARE_ORDER);
        let blocks = match whole.first_neighbours.len() {
            0 => Vec::new(),
            size if size <= most => vec![whole],
            _ => order.chunks(most).map(|rows| Block::new(tape, rows)).collect(),
        };
        let mut is_used = vec![false; tape.nodes.len()];
        tape.constraints.iter().flat_map(|constraint| &constraint.cone).for_each(|&id| is_used[id] = true);
        Self { blocks, nodes: (0..tape.nodes.len()).filter(|&id| is_used[id]).collect() }
    }
}

impl Block {
    fn new(tape: &Tape<'_>, constraints: &[usize]) -> Self {
        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        for (row, &index) in constraints.iter().enumerate() {
            let start = cells.len();
            let nodes = tape.constraints[index].cone.iter().filter(|&&id| Lines::has_error(&tape.nodes[id]));
            cells.extend(nodes.enumerate().map(|(place, &node)| (node, row, place)));
            rows.push(Constraint { index, entries: vec![0; cells.len() - start], by_column: Vec::new() });
        }
        cells.sort_unstable();
        let (shared, private): (Vec<_>, Vec<_>) =
            cells.chunk_by(|a, b| a.0 == b.0).partition(|column| column.len() > 1 || column[0].0 < tape.unknowns());

        let (mut columns, mut entries) = (Vec::new(), Vec::new());
        let mut first_neighbours: Vec<usize> = (0..rows.len()).collect();
        for (k, column) in shared.iter().chain(&private).enumerate() {
            if k < shared.len() {
                columns.push(Column { node: column[0].0, entries: entries.len()..entries.len() + column.len() });
            }
            for &(node, row, place) in *column {
                rows[row].entries[place] = entries.len();
                rows[row].by_column.extend((k < shared.len()).then_some((k, entries.len())));
                entries.push((row, node));
                first_neighbours[row] = first_neighbours[row].min(column[0].1);
            }
        }
        let unknown_columns = columns.partition_point(|column| column.node < tape.unknowns());
        let is_tall = !columns.is_empty() && rows.len() > 2 * columns.len() + 4;
        if is_tall {
            first_neighbours = vec![0; columns.len()];
        }
        let slack_entries = (0..rows.len()).map(|row| (row, 0)).collect();
        Self { rows, columns, unknown_columns, entries, slack_entries, is_tall, first_neighbours }
    }

    /// How many entries belong to unknowns, and how many to those and the shared nodes.
    pub(super) fn entry_counts(&self) -> (usize, usize) {
        let end = |columns: &[Column]| columns.last().map_or(0, |column| column.entries.end);
        (end(&self.columns[..self.unknown_columns]), end(&self.columns))
    }
}
