//! The results that need no allocator.

use super::numbers::{Float, PerSide};
use super::require;
use crate::bisect::{Integral, Leaf, Location, Stop, Summary};
use crate::function::Range;
use crate::interval::Interval;
use serde::{Deserialize, Serialize};

/// Gives an enum without data a shape that has the same variants, in the order of this list.
macro_rules! enum_shape {
    ($Type:ident as $name:literal, $Shape:ident: $($Variant:ident),*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(rename = $name)]
        enum $Shape {
            $($Variant),*
        }

        impl $Shape {
            fn of(value: &$Type) -> Self {
                match value {
                    $($Type::$Variant => Self::$Variant),*
                }
            }

            fn checked(self) -> Result<$Type, core::convert::Infallible> {
                Ok(match self {
                    $(Self::$Variant => $Type::$Variant),*
                })
            }
        }

        through_shape!($Type, $Shape);
    };
}

enum_shape!(Location as "Location", LocationShape: Inside, Outside, Boundary);
// A new variant goes last here, wherever it stands in `Stop`.
enum_shape!(Stop as "Stop", StopShape:
    Decided, Tolerance, Resolution, Precision, Unbounded, Stack, Stalled, MaxBoxes, MemoryLimit, TimeLimit, Cancelled);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Summary")]
struct SummaryShape {
    volume: Interval,
    inner_volume: Float,
    boundary_volume: Float,
    estimate: Float,
    inner_boxes: u64,
    boundary_boxes: u64,
    boxes: u64,
    evaluations: u64,
    stop: Stop,
}

impl SummaryShape {
    fn of(summary: &Summary) -> Self {
        Self {
            volume: summary.volume,
            inner_volume: Float(summary.inner_volume),
            boundary_volume: Float(summary.boundary_volume),
            estimate: Float(summary.estimate),
            inner_boxes: summary.inner_boxes,
            boundary_boxes: summary.boundary_boxes,
            boxes: summary.boxes,
            evaluations: summary.evaluations,
            stop: summary.stop,
        }
    }

    fn checked(self) -> Result<Summary, &'static str> {
        let volume = checked_volume(self.volume)?;
        require((0.0..=volume.lo()).contains(&self.inner_volume.0), "`inner_volume` must be from 0 to the volume")?;
        require(self.boundary_volume.0 >= 0.0, "`boundary_volume` must be 0 or more")?;
        Ok(Summary {
            volume,
            inner_volume: self.inner_volume.0,
            boundary_volume: self.boundary_volume.0,
            estimate: self.estimate.0,
            inner_boxes: self.inner_boxes,
            boundary_boxes: self.boundary_boxes,
            boxes: self.boxes,
            evaluations: self.evaluations,
            stop: self.stop,
            diagnosis: Default::default(),
        })
    }
}

through_shape!(Summary, SummaryShape);

pub(super) fn checked_volume(volume: Interval) -> Result<Interval, &'static str> {
    require(!volume.is_empty() && volume.lo() >= 0.0, "`volume` must not be empty, or reach below 0").map(|()| volume)
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Integral")]
struct IntegralShape {
    value: Interval,
    boxes: u64,
    stop: Stop,
}

impl IntegralShape {
    fn of(integral: &Integral) -> Self {
        Self { value: integral.value(), boxes: integral.boxes(), stop: integral.stop() }
    }

    fn checked(self) -> Result<Integral, &'static str> {
        require(!self.value.is_empty(), "the `value` of an integral must not be empty")?;
        Ok(Integral::new(self.value, self.boxes, self.stop))
    }
}

through_shape!(Integral, IntegralShape);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Leaf")]
struct LeafShape<const N: usize> {
    bounds: PerSide<Interval, N>,
    location: Location,
    overlap: Float,
    depth: u32,
}

impl<const N: usize> LeafShape<N> {
    fn of(&Leaf { bounds, location, probability, depth }: &Leaf<N>) -> Self {
        Self { bounds: PerSide(bounds), location, overlap: Float(probability), depth }
    }

    fn checked(self) -> Result<Leaf<N>, &'static str> {
        let Self { bounds, location, overlap, depth } = self;
        Ok(Leaf { bounds: bounds.checked()?, location, probability: checked_overlap(location, overlap)?, depth })
    }
}

through_shape!(Leaf<N>, LeafShape);

pub(super) fn checked_overlap(location: Location, Float(overlap): Float) -> Result<f64, &'static str> {
    let fits = match location {
        Location::Inside => overlap == 1.0,
        Location::Outside => overlap == 0.0,
        Location::Boundary => (0.0..=1.0).contains(&overlap),
    };
    require(fits, "the overlap of a box must be 1 inside, 0 outside, and from 0 to 1 on the boundary").map(|()| overlap)
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Range")]
struct RangeShape<const N: usize> {
    enclosure: Interval,
    attained: Interval,
    argmin: PerSide<Float, N>,
    argmax: PerSide<Float, N>,
    converged: bool,
    boxes: u64,
}

impl<const N: usize> RangeShape<N> {
    fn of(&Range { outer, inner, argmin, argmax, converged, boxes }: &Range<N>) -> Self {
        let [argmin, argmax] = [argmin, argmax].map(|point| PerSide(point.map(Float)));
        Self { enclosure: outer, attained: inner, argmin, argmax, converged, boxes }
    }

    fn checked(self) -> Result<Range<N>, &'static str> {
        let Self { enclosure, attained, argmin, argmax, converged, boxes } = self;
        require(attained.is_subset(enclosure), "`attained` must lie in `enclosure`")?;
        let [argmin, argmax] = [argmin, argmax].map(|point| point.0.map(|Float(x)| x));
        Ok(Range { outer: enclosure, inner: attained, argmin, argmax, converged, boxes })
    }
}

through_shape!(Range<N>, RangeShape);
