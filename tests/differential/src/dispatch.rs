//! Makes a case a function that psi takes, so that the searches are compiled once for a whole family.
//!
//! An inclusion function that chose among the others would run them as callees, on its own algebra. This enters
//! each as a user's call does, so what the macro decides for that function is tested too.

use crate::case::Case;
use psi_core::__private::{self as psi, Argument, Function, Number, Path};
use psi_core::{A4, Integrand, Interval, Range, Within};

/// Each family's generated code ends with this, and lists the number and the name of its functions.
macro_rules! dispatch {
    ($N:literal -> $P:literal; all: $($k:literal $g:ident)*; constant: $($const_k:literal $const_g:ident)*) => {
        use psi_core::__private::{Argument, Function, Jet, Layout, Number, Path};
        use $crate::case::{Case, DATA};
        use $crate::dispatch::apart;

        pub const COUNT: usize = [$($k),*].len();

        impl Function<$N, $P> for Case<$N, $P> {
            const NAME: &'static str = "generated";
            const ARGUMENTS: &'static [Argument] = &[("x", Layout::Array($N, &Layout::Real))];

            fn bad_parameter(&self) -> Option<&'static str> {
                None
            }

            fn call<A: Number>(&self, x: [A; $N], path: &mut Path<A::Lanes>) -> [A; $P] {
                $crate::fuel::burn();
                if const { size_of::<A::Lanes>() == 64 && !MAY_RUN_AVX512 } {
                    panic!("this was built on a machine without AVX-512: run `cargo clean -p psi-differential`")
                } else {
                    match self.k {
                        $($k => apart(&$g::with(self.t, self.n, &DATA), x, path),)*
                        _ => unreachable!(),
                    }
                }
            }
        }

        pub fn const_form(case: &Case<$N, $P>, x: [Jet<f64, 0>; $N], t: f64) -> Option<[Jet<f64, 0>; $P]> {
            match case.k {
                $($const_k => Some($const_g::with(t, case.n, &DATA).__psi_const(x, &mut Path::<f64>::start())),)*
                _ => None,
            }
        }
    };
}

/// Runs a function in a stack frame of its own, compiled for the instruction set of `A`.
#[inline(always)]
pub fn apart<A: Number, const N: usize, const P: usize>(
    function: &impl Function<N, P>,
    x: [A; N],
    path: &mut Path<A::Lanes>,
) -> [A; P] {
    psi::enter::<A, _>(
        (),
        (),
        #[inline(always)]
        || function.call(x, path),
    )
}

/// One output of a function, at the points where all are defined.
struct Output<'a, F, const P: usize>(&'a F, usize);

impl<F: Function<N, P>, const N: usize, const P: usize> Function<N, 1> for Output<'_, F, P> {
    const NAME: &'static str = F::NAME;
    const ARGUMENTS: &'static [Argument] = F::ARGUMENTS;

    fn bad_parameter(&self) -> Option<&'static str> {
        self.0.bad_parameter()
    }

    fn call<A: Number>(&self, x: [A; N], path: &mut Path<A::Lanes>) -> [A; 1] {
        [self.0.call(x, path)[self.1]]
    }
}

fn ends<const N: usize>(sides: [Interval; N]) -> [(f64, f64); N] {
    sides.map(|side| (side.lo(), side.hi()))
}

/// The methods that `#[inclusion]` gives a function, by the same calls.
impl<const N: usize, const P: usize> Case<N, P>
where
    Self: Function<N, P>,
{
    pub fn eval(&self, sides: [Interval; N]) -> [Interval; P] {
        psi::eval(self, ends(sides))
    }

    pub fn a4(&self, sides: [Interval; N]) -> [Interval; P] {
        psi::eval(self, ends(sides)).map(A4::interval)
    }

    pub fn enclose(&self, sides: [Interval; N]) -> [Interval; P] {
        psi::enclose(self, ends(sides))
    }

    pub fn range(&self, sides: [Interval; N], tolerance: f64) -> [Range<N>; P] {
        psi::range(self, ends(sides), tolerance).unwrap()
    }

    pub fn within(&self, target: [Interval; P]) -> Within<Self, N, P> {
        psi::within(self.clone(), target)
    }

    pub fn output(&self, j: usize) -> impl Integrand<N> {
        Output(self, j)
    }
}
