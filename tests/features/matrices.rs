//! Intervals as the entries of nalgebra's matrices.

use nalgebra::{Matrix2, SMatrix, Vector2};
use num_traits::{One, Zero};
use psi_core::Interval;

#[test]
fn a_matrix_of_intervals_multiplies() {
    let i = Interval::new;
    let a = Matrix2::new(i(1.0, 2.0), i(0.0, 0.0), i(-1.0, 1.0), i(3.0, 3.0));
    assert_eq!(a * Vector2::new(i(1.0, 1.0), i(-2.0, 2.0)), Vector2::new(i(1.0, 2.0), i(-7.0, 7.0)));
    assert_eq!(a * a, Matrix2::new(i(1.0, 4.0), i(0.0, 0.0), i(-5.0, 5.0), i(9.0, 9.0)));
    assert_eq!(a * Matrix2::identity() + Matrix2::zeros(), a);
}

#[test]
fn a_product_of_matrices_rounds_outward() {
    let thirds = SMatrix::<Interval, 6, 6>::repeat(Interval::one() / 3.0);
    let product = thirds * SMatrix::<Interval, 6, 6>::repeat(Interval::from(0.5));
    assert!(product.iter().all(|x| x.lo() < 1.0 && 1.0 < x.hi() && x.width() < 1e-14), "{product}");
}

#[test]
fn only_the_point_zero_is_zero() {
    assert!(Interval::zero().is_zero() && Interval::from(-0.0).is_zero() && Interval::one().is_one());
    assert!(!Interval::new(-1.0, 1.0).is_zero() && !Interval::EMPTY.is_zero());
}
