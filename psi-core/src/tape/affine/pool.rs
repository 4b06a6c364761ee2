//! The forms that later nodes will read, and the symbols that they are in.
//!
//! Each condensing loses a little. If one error went through all of them, the loss would grow exponentially with the
//! length of the tape, which is the wrapping effect again. So condensed symbols form *blocks*, and a block is touched
//! again only when several of its own level are merged into one of the next. An error then goes through a few
//! condensings, however long the tape. The idea is that of Kühn's cascade.

use super::Schedule;
use super::condense::condense;
use super::form::Form;
use crate::simd::Lanes;
use crate::tape::{Id, Node, Row};
use std::boxed::Box;
use std::vec::Vec;

/// This many blocks of one level are merged.
const BLOCKS_MERGED: usize = 3;
/// Blocks of this level merge into one of the same, so that the number of symbols is bounded.
const TOP_LEVEL: u8 = 4;

pub(super) struct Pool<'a> {
    pub(super) schedule: &'a Schedule,
    /// In the order of their nodes. A form is boxed since it is large, and often moved.
    live: Vec<(Id, Box<Form>)>,
    /// They are kept for their memory.
    #[allow(clippy::vec_box)]
    spare: Vec<Box<Form>>,
    /// The number of symbols, and the first of those that are neither unknowns nor condensed.
    symbols: usize,
    first_fresh: usize,
    /// The first symbol and the level of each block, in order.
    blocks: Vec<(usize, u8)>,
    scratch: Vec<Row>,
}

impl<'a> Pool<'a> {
    pub(super) fn new(schedule: &'a Schedule) -> Self {
        let (live, spare, blocks, scratch) = Default::default();
        Self { schedule, live, spare, symbols: 0, first_fresh: 0, blocks, scratch }
    }

    /// Starts a sweep, in which this many symbols are set aside for the unknowns.
    pub(super) fn restart(&mut self, unknowns: usize) {
        self.spare.extend(self.live.drain(..).map(|(_, form)| form));
        self.blocks.clear();
        (self.symbols, self.first_fresh) = (unknowns, unknowns);
    }

    /// A form to overwrite.
    #[inline]
    pub(super) fn blank(&mut self) -> Box<Form> {
        self.spare.pop().unwrap_or_default()
    }

    #[inline]
    fn place(&self, id: Id) -> Result<usize, usize> {
        self.live.binary_search_by_key(&id, |entry| entry.0)
    }

    #[inline]
    pub(super) fn form(&self, id: Id) -> &Form {
        &self.live[self.place(id).expect("a form is kept until its last use")].1
    }

    /// Takes the closed form of a node, drops those that it was the last to read, and condenses if that is due.
    #[inline(always)]
    pub(super) fn keep<V: Lanes>(&mut self, id: Id, node: &Node, mut form: Box<Form>) {
        for operand in node.arguments().filter(|&operand| self.schedule.uses[operand].last_reader == id) {
            if let Ok(place) = self.place(operand) {
                self.spare.push(self.live.remove(place).1);
            }
        }
        let uses = self.schedule.uses[id];
        if uses.has_symbol {
            form.name_error::<V>(self.symbols);
            self.symbols += 1;
        }
        if uses.last_reader > id {
            self.live.push((id, form))
        } else {
            self.spare.push(form)
        }
        if uses.condenses {
            let mut block = (self.first_fresh, 0);
            loop {
                self.symbols = block.0 + condense::<V>(&mut self.live, block.0, &mut self.scratch);
                self.blocks.push(block);
                let Some(first) =
                    self.blocks.len().checked_sub(BLOCKS_MERGED).filter(|&first| self.blocks[first].1 == block.1)
                else {
                    break;
                };
                block = (self.blocks[first].0, TOP_LEVEL.min(block.1 + 1));
                self.blocks.truncate(first);
            }
            self.first_fresh = self.symbols;
        }
    }
}
