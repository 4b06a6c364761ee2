//! The results that exist only with `std`: pavings, their components, and counts of outliers.

use super::numbers::{Float, PerSide};
use super::require;
use super::results::{checked_overlap, checked_volume};
use crate::bisect::tree::nodes::{Node, Nodes};
use crate::bisect::{Location, Outliers, Summary};
use crate::enclosure::Bounds;
use crate::function::split::cut_point;
use crate::interval::Interval;
use crate::paving::names::SideNames;
use crate::paving::tree::{Branch, Opened, Tree};
use crate::paving::{Component, Paving};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{string::String, vec::Vec};

/// `List` holds the nodes of one tree. Writing streams them from the tree, since a paving may fill most of the memory.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Paving")]
struct PavingShape<List, const N: usize> {
    names: Vec<String>,
    summary: Summary,
    trees: Vec<TreeShape<List, N>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Tree")]
struct TreeShape<List, const N: usize> {
    search: PerSide<Interval, N>,
    nodes: List,
}

/// A box of a tree. The nodes of its lower half follow a cut, and then those of its upper half.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Node")]
enum NodeShape {
    Inside,
    Outside,
    /// With its overlap.
    Boundary(Float),
    /// With the side that is cut, and where. A tree finds that point again by [`cut_point`]. It is stored all the same,
    /// so that a change to that function can never silently move the boxes of an older file.
    Cut(u8, Float),
}

/// Writes the nodes of a tree.
struct NodesOf<'a, const N: usize>(&'a Tree<N>);

impl<const N: usize> NodesOf<'_, N> {
    fn iter(&self) -> impl Iterator<Item = NodeShape> {
        let mut waiting = std::vec![self.0.root()];
        core::iter::from_fn(move || {
            Some(match self.0.open(waiting.pop()?) {
                Opened::Leaf(leaf) => match leaf.location {
                    Location::Inside => NodeShape::Inside,
                    Location::Outside => NodeShape::Outside,
                    Location::Boundary => NodeShape::Boundary(Float(leaf.probability)),
                },
                Opened::Halves(side, [lower, upper]) => {
                    waiting.extend([upper, lower]);
                    NodeShape::Cut(side as u8, Float(lower.bounds[side].hi()))
                }
            })
        })
    }
}

impl<const N: usize> Serialize for NodesOf<'_, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Binary formats write the length first.
        let mut list = serializer.serialize_seq(Some(self.iter().count()))?;
        self.iter().try_for_each(|node| list.serialize_element(&node))?;
        list.end()
    }
}

impl<const N: usize> TreeShape<Vec<NodeShape>, N> {
    fn checked(self) -> Result<Tree<N>, &'static str> {
        let search = self.search.checked()?;
        // Each waiting box has a place in `nodes`, which is filled in when its turn comes.
        let (mut nodes, mut waiting) =
            (std::vec![Node::Outer], std::vec![Branch { node: 0, bounds: search, depth: 0 }]);
        for shape in self.nodes {
            let Branch { node, bounds, depth } = waiting.pop().ok_or("a tree has more nodes than its cuts make")?;
            nodes[node] = match shape {
                NodeShape::Inside => Node::Inner,
                NodeShape::Outside => Node::Outer,
                NodeShape::Boundary(overlap) => Node::Boundary(checked_overlap(Location::Boundary, overlap)?),
                NodeShape::Cut(side, Float(point)) => {
                    let side = usize::from(side);
                    let whole = bounds.get(side).ok_or("a cut is across a side that the box does not have")?;
                    let (lo, hi) = (whole.lo(), whole.hi());
                    require(cut_point(Bounds::<f64>::new(lo, hi)) == Some(point), "a cut is not where psi cuts")?;
                    let halves = [nodes.len(), nodes.len() + 1];
                    nodes.extend([Node::Outer; 2]);
                    for (node, lo, hi) in [(halves[1], point, hi), (halves[0], lo, point)] {
                        let mut half = Branch { node, bounds, depth: depth + 1 };
                        half.bounds[side] = Interval::trusted(lo, hi);
                        waiting.push(half);
                    }
                    Node::Cut { side, halves }
                }
            };
        }
        require(waiting.is_empty(), "a tree has fewer nodes than its cuts make")?;
        Ok(Tree { search, nodes: Nodes::of(&nodes) })
    }
}

impl<const N: usize> PavingShape<Vec<NodeShape>, N> {
    fn checked(self) -> Result<Paving<N>, &'static str> {
        let Self { names, summary, trees } = self;
        require(SideNames::fit(&names, N), "`names` must have one name for each side, and no two alike")?;
        require(names.iter().all(|name| is_plain(name)), "a name must be an identifier, which may have an index")?;
        require(!trees.is_empty(), "a paving must have a tree")?;

        let (mut inner, mut boundary) = (0, 0);
        for node in trees.iter().flat_map(|tree| &tree.nodes) {
            inner += u64::from(matches!(node, NodeShape::Inside));
            boundary += u64::from(matches!(node, NodeShape::Boundary(_)));
        }
        let trees = trees.into_iter().map(TreeShape::checked).collect::<Result<Vec<_>, _>>()?;
        let counted = (summary.inner_boxes, summary.boundary_boxes) == (inner, boundary);
        require(counted, "the summary must count the inner and boundary boxes that the trees have")?;
        let apart = (0..trees.len()).all(|i| trees[..i].iter().all(|earlier| !earlier.overlaps(&trees[i])));
        require(apart, "the search boxes of a paving must not overlap")?;
        Ok(Paving { trees, names: SideNames::Read(names), summary })
    }
}

/// Whether a name needs no quotes in the header of a CSV file, which holds for all that a Rust argument can have.
fn is_plain(name: &str) -> bool {
    let allowed = |c: char| c.is_ascii_alphanumeric() || "_#[]".contains(c) || !c.is_ascii() && !c.is_control();
    !name.is_empty() && name.chars().all(allowed)
}

impl<const N: usize> Serialize for Paving<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let trees = self.trees.iter().map(|tree| TreeShape { search: PerSide(tree.search), nodes: NodesOf(tree) });
        PavingShape { names: self.names.spell(N), summary: self.summary, trees: trees.collect() }.serialize(serializer)
    }
}

impl<'de, const N: usize> Deserialize<'de> for Paving<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PavingShape::<Vec<NodeShape>, N>::deserialize(deserializer)?.checked().map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Component")]
struct ComponentShape<const N: usize> {
    boxes: Vec<PerSide<Interval, N>>,
    volume: Interval,
    has_inner: bool,
}

impl<const N: usize> ComponentShape<N> {
    fn of(component: &Component<N>) -> Self {
        let boxes = component.boxes().map(PerSide).collect();
        Self { boxes, volume: component.volume(), has_inner: component.has_inner() }
    }

    fn checked(self) -> Result<Component<N>, &'static str> {
        require(!self.boxes.is_empty(), "a component must have a box")?;
        let volume = checked_volume(self.volume)?;
        require(self.has_inner || volume.lo() == 0.0, "the `volume` must start at 0 if there is no inner box")?;
        let boxes = self.boxes.into_iter().map(PerSide::checked).collect::<Result<_, _>>()?;
        Ok(Component::of(boxes, volume, self.has_inner))
    }
}

through_shape!(Component<N>, ComponentShape);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Outliers")]
struct OutliersShape {
    at_least: usize,
    at_most: usize,
}

impl OutliersShape {
    fn of(&Outliers { at_least, at_most }: &Outliers) -> Self {
        Self { at_least, at_most }
    }

    fn checked(self) -> Result<Outliers, &'static str> {
        let Self { at_least, at_most } = self;
        require(at_least <= at_most, "`at_least` must not be above `at_most`")?;
        Ok(Outliers { at_least, at_most })
    }
}

through_shape!(Outliers, OutliersShape);
