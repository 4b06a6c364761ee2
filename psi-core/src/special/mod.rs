//! The functions that `f64` lacks. Each is an [operation](crate::elementary) and a free function of the same name.

pub(crate) mod erf;
pub(crate) mod erfc;
pub(crate) mod gamma;
pub(crate) mod ln_gamma;

/// Defines the function on `f64`, and beside it the struct through which an inclusion function calls its operation.
macro_rules! free_function {
    ($(#[$doc:meta])* $name:ident($x:ident) as $Marker:ident = $native:expr) => {
        $(#[$doc])*
        #[must_use]
        pub fn $name($x: f64) -> f64 {
            $native
        }

        /// What `#[inclusion]` would add for callers.
        #[doc(hidden)]
        #[allow(non_camel_case_types)]
        pub struct $name {}

        #[allow(missing_docs)]
        impl $name {
            pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: () = ();
            pub const __PSI_CHOOSES: bool = false;

            #[inline(always)]
            pub fn __psi_call<A: crate::algebra::Number>(
                _: crate::macro_support::Caller<A>,
                called: impl Copy + 'static,
                (x,): (crate::macro_support::Source<'_, f64, A>,),
                path: &mut crate::enclosure::Path<A::Lanes>,
            ) -> A {
                crate::macro_support::enter::<A, _>(
                    called,
                    $name,
                    #[inline(always)]
                    || crate::macro_support::read(x, path).unary($Marker, path),
                )
            }
        }
    };
}
use free_function;
