//! Groups of boxes that touch one another.

use super::boxes::{Side, enlarge, meet};
use core::ops::Range;
use std::vec;
use std::vec::Vec;

/// Fewer boxes than this are compared pair by pair.
const LEAF_BOXES: usize = 8;

/// The places of the boxes in each group, in the order of their first members.
///
/// The boxes go into a tree of hulls, and two branches are compared only if their hulls meet.
pub(super) fn touching_groups(boxes: &[&[Side]]) -> Vec<Vec<usize>> {
    let mut tree =
        Tree { boxes, order: (0..boxes.len()).collect(), branches: Vec::new(), leaders: (0..boxes.len()).collect() };
    if !boxes.is_empty() {
        let root = tree.grow(0..boxes.len());
        tree.link(root, root);
    }
    let (mut groups, mut places) = (Vec::<Vec<usize>>::new(), vec![0; boxes.len()]);
    for member in 0..boxes.len() {
        let leader = tree.leader(member);
        if leader == member {
            places[member] = groups.len();
            groups.push(Vec::new());
        }
        groups[places[leader]].push(member);
    }
    groups
}

struct Branch {
    hull: Vec<Side>,
    /// Its boxes, as places in [`Tree::order`].
    members: Range<usize>,
    halves: Option<[usize; 2]>,
}

struct Tree<'a> {
    boxes: &'a [&'a [Side]],
    order: Vec<usize>,
    branches: Vec<Branch>,
    /// For each box, one of its group that comes no later.
    leaders: Vec<usize>,
}

impl Tree<'_> {
    fn grow(&mut self, members: Range<usize>) -> usize {
        let (boxes, order) = (self.boxes, &mut self.order[members.clone()]);
        let mut hull = boxes[order[0]].to_vec();
        order.iter().for_each(|&member| enlarge(&mut hull, boxes[member]));
        let mut halves = None;
        if order.len() > LEAF_BOXES {
            // The side on which the hull is most boxes wide parts them best, whatever the units.
            let length =
                |k: usize| (hull[k].hi + hull[k].neg_lo) / (boxes[order[0]][k].hi + boxes[order[0]][k].neg_lo + 1e-300);
            let side = (0..hull.len()).fold(0, |best, k| if length(k) > length(best) { k } else { best });
            let middle = members.start + order.len() / 2;
            order.select_nth_unstable_by(order.len() / 2, |&a, &b| boxes[a][side].hi.total_cmp(&boxes[b][side].hi));
            halves = Some([self.grow(members.start..middle), self.grow(middle..members.end)]);
        }
        self.branches.push(Branch { hull, members, halves });
        self.branches.len() - 1
    }

    /// Joins the groups of every box of one branch and every box of another that it meets.
    fn link(&mut self, a: usize, b: usize) {
        let (first, second) = (&self.branches[a], &self.branches[b]);
        match (first.halves, second.halves) {
            _ if !meet(&first.hull, &second.hull) => {}
            (Some([low, high]), _) if a == b => {
                [(low, low), (high, high), (low, high)].into_iter().for_each(|(a, b)| self.link(a, b))
            }
            (Some(halves), _) if first.members.len() >= second.members.len() => {
                halves.into_iter().for_each(|half| self.link(half, b))
            }
            (_, Some(halves)) => halves.into_iter().for_each(|half| self.link(a, half)),
            _ => {
                let others = second.members.clone();
                for i in first.members.clone() {
                    for j in others.clone() {
                        let (one, other) = (self.order[i], self.order[j]);
                        if meet(self.boxes[one], self.boxes[other]) {
                            let (one, other) = (self.leader(one), self.leader(other));
                            self.leaders[one.max(other)] = one.min(other);
                        }
                    }
                }
            }
        }
    }

    /// The first box of a group.
    fn leader(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }
}
