//! Checks that the traits of a function that is generic over a float do at `f64` what their names say.
//!
//! All their operands are constants, so the optimiser can remove a check that passes.

/// Marks a value that is computed natively, and enclosed like a `const` item.
#[inline(always)]
pub const fn constant<T>(value: T) -> T {
    value
}

/// What a conversion or a method gives.
pub trait Outcome {
    /// The numbers in it, of which the second is 0 except in a pair. There are none for [`Absent`].
    fn __psi_numbers(self) -> Option<[f64; 2]>;
}

/// A number that a conversion or a method is tried on.
pub trait Sample: Outcome + Copy {
    /// `x`, as a cast gives it.
    fn __psi_sample(x: f64) -> Self;
}

/// Given by the stand-in for a method that a type parameter does not have, and so cannot get wrong.
pub struct Absent;

macro_rules! numbers {
    ($($type:ty)*) => {$(
        impl Outcome for $type {
            #[inline(always)]
            fn __psi_numbers(self) -> Option<[f64; 2]> {
                Some([self as f64, 0.0])
            }
        }

        impl Sample for $type {
            #[inline(always)]
            fn __psi_sample(x: f64) -> Self {
                x as Self
            }
        }
    )*};
}
numbers!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Outcome for bool {
    #[inline(always)]
    fn __psi_numbers(self) -> Option<[f64; 2]> {
        u8::from(self).__psi_numbers()
    }
}

impl Outcome for Absent {
    #[inline(always)]
    fn __psi_numbers(self) -> Option<[f64; 2]> {
        None
    }
}

impl<T: Outcome> Outcome for Option<T> {
    #[inline(always)]
    fn __psi_numbers(self) -> Option<[f64; 2]> {
        self.map_or(Some([f64::NAN, 0.0]), T::__psi_numbers)
    }
}

impl<T: Outcome, E> Outcome for Result<T, E> {
    #[inline(always)]
    fn __psi_numbers(self) -> Option<[f64; 2]> {
        self.ok().__psi_numbers()
    }
}

impl<T: Outcome> Outcome for (T, T) {
    #[inline(always)]
    fn __psi_numbers(self) -> Option<[f64; 2]> {
        Some([self.0.__psi_numbers()?[0], self.1.__psi_numbers()?[0]])
    }
}

/// `x`, in whichever type is wanted.
#[inline(always)]
pub fn sample<T: Sample>(x: f64) -> T {
    T::__psi_sample(x)
}

/// Checks a conversion or a constant.
///
/// # Panics
/// If the two differ.
#[inline(always)]
pub fn check_exactly(native: impl Outcome, assumed: impl Outcome, name: &str) {
    compare(native, assumed, 0.0, name);
}

/// Checks a method, which another maths library may round differently.
///
/// # Panics
/// If the two differ by more than round-off.
#[inline(always)]
pub fn check_closely(native: impl Outcome, assumed: impl Outcome, name: &str) {
    compare(native, assumed, 16.0 * f64::EPSILON, name);
}

#[inline(always)]
fn compare(native: impl Outcome, assumed: impl Outcome, tolerance: f64, name: &str) {
    let (Some(native), Some(assumed)) = (native.__psi_numbers(), assumed.__psi_numbers()) else { return };
    for (native, assumed) in [(native[0], assumed[0]), (native[1], assumed[1])] {
        let close = assumed.is_finite() && (native - assumed).abs() <= tolerance * assumed.abs();
        if !(close || native == assumed || native.is_nan() && assumed.is_nan()) {
            differs(name, native, assumed);
        }
    }
}

#[cold]
fn differs(name: &str, native: f64, assumed: f64) -> ! {
    panic!(
        "`#[inclusion]` takes `{name}` to mean what its name says, but at `f64` it gives {native:?} where {assumed:?} \
         is expected; rename it, or write the function for `f64`"
    )
}
