//! Bounds on a product of zero and infinity, such as sin(x)·(1/x) or x·ln x, within a forward sweep.
//!
//! Both factors depend on some node, the *pivot*, which need not be an unknown. Take any point of the box, hold the
//! nodes that do not depend on the pivot at their values there, and move the pivot to its own value from an *anchor* at
//! which the product is singular. An expansion along that segment, with the held nodes as intervals, then holds the
//! product at every point. So this works in any dimension.

use super::scaled::is_bounded;
use super::{Approach, Range, Scaled};
use crate::elementary::lanewise::in_one_lane;
use crate::enclosure::{Bounds, Path};
use crate::function::split::simplest;
use crate::simd::Portable;
use crate::tape::{Id, Intervals, LANES, LaneSet, Node, Tape, each_lane};
use std::collections::{BTreeSet, HashMap};
use std::vec::Vec;

/// How far back from a product its pivots are sought, in nodes, and how many are tried.
const MOST_ANCESTORS: usize = 32;
const MOST_PIVOTS: usize = 3;
/// After this many products that stay unbounded, no more are tried on a box. It has a true pole, or has blown up.
const MOST_FAILURES: u8 = 3;

/// For each node, whether it is a product with a factor that can be infinite where the other is zero. Polynomials have
/// none, and so pay nothing.
pub(in crate::tape) fn steep_products(nodes: &[Node]) -> Vec<bool> {
    let mut has_step: Vec<bool> = Vec::with_capacity(nodes.len());
    for node in nodes {
        has_step.push(matches!(node, Node::Step(_)) || node.arguments().any(|operand| has_step[operand]));
    }
    nodes.iter().zip(has_step).map(|(node, has_step)| has_step && matches!(node, Node::Product(..))).collect()
}

/// A pivot, and then the nodes that depend on it, in order, up to the product.
type Route = Vec<Id>;

#[derive(Default)]
pub(in crate::tape) struct Indeterminate {
    /// Those of each product that has been tried.
    routes: HashMap<Id, Vec<Route>>,
    failures: [u8; LANES],
    /// The nodes of a route, and those that it holds.
    nodes: Vec<(Id, Scaled)>,
}

impl Indeterminate {
    /// Starts on new boxes.
    pub(in crate::tape) fn restart(&mut self) {
        self.failures = [0; LANES];
    }

    /// Narrows a product that is unbounded in these lanes.
    #[cold]
    #[inline(never)]
    pub(in crate::tape) fn bound(&mut self, tape: &Tape<'_>, product: Id, lanes: LaneSet, values: &mut [Intervals]) {
        let Node::Product(a, b) = tape.nodes[product] else { return };
        for lane in each_lane(lanes) {
            let [x, y] = [a, b].map(|factor| in_one_lane(values[factor].lane(lane)));
            let is_indeterminate = x.holds_zero() && !is_bounded(y) || y.holds_zero() && !is_bounded(x);
            if self.failures[lane] == MOST_FAILURES || !is_indeterminate {
                continue;
            }
            let routes = self.routes.entry(product).or_insert_with(|| routes(&tape.nodes, product, [a, b]));
            let found =
                routes.iter().find_map(|route| Walk { tape, route, values, lane, nodes: &mut self.nodes }.bound());
            match found {
                Some(found) => {
                    let narrowed = values[product].lane(lane).meet(Bounds::<f64>::splat(found.lo().0, found.hi.0));
                    values[product].set_lane(lane, narrowed);
                }
                None => self.failures[lane] += u8::from(!routes.is_empty()),
            }
        }
    }
}

/// The routes from the latest nodes that both `factors` depend on. A join is always held, so no flag matters.
fn routes(nodes: &[Node], product: Id, factors: [Id; 2]) -> Vec<Route> {
    let operands = |id: Id| nodes[id].arguments().filter(move |_| !matches!(nodes[id], Node::Join { .. }));
    let (mut pending, mut ancestors) = (BTreeSet::from([product]), Vec::new());
    while let Some(id) = pending.pop_last().filter(|_| ancestors.len() < MOST_ANCESTORS) {
        ancestors.push(id);
        pending.extend(operands(id));
    }
    let from = |place: usize| {
        let mut route = std::vec![ancestors[place]];
        for &id in ancestors[..place].iter().rev() {
            if operands(id).any(|operand| route.contains(&operand)) {
                route.push(id);
            }
        }
        route
    };
    (1..ancestors.len())
        .map(from)
        .filter(|route| factors.iter().all(|factor| route.contains(factor)))
        .take(MOST_PIVOTS)
        .collect()
}

/// One route, on one box.
struct Walk<'a> {
    tape: &'a Tape<'a>,
    route: &'a [Id],
    values: &'a [Intervals],
    lane: usize,
    nodes: &'a mut Vec<(Id, Scaled)>,
}

impl Walk<'_> {
    /// A finite bound on the product, from the first anchor that gives one.
    fn bound(&mut self) -> Option<Range> {
        let (side, tape, route) = (self.values[self.route[0]].lane(self.lane), self.tape, self.route);
        // Any other node that is unbounded has most likely blown up, and would only waste the time.
        let is_input = |id: Id| id < tape.unknowns();
        if side.mag().is_infinite() && !tape.nodes[route[0]].arguments().all(is_input) {
            return None;
        }
        // These are guesses. A wrong one gives no finite bound.
        let roots = route.iter().filter_map(|&id| match &tape.nodes[id] {
            Node::Sum(sum)
                if let [term] = sum.terms[..]
                    && term.node == route[0] =>
            {
                Some(-sum.constant.hi / term.coefficient.hi)
            }
            _ => None,
        });
        let round = [0.0, 1.0, -1.0, side.lo(), side.hi, simplest(side.lo(), side.hi)];
        let mut tried: Vec<f64> = Vec::new();
        for anchor in roots.chain(round).filter(|&x| x.is_finite() && side.lo() <= x && x <= side.hi) {
            if !tried.contains(&anchor) {
                tried.push(anchor);
                if let found @ Some(_) = self.bound_from(anchor, side) {
                    return found;
                }
            }
        }
        None
    }

    fn bound_from(&mut self, anchor: f64, side: Bounds<f64>) -> Option<Range> {
        let at_anchor = self.product(Approach::from_distance(1.0), Scaled::fixed(Range::splat(anchor, anchor)));
        if at_anchor.is_some() && side.mag().is_finite() {
            return None;
        }
        let mut hull = at_anchor;
        for (end, direction) in [(side.lo(), -1.0), (side.hi, 1.0)].into_iter().filter(|&(end, _)| end != anchor) {
            // The length rounds up. An infinite side is covered by one unit, and by a ray from there on.
            let from_anchor = |x: f64| Range::splat(x, x).sub(Range::splat(anchor, anchor));
            let length = if end.is_finite() { from_anchor(end).mag().0.min(f64::MAX) } else { 1.0 };
            let (approach, step) =
                (Approach::from_distance(length), Range::splat(direction * length, direction * length));
            let near = Range::splat(anchor, anchor).add(step.hull(Range::splat(0.0, 0.0))).meet(in_one_lane(side));
            let ray = (!end.is_finite() || length == f64::MAX).then(|| approach.ray(anchor, step, -1.0));
            for pivot in [Scaled::line(anchor, step, near)].into_iter().chain(ray) {
                if let Some(values) = self.product(approach, pivot) {
                    hull = Some(is_bounded(values).then(|| hull.map_or(values, |hull| hull.hull(values)))?);
                }
            }
        }
        hull.filter(|&hull| is_bounded(hull))
    }

    /// The values of the product as the pivot moves, unless a step on the way to it is nowhere defined.
    fn product(&mut self, approach: Approach, pivot: Scaled) -> Option<Range> {
        self.nodes.clear();
        self.nodes.push((self.route[0], pivot));
        for &id in &self.route[1..] {
            for held in self.tape.nodes[id].arguments().filter(|operand| !self.route.contains(operand)) {
                self.nodes.push((held, Scaled::fixed(in_one_lane(self.values[held].lane(self.lane)))));
            }
            let operand =
                |wanted: Id| &self.nodes.iter().find(|entry| entry.0 == wanted).expect("it is held or on the route").1;
            let mut path = Path::<Portable>::start();
            let node = approach.node(self.tape, id, operand, &mut path);
            if path.undefined {
                return None;
            }
            self.nodes.push((id, node));
        }
        self.nodes.last().map(|(_, product)| product.range)
    }
}
