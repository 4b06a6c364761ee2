//! Which boxes are connected: union-find over the nodes of the trees.
//!
//! Two leaves that touch lie on either side of the cut at their last common ancestor. So each cut,
//! from the bottom up, walks down its two halves together, and follows only the pairs that touch.
//! It drops a pair that can add nothing: one side is all outer, or each is in one piece and the two
//! are linked already. That spares most of the 3ᴺ - 1 neighbours of a box.

use super::tree::{Branch, Opened, Tree};
use crate::bisect::{Location, tree::nodes::Node};
use core::ops::Deref;
use std::vec::Vec;

/// A tree whose nodes are numbered after those of the trees before it.
#[derive(Clone, Copy)]
pub(super) struct Numbered<'a, const N: usize> {
    tree: &'a Tree<N>,
    first: usize,
}

impl<const N: usize> Numbered<'_, N> {
    pub(super) fn id(&self, branch: &Branch<N>) -> usize {
        self.first + branch.node
    }
}

impl<const N: usize> Deref for Numbered<'_, N> {
    type Target = Tree<N>;

    fn deref(&self) -> &Tree<N> {
        self.tree
    }
}

/// How many pieces the inner and boundary boxes under a node make among themselves.
#[derive(Clone, Copy, PartialEq)]
enum Pieces {
    None,
    /// The node is then linked to that piece, and stands for it.
    One,
    Several,
}

pub(super) struct Links<const N: usize> {
    parents: Vec<usize>,
    pieces: Vec<Pieces>,
    /// The stack of [`join`](Self::join), kept for its memory.
    pairs: Vec<[Branch<N>; 2]>,
}

impl<const N: usize> Links<N> {
    /// Links all the inner and boundary boxes that touch.
    pub(super) fn of(trees: &[Tree<N>]) -> (Self, Vec<Numbered<'_, N>>) {
        let (mut numbered, mut count) = (Vec::new(), 0);
        for tree in trees {
            numbered.push(Numbered { tree, first: count });
            count += tree.nodes.capacity();
        }
        let mut links =
            Self { parents: (0..count).collect(), pieces: std::vec![Pieces::None; count], pairs: Vec::new() };
        numbered.iter().for_each(|&tree| links.within(tree));
        for (k, &tree) in numbered.iter().enumerate() {
            for &other in &numbered[..k] {
                links.join([other, tree], [other.root(), tree.root()]);
            }
        }
        (links, numbered)
    }

    /// The node that stands for the piece of node `id`.
    pub(super) fn piece(&mut self, mut id: usize) -> usize {
        while self.parents[id] != id {
            self.parents[id] = self.parents[self.parents[id]];
            id = self.parents[id];
        }
        id
    }

    fn within(&mut self, tree: Numbered<'_, N>) {
        // A branch comes up twice: before its halves, and after they have left their counts of pieces.
        let (mut waiting, mut counts) = (std::vec![(tree.root(), false)], Vec::new());
        while let Some((branch, halves_done)) = waiting.pop() {
            let count = match tree.open(branch) {
                Opened::Leaf(leaf) => usize::from(leaf.location != Location::Outside),
                Opened::Halves(_, [lower, upper]) if !halves_done => {
                    waiting.extend([(branch, true), (upper, false), (lower, false)]);
                    continue;
                }
                Opened::Halves(_, halves) => {
                    let count = counts.drain(counts.len() - 2..).sum::<usize>() - self.join([tree; 2], halves);
                    if count == 1 {
                        self.parents[tree.id(&branch)] = self.any_piece(tree, branch);
                    }
                    count
                }
            };
            self.pieces[tree.id(&branch)] = [Pieces::None, Pieces::One, Pieces::Several][count.min(2)];
            counts.push(count);
        }
    }

    /// One of the pieces under `branch`, which must have some.
    fn any_piece(&mut self, tree: Numbered<'_, N>, mut branch: Branch<N>) -> usize {
        while self.pieces[tree.id(&branch)] != Pieces::One
            && let Opened::Halves(_, halves) = tree.open(branch)
        {
            branch = halves[usize::from(self.pieces[tree.id(&halves[0])] == Pieces::None)];
        }
        self.piece(tree.id(&branch))
    }

    /// Links the boxes under one branch to those under the other, and counts the pieces fewer.
    fn join(&mut self, trees: [Numbered<'_, N>; 2], pair: [Branch<N>; 2]) -> usize {
        let mut joined = 0;
        self.pairs.push(pair);
        while let Some(pair) = self.pairs.pop() {
            let ids = [0, 1].map(|k| trees[k].id(&pair[k]));
            let pieces = ids.map(|id| self.pieces[id]);
            let apart = || pair[0].bounds.iter().zip(&pair[1].bounds).any(|(a, b)| a.hi() < b.lo() || b.hi() < a.lo());
            if pieces.contains(&Pieces::None) || apart() {
                continue;
            }
            let [a, b] = ids.map(|id| self.piece(id));
            if pieces == [Pieces::One; 2] && a == b {
                continue;
            }
            // Opening the shallower one keeps the two alike in size.
            let cut = [0, 1].map(|k| matches!(trees[k].nodes.get(pair[k].node), Node::Cut { .. }));
            if cut[0]
                && (!cut[1] || pair[0].depth <= pair[1].depth)
                && let Opened::Halves(_, [lower, upper]) = trees[0].open(pair[0])
            {
                self.pairs.push([lower, pair[1]]);
                self.pairs.push([upper, pair[1]]);
            } else if let Opened::Halves(_, [lower, upper]) = trees[1].open(pair[1]) {
                self.pairs.push([pair[0], lower]);
                self.pairs.push([pair[0], upper]);
            } else {
                self.parents[a.max(b)] = a.min(b);
                joined += 1;
            }
        }
        joined
    }
}
