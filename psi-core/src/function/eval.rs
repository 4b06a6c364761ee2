//! One evaluation on one box: `f::eval`, `f::a4` and `f::enclose`.

use super::{End, Function, GradientEnclosure, check, natural_form};
use crate::algebra::{A4, A5, A7, Directed, Number};
use crate::enclosure::{Bounds, Path};
use crate::interval::Interval;
use crate::interval::convert::from_ends;
use crate::simd::Portable;

/// A number type that `f::eval` can run a function in: [`Interval`], [`A4`], [`A5`] or [`A7`], which give
/// enclosures, or [`Directed`], which does not.
pub trait Algebra: Evaluate {}

/// How an [`Algebra`] runs a function. It cannot be named outside this crate.
pub trait Evaluate: Copy {
    /// Runs `function` on a box, whose sides may be empty.
    fn evaluate<const N: usize, const P: usize>(function: &impl Function<N, P>, sides: [Interval; N]) -> [Self; P];
}

impl Algebra for Interval {}

impl Evaluate for Interval {
    fn evaluate<const N: usize, const P: usize>(function: &impl Function<N, P>, sides: [Self; N]) -> [Self; P] {
        on_box(sides, |sides| natural_form(function, &sides)).map(or_empty)
    }
}

macro_rules! algebras {
    ($($name:ident),*) => {$(
        impl Algebra for $name {}

        impl Evaluate for $name {
            fn evaluate<const N: usize, const P: usize>(
                function: &impl Function<N, P>,
                sides: [Interval; N],
            ) -> [Self; P] {
                let outputs = on_box(sides, |sides| {
                    let mut path = Path::<Portable>::start();
                    (function.call(sides.map(Number::embed), &mut path), path)
                });
                outputs.map(Self)
            }
        }
    )*};
}
algebras!(A4, A5, A7);

impl Algebra for Directed {}

impl Evaluate for Directed {
    fn evaluate<const N: usize, const P: usize>(function: &impl Function<N, P>, sides: [Interval; N]) -> [Self; P] {
        let at_characters: [[Interval; P]; 4] = core::array::from_fn(|k| {
            let point = sides.map(|side| Self::from(side).characters()[k]);
            Interval::evaluate(function, point.map(|x| Interval::try_new(x, x).unwrap_or(Interval::EMPTY)))
        });
        // The middle of the empty interval is NaN.
        core::array::from_fn(|j| Self::from_characters(at_characters.map(|y| y[j].lo().midpoint(y[j].hi()))))
    }
}

/// `None` where a side is empty, or where the function is nowhere defined.
fn on_box<T: Copy, const N: usize, const P: usize>(
    sides: [Interval; N],
    run: impl FnOnce([Bounds<Portable>; N]) -> ([T; P], Path<Portable>),
) -> [Option<T>; P] {
    if sides.iter().any(|side| side.is_empty()) {
        return [None; P];
    }
    let (outputs, path) = run(sides.map(|side| Bounds::<Portable>::splat(side.lo(), side.hi())));
    outputs.map(|output| (!path.undefined).then_some(output))
}

fn or_empty(bounds: Option<Bounds<Portable>>) -> Interval {
    bounds.map_or(Interval::EMPTY, Interval::from_bounds)
}

#[track_caller]
fn checked<const N: usize, const P: usize>(function: &impl Function<N, P>, ends: [(f64, f64); N]) -> [Interval; N] {
    if let Err(error) = check(function) {
        panic!("{error}");
    }
    let mut sides = [Interval::EMPTY; N];
    for (side, ends) in sides.iter_mut().zip(ends) {
        *side = from_ends(ends);
    }
    sides
}

/// Runs `function` in the algebra `T`.
///
/// # Panics
/// If an argument or a parameter is NaN or reversed.
#[track_caller]
pub fn eval<T: Algebra, const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    ends: [(f64, f64); N],
) -> [T; P] {
    T::evaluate(function, checked(function, ends))
}

/// The natural form, intersected with the centred form and with monotonicity. With `std`, a result that is far wider
/// than the function's slope explains gets a closer look, on the tape.
///
/// # Panics
/// If an argument or a parameter is NaN or reversed.
#[track_caller]
pub fn enclose<const N: usize, const P: usize>(function: &impl Function<N, P>, ends: [(f64, f64); N]) -> [Interval; P] {
    let whole = checked(function, ends);
    on_box(whole, |sides| {
        let enclosure = GradientEnclosure::on_one_box(function, &sides);
        let mut values = enclosure.outputs.map(|output| output.value);
        let centre = enclosure.path.smooth().then(|| enclosure.centre(function));
        if let Some(centre) = &centre {
            let bound = |end| Portable(enclosure.bound_end(function, centre, end, |_, _| true).bound);
            values = core::array::from_fn(|output| Bounds {
                neg_lo: bound(End { output, lower: true }),
                hi: bound(End { output, lower: false }),
            });
        }
        #[cfg(feature = "std")]
        if !enclosure.path.undefined
            && enclosure.is_unexplained(function, &values, centre.as_ref().map(|centre| &centre.values))
            && let Some(tape) = crate::tape::record_function(function, &whole)
        {
            let sides = whole.map(|side| Bounds::<f64>::splat(side.lo(), side.hi()));
            let Some(closer) = super::closer_look::CloserLook::new(&tape.with_affine_forms()).at::<N, P>(&sides).values
            else {
                return (values, Path { undefined: true, ..enclosure.path });
            };
            values = core::array::from_fn(|j| values[j].meet(Bounds::<Portable>::splat(closer[j].lo(), closer[j].hi)));
        }
        (values, enclosure.path)
    })
    .map(or_empty)
}
