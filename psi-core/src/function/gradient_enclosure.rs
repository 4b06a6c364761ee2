//! Applies the [rules of the gradient](super::gradient_rules) at run time, to one box in each lane.
//!
//! Each step costs an evaluation of the function, so a caller takes only the steps that it wants:
//!
//! | caller | steps |
//! |---|---|
//! | an integral | the centred form |
//! | the bisector's gradient test | the centred form, then one face for each end that might decide the box |
//! | `f::enclose`, `f::range` | [`bound_end`](GradientEnclosure::bound_end), which repeats both on each face |

use super::{End, Function, natural_form};
use crate::algebra::Jet;
use crate::enclosure::{Bounds, Case, Path};
use crate::simd::{Lanes, Portable};

/// The natural form of a function and of its gradient, on a box.
pub(crate) struct GradientEnclosure<V: Lanes, const N: usize, const P: usize> {
    pub(super) sides: [Bounds<V>; N],
    pub(crate) outputs: [Jet<V, N>; P],
    pub(crate) path: Path<V>,
}

/// The function at one point.
pub(crate) struct Sample<V: Lanes, const N: usize, const P: usize> {
    pub(super) point: [Bounds<V>; N],
    pub(crate) values: [Bounds<V>; P],
    pub(super) path: Path<V>,
}

impl<V: Lanes, const N: usize, const P: usize> Sample<V, N, P> {
    #[inline(always)]
    pub(super) fn new(function: &impl Function<N, P>, point: [Bounds<V>; N]) -> Self {
        let (values, path) = natural_form(function, &point);
        Self { point, values, path }
    }
}

impl<V: Lanes, const N: usize, const P: usize> GradientEnclosure<V, N, P> {
    #[inline(always)]
    pub(crate) fn new(function: &impl Function<N, P>, sides: &[Bounds<V>; N]) -> Self {
        V::outline(
            #[inline(always)]
            || {
                let mut path = Path::<V>::start();
                Self { sides: *sides, outputs: function.call(Jet::<V, N>::unknowns(sides), &mut path), path }
            },
        )
    }

    /// Evaluates the function at the centre of the box.
    #[inline(always)]
    pub(crate) fn centre(&self, function: &impl Function<N, P>) -> Sample<V, N, P> {
        Sample::new(function, Jet::<V, N>::centre_of(&self.sides))
    }

    /// Output `j`, intersected with its centred form in the lanes where the function is smooth.
    #[inline(always)]
    pub(crate) fn centred(&self, j: usize, centre: &Sample<V, N, P>) -> Bounds<V> {
        let output = &self.outputs[j];
        let tighter = output.value.meet(output.centred_form(&self.sides, &centre.point, centre.values[j]));
        Bounds::<V>::select(self.path.smooth(), tighter, output.value)
    }

    /// Tightens one end of `value`, which encloses that end's output, in the `wanted` lanes. It evaluates
    /// the natural form on the face where the output is extreme. The function must be smooth in those lanes.
    #[inline(always)]
    pub(crate) fn tighten_on_face(
        &self,
        function: &impl Function<N, P>,
        end: End,
        wanted: V::Mask,
        value: &mut Bounds<V>,
    ) {
        let (face, shrank) = self.outputs[end.output].extreme_face(&self.sides, end.lower);
        if V::any(wanted & shrank) {
            // The extreme is attained on the face, so the face's bound on it holds for the box.
            let on_face = natural_form(function, &face).0[end.output].facing(end).hi;
            let bound = if end.lower { &mut value.neg_lo } else { &mut value.hi };
            *bound = V::select(wanted, V::min(*bound, on_face), *bound);
        }
    }
}

/// What [`GradientEnclosure::bound_end`] finds.
pub(super) struct EndBound<const N: usize> {
    /// No value of the output on the box is greater. For a lower end, no negated value is.
    pub(super) bound: f64,
    /// The box, or a face of it on which the output is as extreme as on the box.
    pub(super) face: [Bounds<f64>; N],
    /// The output's slopes on `face`, if the function is smooth there.
    pub(super) slopes: Option<[Bounds<f64>; N]>,
}

impl<const N: usize, const P: usize> GradientEnclosure<Portable, N, P> {
    /// [`new`](Self::new), compiled once however often it is called.
    #[inline(never)]
    pub(super) fn on_one_box(function: &impl Function<N, P>, sides: &[Bounds<Portable>; N]) -> Self {
        Self::new(function, sides)
    }

    /// Bounds one end of an output on a single box, whose [`centre`](Self::centre) is given.
    ///
    /// On a face the gradient is narrower, so more sides may prove monotone: the box shrinks until none does.
    /// A box that may hold a jump is evaluated by cases instead. `wants_tighter` sees the centre of the box and
    /// of each face, with the bound so far, and may end the work there.
    #[inline]
    pub(super) fn bound_end(
        &self,
        function: &impl Function<N, P>,
        centre: &Sample<Portable, N, P>,
        end: End,
        mut wants_tighter: impl FnMut(&Sample<Portable, N, P>, f64) -> bool,
    ) -> EndBound<N> {
        let (mut current, mut centre, mut bound) = (self, centre, f64::INFINITY);
        let (mut on_face, mut centre_of_face);
        loop {
            let (output, smooth) = (&current.outputs[end.output], current.path.smooth());
            let value = if smooth { current.centred(end.output, centre) } else { output.value };
            bound = bound.min(value.facing(end).hi.0);
            if wants_tighter(centre, bound) {
                if smooth && let (face, true) = output.extreme_face(&current.sides, end.lower) {
                    on_face = Self::on_one_box(function, &face);
                    centre_of_face = on_face.centre(function);
                    (current, centre) = (&on_face, &centre_of_face);
                    continue;
                } else if current.path.jump && !current.path.maybe_undefined {
                    // The evaluation gives up, and says "maybe undefined", where rounding leaves a count of steps open.
                    // A case would go on there instead, perhaps for ever.
                    bound = bound.min(current.bound_by_cases(function, end));
                }
            }
            let scalar = |x: Bounds<Portable>| Bounds { neg_lo: x.neg_lo.0, hi: x.hi.0 };
            return EndBound {
                bound,
                face: current.sides.map(scalar),
                slopes: smooth.then(|| output.slopes.map(scalar)),
            };
        }
    }

    /// The greatest bound among the [cases](Case) of the box. Every point belongs to one of them.
    fn bound_by_cases(&self, function: &impl Function<N, P>, end: End) -> f64 {
        let (mut bound, mut next) = (f64::NEG_INFINITY, Some(Case::FIRST));
        while let Some(case) = next {
            let mut path = Path::<Portable>::in_case(case);
            let value = function.call(self.sides, &mut path)[end.output];
            if !path.undefined {
                bound = bound.max(value.facing(end).hi.0);
            }
            next = path.case.next();
        }
        bound
    }
}
