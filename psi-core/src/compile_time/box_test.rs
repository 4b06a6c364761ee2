//! Applies the centred form and monotonicity during compilation, to compare one box with a target in as few
//! evaluations as it can.
//!
//! The first evaluation gives the natural form and the gradient. If that does not answer the [`Question`]:
//!
//! | the function on the box | is evaluated next |
//! |---|---|
//! | is smooth | at the centre, for the centred form; then on each extreme face that could decide the box |
//! | is monotone along every side, in a paving | at the extreme corners |
//! | is monotone along some side, in the proof of one end | no more: the proof goes on with the extreme face |
//! | may jump, in a proof | by cases |
//! | is not smooth, in a proof | at the roundest point, which may be a counterexample |
//!
//! The halves of a monotone box are monotone too. They need no gradient, only their extreme corners, and each
//! shares one of the two with the whole.

use super::cache::Cache;
use crate::Location;
use crate::algebra::Jet;
use crate::enclosure::{Bounds, Case, Path};
use crate::function::End;
use crate::function::split::roundest_point;

/// What a search wants to know about a box.
#[derive(Clone, Copy)]
pub(super) enum Question {
    /// Are the values all in the target, or all outside it? A paving asks this.
    Locate,
    /// Are they all in the target, which limits only this end?
    IsInside(End),
    /// Are they all outside the target?
    IsOutside,
}

/// The function at one point, or on one face.
#[derive(Clone, Copy)]
pub(super) struct Sample<const N: usize, const P: usize> {
    pub(super) point: [Bounds<f64>; N],
    pub(super) outputs: [Jet<f64, 0>; P],
    pub(super) path: Path<f64>,
}

/// The evaluation that a test waits for.
#[derive(Clone, Copy)]
enum Request<const N: usize> {
    Gradient,
    Point([Bounds<f64>; N]),
    /// The face or corner on which an output reaches this end.
    Face([Bounds<f64>; N], End),
    /// One case of a box that may hold a jump.
    Case(Case),
    Nothing,
}

/// What is known of a box so far, and what to evaluate next.
#[derive(Clone, Copy)]
pub struct BoxTest<const N: usize, const P: usize> {
    pub(super) sides: [Bounds<f64>; N],
    pub(super) target: [Bounds<f64>; P],
    question: Question,
    /// The function is known to be defined on the box, whatever `path` says.
    known_defined: bool,
    request: Request<N>,
    pub(super) outputs: [Jet<f64, N>; P],
    pub(super) path: Path<f64>,
    /// The centre or the roundest point, once it is evaluated.
    pub(super) sample: Option<Sample<N, P>>,
    /// Where the values lie, at the points where the function is defined.
    pub(super) location: Location,
    /// If the box is monotone: whether the lower and the upper end of each output need their corner evaluated.
    corners_needed: Option<[[bool; 2]; P]>,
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

impl<const N: usize, const P: usize> BoxTest<N, P> {
    pub(super) const fn new(
        sides: [Bounds<f64>; N],
        target: [Bounds<f64>; P],
        question: Question,
        known_defined: bool,
    ) -> Self {
        let (outputs, path) = const { ([Jet::<f64, N>::flat(Bounds::<f64>::entire()); P], Path::<f64>::start()) };
        let (request, location) = (Request::Gradient, Location::Boundary);
        Self {
            sides,
            target,
            question,
            known_defined,
            request,
            outputs,
            path,
            sample: None,
            location,
            corners_needed: None,
        }
    }

    /// Starts on the lower or the upper half of a box whose test is finished.
    pub(super) const fn half(&self, (side, point): (usize, f64), upper: bool) -> Self {
        let mut half = Self { sample: None, ..*self };
        if upper {
            half.sides[side].neg_lo = -point;
        } else {
            half.sides[side].hi = point;
        }
        let mut needed = [[true; 2]; P];
        if self.corners_needed.is_some() {
            // The whole has evaluated both corners of each output, and the half keeps one of them.
            let mut j = 0;
            while j < P {
                let holds_greatest = (self.outputs[j].slopes[side].neg_lo <= 0.0) == upper;
                (needed[j], j) = ([holds_greatest, !holds_greatest], j + 1);
            }
        } else if !self.is_monotone() {
            return Self::new(half.sides, self.target, self.question, self.known_defined);
        }
        // The values and slopes of the whole enclose those of the half, so the half may start from them.
        half.corners_needed = Some(needed);
        half.request = half.next_corner(&needed, End::FIRST);
        half
    }

    /// The unknowns to evaluate the gradient on, if it is needed.
    pub const fn gradient_request(&self) -> Option<[Jet<f64, N>; N]> {
        if matches!(self.request, Request::Gradient) { Some(Jet::<f64, N>::unknowns(&self.sides)) } else { None }
    }

    /// Takes the result of that evaluation.
    pub const fn take_gradient(&mut self, outputs: [Jet<f64, N>; P], path: Path<f64>) {
        (self.outputs, self.path, self.location) = (outputs, path, locate(&outputs, &self.target));
        let undecided = matches!(self.location, Location::Boundary);
        self.request = match self.question {
            Question::Locate if !undecided || !path.smooth() => Request::Nothing,
            // The halves can reuse the corners, unlike the centre.
            Question::Locate if self.is_monotone() => {
                self.corners_needed = Some([[true; 2]; P]);
                self.next_corner(&[[true; 2]; P], End::FIRST)
            }
            Question::IsInside(_) | Question::IsOutside if self.proves_claim() || self.extreme_face().is_some() => {
                Request::Nothing
            }
            _ if undecided && path.smooth() => Request::Point(Jet::<f64, N>::centre_of(&self.sides)),
            _ if undecided && path.jump && self.is_defined() => Request::Case(Case::FIRST),
            _ => Request::Point(roundest_point(&self.sides)),
        };
    }

    /// The unknowns to evaluate the natural form on next, if any. What `cache` holds is not requested again.
    pub const fn values_request(&mut self, cache: Option<&mut Cache<N, P>>) -> Option<[Jet<f64, 0>; N]> {
        if let Some(cache) = cache {
            while let Request::Point(sides) | Request::Face(sides, _) = &self.request
                && let Some(sample) = cache.look_up(sides)
            {
                self.take_values(sample.outputs, sample.path, None);
            }
        }
        let sides = match &self.request {
            Request::Point(sides) | Request::Face(sides, _) => sides,
            Request::Case(_) => &self.sides,
            Request::Gradient | Request::Nothing => return None,
        };
        let (mut unknowns, mut i) = ([const { Jet::<f64, 0>::constant(0.0, 0.0) }; N], 0);
        while i < N {
            unknowns[i].value = sides[i];
            i += 1;
        }
        Some(unknowns)
    }

    /// The path on which that evaluation starts.
    pub const fn starting_path(&self) -> Path<f64> {
        Path::<f64>::in_case(if let Request::Case(case) = self.request { case } else { Case::WHOLE })
    }

    /// Takes the result of that evaluation, and stores it in `cache`.
    pub const fn take_values(&mut self, outputs: [Jet<f64, 0>; P], path: Path<f64>, cache: Option<&mut Cache<N, P>>) {
        if let Some(cache) = cache
            && let Request::Point(point) | Request::Face(point, _) = self.request
        {
            cache.store(Sample { point, outputs, path });
        }
        self.request = match self.request {
            Request::Point(point) => self.take_point(Sample { point, outputs, path }),
            Request::Face(_, end) => self.take_face(end, outputs[end.output].value),
            Request::Case(_) => self.take_case(locate(&outputs, &self.target), path.case),
            Request::Gradient | Request::Nothing => unreachable!(),
        };
    }

    /// Keeps a point of the box, and applies the centred form around it if the function is smooth.
    const fn take_point(&mut self, sample: Sample<N, P>) -> Request<N> {
        self.sample = Some(sample);
        if !self.path.smooth() {
            return Request::Nothing;
        }
        let mut j = 0;
        while j < P {
            let output = &mut self.outputs[j];
            output.value = output.value.meet(output.centred_form(&self.sides, &sample.point, sample.outputs[j].value));
            j += 1;
        }
        self.go_on_from(End::FIRST)
    }

    /// The extreme is attained on the face, so the face's bound on it holds for the box.
    const fn take_face(&mut self, end: End, on_face: Bounds<f64>) -> Request<N> {
        let value = &mut self.outputs[end.output].value;
        if end.lower && on_face.neg_lo < value.neg_lo {
            value.neg_lo = on_face.neg_lo;
        } else if !end.lower && on_face.hi < value.hi {
            value.hi = on_face.hi;
        }
        self.go_on_from(end.next())
    }

    /// Every point belongs to some case, so the values of the box lie where those of all its cases do.
    const fn take_case(&mut self, location: Location, case: Case) -> Request<N> {
        if !self.is_claimed(location) {
            Request::Point(roundest_point(&self.sides))
        } else if let Some(next) = case.next() {
            Request::Case(next)
        } else {
            self.location = location;
            Request::Nothing
        }
    }

    /// Compares the tightened values with the target. If that does not decide, it tries the ends from `first` on.
    const fn go_on_from(&mut self, first: End) -> Request<N> {
        self.location = locate(&self.outputs, &self.target);
        match (self.location, &self.corners_needed, &self.sample) {
            (Location::Boundary, Some(needed), _) => self.next_corner(needed, first),
            (Location::Boundary, None, Some(centre)) => self.next_face(centre, first),
            _ => Request::Nothing,
        }
    }

    /// The first corner of a monotone box, from that of `end` on, that is needed and could help to decide.
    const fn next_corner(&self, needed: &[[bool; 2]; P], mut end: End) -> Request<N> {
        while end.output < P {
            if needed[end.output][!end.lower as usize] && !self.fits_target(end.output) {
                // The box is monotone, so each side is bounded, and a slope that may be negative is never positive.
                let (mut corner, mut i) = (self.sides, 0);
                while i < N {
                    let side = &mut corner[i];
                    if (self.outputs[end.output].slopes[i].neg_lo <= 0.0) == end.lower {
                        side.hi = -side.neg_lo;
                    } else {
                        side.neg_lo = -side.hi;
                    }
                    i += 1;
                }
                return Request::Face(corner, end);
            }
            end = end.next();
        }
        Request::Nothing
    }

    /// The first extreme face, from that of `first` on, whose bound could help to decide.
    const fn next_face(&self, centre: &Sample<N, P>, first: End) -> Request<N> {
        // The box can only be decided the way that its centre is.
        let (possible, mut end) = (locate(&centre.outputs, &self.target), End::FIRST);
        while end.output < P {
            let (output, target) = (&self.outputs[end.output], self.target[end.output].facing(end));
            let matters = match possible {
                Location::Inside => output.value.facing(end).hi > target.hi,
                Location::Outside => centre.outputs[end.output].value.facing(end).hi < -target.neg_lo,
                Location::Boundary => false,
            };
            if matters {
                if !end.is_before(first)
                    && let (face, true) = output.extreme_face(&self.sides, end.lower)
                {
                    return Request::Face(face, end);
                } else if matches!(possible, Location::Inside) {
                    // Every end must fit, and this one will not.
                    break;
                }
            }
            end = end.next();
        }
        Request::Nothing
    }

    /// Whether the function is certainly defined on the whole box.
    pub(super) const fn is_defined(&self) -> bool {
        self.known_defined || !self.path.maybe_undefined
    }

    /// Whether the answer to a proof's question is yes, on the whole box.
    pub(super) const fn proves_claim(&self) -> bool {
        self.is_defined() && self.is_claimed(self.location)
    }

    const fn is_claimed(&self, location: Location) -> bool {
        matches!(
            (self.question, location),
            (Question::IsInside(_), Location::Inside) | (Question::IsOutside, Location::Outside)
        )
    }

    /// A smaller box that holds the end in question. If that end is in the target there, it is on the whole box.
    pub(super) const fn extreme_face(&self) -> Option<[Bounds<f64>; N]> {
        if let Question::IsInside(end) = self.question
            && self.path.smooth()
            && let (face, true) = self.outputs[end.output].extreme_face(&self.sides, end.lower)
        {
            return Some(face);
        }
        None
    }

    /// Whether output `j` is within its side of the target.
    pub(super) const fn fits_target(&self, j: usize) -> bool {
        self.outputs[j].value.hi <= self.target[j].hi && self.outputs[j].value.neg_lo <= self.target[j].neg_lo
    }

    /// Whether every output that does not fit the target has its extremes at two known corners.
    const fn is_monotone(&self) -> bool {
        let (mut monotone, mut k) = (self.path.smooth(), 0);
        while monotone && k < N * P {
            let (side, slope) = (self.sides[k % N], self.outputs[k / N].slopes[k % N]);
            let bounded = side.hi + side.neg_lo < f64::INFINITY;
            monotone = (bounded && (slope.neg_lo <= 0.0 || slope.hi <= 0.0)) || self.fits_target(k / N);
            k += 1;
        }
        monotone
    }
}
