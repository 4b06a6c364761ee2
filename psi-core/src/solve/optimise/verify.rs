//! From a point that nearly lies in the set to a box that is proved to hold one that does. No equation is relaxed.

use super::goal::Witness;
use super::local::LocalSearch;
use crate::solve::boxes::Side;
use crate::tape::{Rounding, each_lane};
use std::vec;
use std::vec::Vec;

/// Verifies the current point of a local search, on which it has just made a forward sweep.
///
/// Under equations, as many unknowns are left free and the others fixed, and Krawczyk's test proves a root. The rest
/// of the set must then hold on the whole box around it.
pub(super) fn verify(search: &mut LocalSearch<'_>) -> Option<Witness> {
    search.grant_graph();
    if let Some(witness) = best_inside(search, 1 << search.lane) {
        return Some(witness);
    }
    let is_equation = |k: &usize| search.demands[*k].1.is_single();
    let places: Vec<usize> = (0..search.demands.len()).filter(is_equation).collect();
    let equations: Vec<usize> = places.iter().map(|&k| search.demands[k].0).collect();
    let basis = choose_basis(search, &places).filter(|basis| !basis.is_empty())?;
    let point: Vec<Side> = search.point.iter().map(|&x| Side::point(x)).collect();
    let sides = search.prover.root_near(&point, &equations, &basis)?;
    search.prover.sweeps.load(0, &sides);
    search.prover.sweeps.forward(Rounding::Tight);
    equations.into_iter().for_each(|index| search.granted[index] = true);
    best_inside(search, 1)
}

/// After a forward sweep with t at zero, the best of these lanes whose boxes lie in the set, given what is granted.
pub(super) fn best_inside(search: &LocalSearch<'_>, lanes: u32) -> Option<Witness> {
    let sweeps = &search.prover.sweeps;
    let values =
        each_lane(lanes & sweeps.truth(&search.granted).holds).map(|lane| (lane, search.goal.value(sweeps, lane).hi));
    let (lane, value) = values.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Witness { sides: sweeps.sides(lane).collect(), value })
}

/// One unknown for each of these demands, by elimination with the largest pivot. An unknown counts for as much as it
/// has room to move in.
fn choose_basis(search: &LocalSearch<'_>, demands: &[usize]) -> Option<Vec<usize>> {
    let scales = search.scales();
    let room = |k: usize| scales[k].min(search.point[k] - search.range(k).0).min(search.range(k).1 - search.point[k]);
    let dense = |&demand: &usize| {
        let mut row = vec![0.0; scales.len()];
        search.rows[2 * demand].normal.iter().for_each(|&(k, slope)| row[k] = slope * room(k));
        row
    };
    let (mut rows, mut basis) = (demands.iter().map(dense).collect::<Vec<_>>(), Vec::new());
    while let Some(row) = rows.pop() {
        let pivot =
            (0..row.len()).max_by(|&a, &b| row[a].abs().total_cmp(&row[b].abs())).filter(|&k| row[k].abs() > 0.0)?;
        for other in &mut rows {
            let multiple = other[pivot] / row[pivot];
            other.iter_mut().zip(&row).for_each(|(entry, of_pivot)| *entry -= multiple * of_pivot);
            other[pivot] = 0.0;
        }
        basis.push(pivot);
    }
    basis.sort_unstable();
    basis.dedup();
    Some(basis)
}
