//! Compares enclosures with a library's own results, at seeded random points.

use psi_core::Interval;

/// Draws reals between -2 and 2 that are exact as `f32`s, and keeps them in the order drawn.
pub(super) struct Draws {
    state: u64,
    pub(super) drawn: Vec<f64>,
}

impl Draws {
    pub(super) fn new(seed: u64) -> Self {
        Self { state: seed.wrapping_mul(0x9e37_79b9_7f4a_7c15), drawn: Vec::new() }
    }

    fn next(&mut self) -> f64 {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let real = (self.state >> 44) as f64 / f64::from(1 << 18) - 2.0;
        self.drawn.push(real);
        real
    }
}

/// A native value, as its reals in the library's storage order.
pub(super) trait Reals {
    /// Nothing is normalised, since a formula must agree with the library off the unit sphere too.
    fn draw(draws: &mut Draws) -> Self;
    fn reals(&self) -> Vec<f64>;
}

impl Reals for f64 {
    fn draw(draws: &mut Draws) -> Self {
        draws.next()
    }

    fn reals(&self) -> Vec<f64> {
        vec![*self]
    }
}

impl Reals for f32 {
    fn draw(draws: &mut Draws) -> Self {
        draws.next() as f32
    }

    fn reals(&self) -> Vec<f64> {
        vec![f64::from(*self)]
    }
}

impl<T: Reals, const N: usize> Reals for [T; N] {
    fn draw(draws: &mut Draws) -> Self {
        std::array::from_fn(|_| T::draw(draws))
    }

    fn reals(&self) -> Vec<f64> {
        self.iter().flat_map(T::reals).collect()
    }
}

/// Implements [`Reals`] by the functions that make a type from its parts and take it apart.
macro_rules! reals {
    ($([$($generics:tt)*] $type:ty: $make:expr, $parts:expr;)*) => {$(
        impl<$($generics)*> Reals for $type {
            fn draw(draws: &mut Draws) -> Self {
                $make(Reals::draw(draws))
            }

            fn reals(&self) -> Vec<f64> {
                $parts(*self).reals()
            }
        }
    )*};
}

/// An enclosure, as its intervals in order.
pub(super) trait Intervals {
    fn intervals(&self) -> Vec<Interval>;
}

impl Intervals for Interval {
    fn intervals(&self) -> Vec<Interval> {
        vec![*self]
    }
}

impl<T: Intervals, const N: usize> Intervals for [T; N] {
    fn intervals(&self) -> Vec<Interval> {
        self.iter().flat_map(T::intervals).collect()
    }
}

/// Each enclosure must be narrow, and hold the native value up to the library's round-off.
pub(super) fn compare(texts: &[&str], natives: &[f64], enclosures: &[Interval], epsilon: f64) {
    assert_eq!(natives.len(), enclosures.len());
    for (k, (&native, enclosure)) in natives.iter().zip(enclosures).enumerate() {
        let (text, slack) = (texts[k * texts.len() / natives.len()], 2e4 * epsilon * native.abs().max(1.0));
        let agrees = enclosure.lo() - slack <= native && native <= enclosure.hi() + slack;
        assert!(agrees && enclosure.width() <= slack, "`{text}` is {native}, but is enclosed by {enclosure:?}");
    }
}

/// Declares the unknowns, and then a test for each list of expressions of one type.
macro_rules! table {
    ($Float:ident, $unknowns:tt $($name:ident: $Result:ty = [$($expression:expr),* $(,)?];)*) => {
        table!(@unknowns $unknowns);
        $(table!(@test $Float, $unknowns $name: $Result = [$($expression),*]);)*
    };
    (@unknowns { $($field:ident: $Field:ty),* }) => {
        #[psi_core::inclusion]
        struct Unknowns {
            $($field: $Field),*
        }
    };
    (@test $Float:ident, { $($field:ident: $Field:ty),* } $name:ident: $Result:ty = [$($expression:expr),*]) => {
        #[test]
        #[allow(unused_variables)]
        fn $name() {
            use $crate::vectors::comparison::{Draws, Intervals, Reals, compare};
            const TEXTS: &[&str] = &[$(stringify!($expression)),*];

            #[psi_core::inclusion]
            fn all(unknowns: Unknowns) -> [$Result; TEXTS.len()] {
                $(let $field = unknowns.$field;)*
                [$($expression),*]
            }

            for seed in 1..=40 {
                let mut draws = Draws::new(seed);
                let natives = all(Unknowns { $($field: Reals::draw(&mut draws)),* }).reals();
                let point: [f64; _] = draws.drawn.try_into().unwrap();
                compare(TEXTS, &natives, &all::eval::<psi_core::Interval>(point).intervals(), $Float::EPSILON.into());
            }
        }
    };
}
