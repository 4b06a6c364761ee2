//! From the findings of a search to its answer: each root once, and the other boxes in clusters.

use super::boxes::{Boxes, Side, compare, enlarge, is_subset};
use super::cuts::width;
use super::groups::touching_groups;
use super::proof::{Outcome, Prover, Root, widened};
use super::roots::Doubts;
use super::search::Ending;
use super::worker::System;
use crate::tape::Rounding;
use std::vec;
use std::vec::Vec;

/// A run that is cut short must return at once. If it has more boxes than this, they become one cluster.
const MOST_BOXES_IN_HASTE: usize = 20_000;

/// The [size](super::cuts::Cuts::size) of a gap that does not part two clusters of tiny boxes.
const SMALL_GAP: f64 = 1e-4;

pub(super) struct Cluster {
    pub(super) hull: Vec<Side>,
    pub(super) boxes: Boxes,
    pub(super) doubts: Doubts,
}

/// The enclosures of the roots and the clusters, each in order.
pub(super) fn conclude(system: &System<'_>, ending: Ending<'_>) -> (Vec<Vec<Side>>, Vec<Cluster>) {
    let Ending { mut findings, interruption, mut unexplored, mut worker, .. } = ending;
    let (prover, explored) = (&mut worker.prover, findings.leaves.len());
    let mut boxes = if interruption.is_none() { findings.leaves.sorted() } else { findings.leaves };
    boxes.append(&mut unexplored);

    let mut clusters = Vec::new();
    for members in group(system, &boxes, interruption.is_some()) {
        let mut cluster = Cluster::of(members.iter().map(|&member| boxes.get(member)));
        cluster.doubts.unexplored = members.iter().any(|&member| member >= explored);
        if system.is_square && interruption.is_none() {
            // The pieces of a cluster may each have been too small to hold the root.
            match prover.prove(&cluster.hull) {
                Outcome::Root(root) => {
                    findings.roots.push(root);
                    continue;
                }
                Outcome::NoRoot => continue,
                Outcome::Marginal => {}
                Outcome::Unknown => cluster.doubts.singular = true,
            }
        }
        clusters.push(cluster);
    }
    findings.roots.sort_by(|a, b| compare(&a.enclosure, &b.enclosure).then_with(|| compare(&a.region, &b.region)));
    let roots = merge(&findings.roots, prover, &mut clusters);
    for cluster in &mut clusters {
        cluster.diagnose(prover, &system.cuts.search);
    }
    clusters.sort_by(|a, b| compare(&a.hull, &b.hull));
    (roots, clusters)
}

/// Around a multiple root, rounding lets some boxes be excluded and not their neighbours. So boxes count as one
/// cluster also across a gap that is no wider than they are, or if they are tiny, a gap that is still small.
fn group(system: &System<'_>, boxes: &Boxes, in_haste: bool) -> Vec<Vec<usize>> {
    if in_haste && boxes.len() > MOST_BOXES_IN_HASTE {
        return vec![(0..boxes.len()).collect()];
    }
    let pad = |(unknown, side): (usize, &Side)| {
        let widths =
            if system.cuts.is_even { 0.5 } else { (SMALL_GAP / system.cuts.size(unknown, *side)).clamp(0.5, 1e4) };
        let room = if width(*side).is_finite() { widths * width(*side) + 1e-14 * side.mag() } else { 0.0 };
        Side { neg_lo: side.neg_lo + room, hi: side.hi + room }
    };
    let padded: Vec<Side> = boxes.iter().flat_map(|sides| sides.iter().enumerate().map(pad)).collect();
    touching_groups(&padded.chunks(boxes.dimension()).collect::<Vec<_>>())
}

/// One enclosure for each root. A root on a cut is found from both sides, and enclosures that meet are of the same
/// root if one region holds them all. If that cannot be shown, they become a cluster.
fn merge(found: &[Root], prover: &mut Prover<'_>, clusters: &mut Vec<Cluster>) -> Vec<Vec<Side>> {
    let enclosures: Vec<&[Side]> = found.iter().map(|root| &root.enclosure[..]).collect();
    let mut roots = Vec::new();
    for members in touching_groups(&enclosures) {
        let cluster = Cluster::of(members.iter().map(|&member| enclosures[member]));
        if members.iter().any(|&member| is_subset(&cluster.hull, &found[member].region))
            || matches!(prover.prove(&cluster.hull), Outcome::Root(_))
        {
            let mut common = cluster.hull;
            for sides in cluster.boxes.iter() {
                common.iter_mut().zip(sides).for_each(|(side, other)| *side = side.meet(*other));
            }
            roots.push(common);
        } else {
            clusters.push(cluster);
        }
    }
    // Roots that agree on a side to within rounding are ordered by the next.
    order(&mut roots, 0);
    roots
}

/// Sorts by one side, and by the later ones where enclosures overlap on that.
fn order(roots: &mut [Vec<Side>], mut side: usize) {
    let mut rest = roots;
    while rest.len() > 1 && side < rest[0].len() {
        rest.sort_by(|a, b| b[side].neg_lo.total_cmp(&a[side].neg_lo));
        let overlap = |a: &Vec<Side>, b: &Vec<Side>| b[side].lo() <= a[side].hi;
        // The longest run goes on in this loop, which keeps the recursion shallow.
        let mut runs: Vec<&mut [Vec<Side>]> = rest.chunk_by_mut(overlap).collect();
        runs.sort_by_key(|run| run.len());
        rest = runs.pop().unwrap_or_default();
        side += 1;
        runs.into_iter().for_each(|run| order(run, side));
    }
}

impl Cluster {
    fn of<'a>(mut members: impl Iterator<Item = &'a [Side]>) -> Self {
        let first = members.next().expect("a group has a member");
        let mut cluster = Self { hull: first.to_vec(), boxes: Boxes::new(first.len()), doubts: Doubts::default() };
        for sides in [first].into_iter().chain(members) {
            enlarge(&mut cluster.hull, sides);
            cluster.boxes.push(sides, 0.0);
        }
        cluster
    }

    fn diagnose(&mut self, prover: &mut Prover<'_>, search: &[Side]) {
        // A proof looks a few floats beyond the hull, so a jump or the edge of a domain there stops it too.
        let widen = |(&side, &whole)| if width(side).is_finite() { widened(side, 0.0, whole) } else { side };
        let near: Vec<Side> = self.hull.iter().zip(search).map(widen).collect();
        prover.sweeps.load(0, &near);
        prover.sweeps.forward(Rounding::Tight);
        let roughness = prover.sweeps.roughness();
        self.doubts.undefined = roughness.maybe_undefined & 1 == 1;
        self.doubts.jump = roughness.jump & 1 == 1;
        self.doubts.singular &= !(self.doubts.undefined || self.doubts.jump);
        self.doubts.edge =
            self.hull.iter().zip(search).any(|(side, whole)| side.neg_lo >= whole.neg_lo || side.hi >= whole.hi);
    }
}
