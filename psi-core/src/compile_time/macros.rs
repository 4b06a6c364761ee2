//! `prove!` and `invert!`, and the loop that they share.
//!
//! Each panic is in the expansion, not in a function, so that the error shows only the user's line.

/// Fails the build unless a function is defined on a whole box and its values stay in a target.
///
/// | form | claim |
/// |---|---|
/// | `prove!(f, domain => target)` | `f` is defined on `domain`, and stays in `target` |
/// | `prove!(f, domain => !target)` | `f` is defined on `domain`, and never enters `target` |
/// | `prove!(f::with(3.0), …)` | the same, with constant parameters |
/// | `prove!(f, … => …, budget = 20_000)` | cuts no more after that many boxes for each end of the target, not 2,000 |
///
/// `f` is an `#[inclusion(const)]` function. The boxes are constant expressions, in any
/// [spelling](crate::IntoBox). It is an item, so it can stand in a module or in a function, and it
/// adds nothing to the program.
///
/// The claim is about the function over the reals, not about the round-off of the `f64` one.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion(const)]
/// fn divider(r1: f64, r2: f64) -> f64 {
///     5.0 * r2 / (r1 + r2)
/// }
///
/// prove!(divider, [9.9e3..=10.1e3, 4.65e3..=4.75e3] => 1.5..=1.7);
/// prove!(divider, (10e3, 1e3..=4.7e3) => !1.8..);
/// ```
///
/// A false claim is an error that gives a point where it fails. One that is not decided within the
/// budget is an error too, and gives the box that remains.
///
/// ```compile_fail,E0080
/// # use psi_core::prelude::*;
/// # #[inclusion(const)]
/// # fn divider(r1: f64, r2: f64) -> f64 { 5.0 * r2 / (r1 + r2) }
/// // refuted: `divider` leaves 1.5..=1.6
/// // at r1 = 9900.0, r2 = 4750.0 it is about 1.62116
/// prove!(divider, [9.9e3..=10.1e3, 4.65e3..=4.75e3] => 1.5..=1.6);
/// ```
#[macro_export]
macro_rules! prove {
    ($($segment:ident)::+ ($($parameter:tt)*), $($claim:tt)+) => {
        $crate::__psi_const!(prove $($segment)::+($($parameter)*), $($claim)+);
        const _: () = $crate::__psi_const!(constructor [] $($segment)+);
    };
    ($($segment:ident)::+, $($claim:tt)+) => {
        $crate::__psi_const!(prove <$($segment)::+>::function(), $($claim)+);
        const _: () = $crate::__psi_const!(not_hidden $($segment)+);
    };
    ($function:path, $($claim:tt)+) => {
        const _: () = $crate::__psi_const!(path_not_hidden $function);
        $crate::__psi_const!(prove <$function>::function(), $($claim)+);
    };
}

/// Inverts a function during compilation, into a [`ConstPaving`](crate::ConstPaving).
///
/// `invert!(f, search => target, resolution = r)` paves the points of `search` at which the
/// `#[inclusion(const)]` function `f`, or `f::with(..)`, is defined and lies in `target`. Each side
/// of a boundary box is narrower than `r`, which is one `f64` or an array with one for each side.
///
/// The type gives the capacity. If it is too small, the error says how many leaves there are.
/// A run that evaluates 20,000 boxes, or four times the capacity if that is more, is an error too,
/// unless `, budget = n` follows the resolution and allows more.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion(const)]
/// fn power(volts: f64, amps: f64) -> f64 {
///     volts * amps
/// }
///
/// static SAFE: ConstPaving<2, 128> = invert!(power, [0.0..=60.0, 0.0..=5.0] => ..=40.0, resolution = [4.0, 0.25]);
///
/// assert_eq!(SAFE.try_locate([12.0, 2.0]), Ok(Location::Inside));
/// assert_eq!(SAFE.try_locate([48.0, 2.0]), Ok(Location::Outside));
/// ```
#[macro_export]
macro_rules! invert {
    ($($segment:ident)::+ ($($parameter:tt)*), $($problem:tt)+) => {{
        $crate::__psi_const!(constructor [] $($segment)+);
        $crate::__psi_const!(invert $($segment)::+($($parameter)*), $($problem)+)
    }};
    ($($segment:ident)::+, $($problem:tt)+) => {{
        $crate::__psi_const!(not_hidden $($segment)+);
        $crate::__psi_const!(invert <$($segment)::+>::function(), $($problem)+)
    }};
    ($function:path, $($problem:tt)+) => {{
        $crate::__psi_const!(path_not_hidden $function);
        $crate::__psi_const!(invert <$function>::function(), $($problem)+)
    }};
}

/// The body of [`prove!`] and [`invert!`].
#[doc(hidden)]
#[macro_export]
macro_rules! __psi_const {
    (prove $function:expr, $domain:expr => ! $($rest:tt)+) => {
        $crate::__psi_const!(claim true, $function, $domain => $($rest)+);
    };
    (prove $($rest:tt)+) => {
        $crate::__psi_const!(claim false, $($rest)+);
    };
    (claim $avoids:literal, $function:expr, $domain:expr => $target:expr $(, budget = $budget:expr)? $(,)?) => {
        const _: () = $crate::__psi_const!(
            run Proof, $function, $domain, $target, $avoids, $crate::__psi_const!(option $($budget)?)
        );
    };
    (claim $($rest:tt)*) => {
        ::core::compile_error!(
            "write `prove!(f, domain => target)` or `prove!(f, domain => !target)`, and then `, budget = n` if need be"
        );
    };
    (invert $function:expr, $search:expr => $target:expr, resolution = $resolution:expr
        $(, budget = $budget:expr)? $(,)?) => {
        const {
            $crate::__psi_const!(
                run Builder, $function, $search, $target,
                $crate::__private::Widths($resolution).each(), $crate::__psi_const!(option $($budget)?)
            )
        }
    };
    (invert $($rest:tt)*) => {
        ::core::compile_error!("write `invert!(f, search => target, resolution = r)`, and then `, budget = n` if need be")
    };

    // A plain `fn g` hides a glob-imported `g` but not its struct. Only an `#[inclusion(const)]` function takes
    // this lifetime, so the claim cannot be about another function than the one that the name calls.
    (not_hidden $($segment:ident)+) => {{
        #[cfg(not(doc))]
        #[allow(late_bound_lifetime_arguments)]
        let _ = $($segment)::+::<'static>;
    }};
    (path_not_hidden $function:path) => {{
        use $function as __function;
        $crate::__psi_const!(not_hidden __function)
    }};
    (constructor [$($owner:ident)+] with) => { $crate::__psi_const!(not_hidden $($owner)+) };
    (constructor [$($owner:ident)+] function) => { $crate::__psi_const!(not_hidden $($owner)+) };
    (constructor [$($owner:ident)*] $next:ident $($rest:ident)*) => {
        $crate::__psi_const!(constructor [$($owner)* $next] $($rest)*)
    };
    (constructor $path:tt) => { () };

    (option) => { ::core::option::Option::None };
    (option $value:expr) => { ::core::option::Option::Some($value) };

    (run $($search:tt)+) => {{
        // The budget bounds the work.
        #[allow(long_running_const_eval)]
        let outcome = $crate::__psi_const!(search $($search)+);
        match outcome {
            ::core::result::Result::Ok(result) => result,
            ::core::result::Result::Err(message) => ::core::panic!("{}", message.as_str()),
        }
    }};
    // With one token for all calls, a function that lacks the method is reported once.
    (search $($search:tt)+) => { $crate::__psi_const!(drive __psi_const, $($search)+) };
    (drive $evaluate:ident, $Search:ident, $function:expr, $unknowns:expr, $outputs:expr, $($setting:expr),*) => {{
        #[allow(unused_imports)]
        use $crate::__private::NotProvable as _;
        let function = $function;
        let signature = $crate::__private::Signature::of(&function);
        let unknowns = $crate::__psi_const!(sides signature.unknowns($unknowns));
        let outputs = $crate::__psi_const!(sides signature.outputs($outputs));
        match $crate::__private::$Search::new(signature, unknowns, outputs, $($setting),*) {
            ::core::result::Result::Ok(mut search) => {
                while let ::core::option::Option::Some(mut test) = search.next_box() {
                    if let ::core::option::Option::Some(unknowns) = test.gradient_request() {
                        let mut path = $crate::__private::Path::<f64>::start();
                        let outputs = function.$evaluate(unknowns, &mut path);
                        test.take_gradient(outputs, path);
                    }
                    while let ::core::option::Option::Some(unknowns) = test.values_request(search.cache()) {
                        let mut path = test.starting_path();
                        let outputs = function.$evaluate(unknowns, &mut path);
                        test.take_values(outputs, path, search.cache());
                    }
                    $crate::__psi_const!(expand $Search, search, test, function.$evaluate);
                    search.conclude(&test);
                }
                search.finish()
            }
            ::core::result::Result::Err(message) => ::core::result::Result::Err(message),
        }
    }};
    (expand Builder, $($unused:tt)*) => {};
    (expand Proof, $search:ident, $test:ident, $function:ident.$evaluate:ident) => {
        if let ::core::option::Option::Some(unknowns) = $search.expansion_request(&$test) {
            let mut path = $crate::__private::Path::<f64>::start();
            let outputs = $function.$evaluate(unknowns, &mut path);
            $search.take_expansion(&mut $test, outputs, path);
        }
    };
    (sides $signature:ident.$read:ident($value:expr)) => {{
        let value = $value;
        let (whole, mut sides) = $signature.$read(&value);
        let parts = whole.parts();
        $crate::__psi_const!(push parts, sides, 0 1 2 3 4 5 6 7 8 9 10 11);
        sides
    }};
    (push $parts:ident, $sides:ident, $($index:tt)*) => { $($parts.$index.push(&mut $sides);)* };
}
