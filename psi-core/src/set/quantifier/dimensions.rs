//! Subtraction of dimensions, as a table, since stable Rust cannot write `M - K` in a type.

/// `M` unknowns, of which the last `K` are quantified.
pub struct Dimensions<const M: usize, const K: usize>;

/// Holds for [`Dimensions<M, K>`] if `N` is `M - K`. Any two of the three let the compiler infer the third.
#[diagnostic::on_unimplemented(
    message = "the numbers of unknowns do not fit this quantifier or image",
    label = "this leaves no unknown free, or has too many in all",
    note = "`for_some` and `for_all` take one side for each of the last unknowns, and must leave at least one free",
    note = "a quantified set has at most 32 unknowns, and so have the inputs and outputs of an `Image` together"
)]
pub trait Leaves<const N: usize> {}

macro_rules! table {
    () => {};
    ($all:literal $($quantified:literal)*) => {
        $(
            #[diagnostic::do_not_recommend]
            impl Leaves<{ $all - $quantified }> for Dimensions<$all, $quantified> {}
        )*
        table!($($quantified)*);
    };
}

table!(32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1);
