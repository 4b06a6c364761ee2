//! Decides one box against a target, with as few evaluations as it can.
//!
//! The natural form comes with the gradient. If that does not decide, and the function is smooth on
//! the box, the centre gives the centred form. The value there also shows which decision is still
//! possible, so only the monotone faces that could bring it about are evaluated.
//!
//! Once a box is monotone along every side, so are its halves. They need no gradient, only their
//! extreme corners, and each shares one of the two with the whole.

use crate::Location;
use crate::algebra::Jet;
use crate::enclosure::{Bounds, Case, Path};

/// The function at one point, or on one face.
#[derive(Clone, Copy)]
pub(super) struct Sample<const N: usize, const P: usize> {
    pub(super) point: [Bounds<f64>; N],
    pub(super) outputs: [Jet<f64, 0>; P],
    pub(super) path: Path<f64>,
}

/// The evaluation that an examination waits for.
#[derive(Clone, Copy)]
pub(super) enum Probe<const N: usize> {
    Gradient,
    Point([Bounds<f64>; N]),
    /// The face on which output `end / 2` is least, if `end` is even, or else greatest.
    Face([Bounds<f64>; N], usize),
    /// One case of a box that may hold a jump.
    Case(Case),
    Nothing,
}

/// What is known of a box so far.
#[derive(Clone, Copy)]
pub struct Examination<const N: usize, const P: usize> {
    pub(super) sides: [Bounds<f64>; N],
    pub(super) outputs: [Jet<f64, N>; P],
    pub(super) path: Path<f64>,
    pub(super) sample: Option<Sample<N, P>>,
    pub(super) probe: Probe<N>,
    /// Where the values lie, at the points where the function is defined.
    pub(super) location: Location,
    target: [Bounds<f64>; P],
    /// If the box is monotone: the ends whose corners are yet to be evaluated.
    stale: Option<[[bool; 2]; P]>,
}

/// Whether every value of `outputs` is in the target, or none.
pub(super) const fn locate<const D: usize, const P: usize>(
    outputs: &[Jet<f64, D>; P],
    target: &[Bounds<f64>; P],
) -> Location {
    let (mut location, mut j) = (Location::Inside, 0);
    while j < P {
        let value = outputs[j].value;
        let target = target[j];
        if value.hi < -target.neg_lo || -value.neg_lo > target.hi {
            return Location::Outside;
        } else if value.hi > target.hi || value.neg_lo > target.neg_lo {
            location = Location::Boundary;
        }
        j += 1;
    }
    location
}

pub(super) const fn values<const D: usize, const P: usize>(outputs: &[Jet<f64, D>; P]) -> [Bounds<f64>; P] {
    let (mut values, mut j) = ([Bounds { neg_lo: 0.0, hi: 0.0 }; P], 0);
    while j < P {
        values[j] = outputs[j].value;
        j += 1;
    }
    values
}

impl<const N: usize, const P: usize> Examination<N, P> {
    pub(super) const fn new(sides: [Bounds<f64>; N], target: [Bounds<f64>; P]) -> Self {
        let (outputs, path) = const { ([Jet::<f64, N>::flat(Bounds::<f64>::entire()); P], Path::<f64>::start()) };
        let (probe, location) = (Probe::Gradient, Location::Boundary);
        Self { sides, outputs, path, sample: None, probe, location, target, stale: None }
    }

    /// Starts on the lower or the upper half of a box that has been examined.
    pub(super) const fn half(&self, (side, point): (usize, f64), upper: bool) -> Self {
        let mut half = Self { sample: None, ..*self };
        if upper {
            half.sides[side].neg_lo = -point;
        } else {
            half.sides[side].hi = point;
        }
        let mut stale = [[true; 2]; P];
        if self.stale.is_some() {
            let mut j = 0;
            while j < P {
                let holds_greatest = (self.outputs[j].slopes[side].neg_lo <= 0.0) == upper;
                (stale[j], j) = ([holds_greatest, !holds_greatest], j + 1);
            }
        } else if !self.is_monotone() {
            return Self::new(half.sides, self.target);
        }
        // The values and slopes of the whole enclose those of the half, so this only ever sharpens.
        half.stale = Some(stale);
        half.probe = half.next_face(0);
        half
    }

    /// Goes straight to the corners if the box is monotone. Its halves can reuse those, unlike the centre.
    pub(super) const fn prefer_corners(&mut self) {
        if matches!(self.probe, Probe::Point(_)) && self.is_monotone() {
            self.stale = Some([[true; 2]; P]);
            self.probe = self.next_face(0);
        }
    }

    /// Whether output `j` is within its side of the target.
    pub(super) const fn is_settled(&self, j: usize) -> bool {
        self.outputs[j].value.hi <= self.target[j].hi && self.outputs[j].value.neg_lo <= self.target[j].neg_lo
    }

    /// Whether every output that is not settled has its extremes at two known corners.
    const fn is_monotone(&self) -> bool {
        let (mut monotone, mut k) = (self.path.smooth(), 0);
        while monotone && k < N * P {
            let (side, slope) = (self.sides[k % N], self.outputs[k / N].slopes[k % N]);
            let bounded = side.hi + side.neg_lo < f64::INFINITY;
            monotone = (bounded && (slope.neg_lo <= 0.0 || slope.hi <= 0.0)) || self.is_settled(k / N);
            k += 1;
        }
        monotone
    }

    /// The unknowns to evaluate the gradient on, if it is needed.
    pub const fn gradient_probe(&self) -> Option<[Jet<f64, N>; N]> {
        if matches!(self.probe, Probe::Gradient) { Some(Jet::<f64, N>::unknowns(&self.sides)) } else { None }
    }

    /// Takes the result of that evaluation.
    pub(super) const fn learn_gradient(&mut self, outputs: [Jet<f64, N>; P], path: Path<f64>) {
        (self.outputs, self.path, self.location) = (outputs, path, locate(&outputs, &self.target));
        self.probe = match self.location {
            Location::Boundary if path.smooth() => Probe::Point(Jet::<f64, N>::centre_of(&self.sides)),
            _ => Probe::Nothing,
        };
    }

    /// The unknowns to evaluate the natural form on next, if any.
    pub(super) const fn next_probe(&self) -> Option<[Jet<f64, 0>; N]> {
        let sides = match &self.probe {
            Probe::Point(sides) | Probe::Face(sides, _) => sides,
            Probe::Case(_) => &self.sides,
            Probe::Gradient | Probe::Nothing => return None,
        };
        let (mut unknowns, mut i) = ([const { Jet::<f64, 0>::constant(0.0, 0.0) }; N], 0);
        while i < N {
            unknowns[i].value = sides[i];
            i += 1;
        }
        Some(unknowns)
    }

    /// The path on which that evaluation starts.
    pub const fn probe_path(&self) -> Path<f64> {
        Path::<f64>::in_case(if let Probe::Case(case) = self.probe { case } else { Case::WHOLE })
    }

    /// Takes the result of that evaluation.
    pub(super) const fn learn(&mut self, outputs: [Jet<f64, 0>; P], path: Path<f64>) {
        let (probe, mut next_end) = (self.probe, 0);
        self.probe = Probe::Nothing;
        match probe {
            Probe::Point(point) => {
                self.sample = Some(Sample { point, outputs, path });
                if !self.path.smooth() {
                    return;
                }
                let mut j = 0;
                while j < P {
                    let output = &mut self.outputs[j];
                    output.value = output.value.meet(output.centred(&self.sides, &point, outputs[j].value));
                    j += 1;
                }
            }
            Probe::Face(_, end) => {
                let value = &mut self.outputs[end / 2].value;
                let on_face = outputs[end / 2].value;
                match end & 1 {
                    0 if on_face.neg_lo < value.neg_lo => value.neg_lo = on_face.neg_lo,
                    1 if on_face.hi < value.hi => value.hi = on_face.hi,
                    _ => {}
                }
                next_end = end + 1;
            }
            Probe::Gradient | Probe::Case(_) | Probe::Nothing => {}
        }
        self.location = locate(&self.outputs, &self.target);
        if matches!(self.location, Location::Boundary) {
            self.probe = self.next_face(next_end);
        }
    }

    /// Where output `j`, which is not settled, is greatest or least on a monotone box. There each side is
    /// bounded, and a slope that may be negative is never positive.
    const fn corner(&self, j: usize, greatest: bool) -> [Bounds<f64>; N] {
        let (mut corner, mut i) = (self.sides, 0);
        while i < N {
            let side = &mut corner[i];
            if (self.outputs[j].slopes[i].neg_lo <= 0.0) == greatest {
                side.neg_lo = -side.hi;
            } else {
                side.hi = -side.neg_lo;
            }
            i += 1;
        }
        corner
    }

    /// The first face, from that of `first_end` on, whose bound could help to decide.
    const fn next_face(&self, first_end: usize) -> Probe<N> {
        if let Some(stale) = &self.stale {
            let (mut j, mut greatest) = (first_end / 2, first_end & 1 == 1);
            while j < P {
                let [lower, upper] = stale[j];
                greatest |= !lower;
                if (upper || !greatest) && !self.is_settled(j) {
                    return Probe::Face(self.corner(j, greatest), 2 * j + greatest as usize);
                }
                (j, greatest) = (j + 1, false);
            }
        }
        let Some(centre) = &self.sample else { return Probe::Nothing };
        let (hope, mut end) = (locate(&centre.outputs, &self.target), 0);
        while end < 2 * P {
            let (j, least) = (end / 2, end % 2 == 0);
            // Mirrored, a lower end is an upper end.
            let (value, middle, target) = (self.outputs[j].value, centre.outputs[j].value, self.target[j]);
            let (value, middle, target) =
                if least { (value.neg(), middle.neg(), target.neg()) } else { (value, middle, target) };
            let in_the_way = match hope {
                Location::Inside => value.hi > target.hi,
                Location::Outside => middle.hi < -target.neg_lo,
                Location::Boundary => false,
            };
            if in_the_way {
                if end >= first_end
                    && let (face, true) = self.outputs[j].extreme_face(&self.sides, least)
                {
                    return Probe::Face(face, end);
                } else if matches!(hope, Location::Inside) {
                    // Every end must fit, and this one will not.
                    break;
                }
            }
            end += 1;
        }
        Probe::Nothing
    }
}
