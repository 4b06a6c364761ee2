//! Joins each family of generated functions to one interface, so that a judge is written once for all.

use crate::case::{Case, DATA};
use crate::generated::{enclosed, reference};
use crate::real::{self, Outcome, Reading, Real};
use crate::tally::Tally;
use psi_core::__private::{Function, Jet};
use std::sync::LazyLock;

/// What the generated code of its family gives a case.
pub trait Compiled<const N: usize, const P: usize>: Function<N, P> + Sized + 'static {
    fn all() -> &'static [Self];
    /// The reference's copy of the function, which must be called within a run.
    fn on_reals(&self, point: [Real; N], t: f64) -> [Real; P];
    /// The outputs of the ordinary function, or NaNs if it panics.
    fn native(&self, point: [f64; N], t: f64) -> [f64; P];
    /// `None` if the function has no const form.
    fn const_form(&self, sides: [Jet<f64, 0>; N], t: f64) -> Option<[Jet<f64, 0>; P]>;

    fn reference(&self, point: [f64; N], t: f64, reading: Reading) -> Outcome<P> {
        real::evaluate(reading, || self.on_reals(point.map(Real::Float), t))
    }
}

macro_rules! families {
    ($($family:ident: $N:literal -> $P:literal,)*) => {
        $(impl Compiled<$N, $P> for Case<$N, $P> {
            fn all() -> &'static [Self] {
                static ALL: LazyLock<Vec<Case<$N, $P>>> =
                    LazyLock::new(|| (0..enclosed::$family::COUNT).map(Case::new).collect());
                &ALL
            }

            fn on_reals(&self, point: [Real; $N], t: f64) -> [Real; $P] {
                reference::$family::chosen(point, Real::Float(t), self.n, &DATA.map(Real::Float), self.k)
            }

            fn native(&self, point: [f64; $N], t: f64) -> [f64; $P] {
                crate::native::run(|| enclosed::$family::chosen(point, t, self.n, &DATA, self.k))
            }

            fn const_form(&self, sides: [Jet<f64, 0>; $N], t: f64) -> Option<[Jet<f64, 0>; $P]> {
                enclosed::$family::const_form(self, sides, t)
            }
        })*

        /// The number of functions in all families.
        pub const CASES: usize = 0 $(+ enclosed::$family::COUNT)*;

        /// Runs a `fn(&Case<N, P>, &mut Tally)` on every case, and gives the tally.
        macro_rules! judge_all {
            ($judge:ident) => {{
                let mut tally = $crate::tally::Tally::default();
                $($crate::family::judge_family::<$N, $P>($judge, &mut tally);)*
                assert_eq!(tally.total("failed cases"), 0, "functions were contradicted");
                tally
            }};
        }
    };
}

families! {
    family_1: 1 -> 1,
    family_2: 2 -> 1,
    family_3: 3 -> 2,
    family_4: 4 -> 1,
    family_5: 5 -> 3,
    family_6: 6 -> 2,
}

/// Goes on after a case fails, so that one run shows every function that is contradicted.
pub fn judge_family<const N: usize, const P: usize>(judge: fn(&Case<N, P>, &mut Tally), tally: &mut Tally)
where
    Case<N, P>: Compiled<N, P>,
{
    tally.start_family();
    for case in Case::<N, P>::all() {
        let passed = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| judge(case, tally))).is_ok();
        tally.count_if("failed cases", !passed);
    }
}
