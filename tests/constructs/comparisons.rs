//! `==` and `<` on the user's types.

use crate::agrees;
use crate::sampling::{assert_encloses, assert_paves, grid};
use psi_core::prelude::*;

#[inclusion]
mod marks {
    use std::cmp::Ordering;

    /// A lower mark is the better one, and so the greater.
    #[derive(Clone, Copy)]
    pub struct Mark(pub f64);

    impl PartialEq for Mark {
        fn eq(&self, other: &Self) -> bool {
            (self.0 - other.0).abs() < 0.25
        }
    }

    impl PartialOrd for Mark {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            other.0.partial_cmp(&self.0)
        }
    }

    #[derive(Clone, Copy, PartialEq)]
    pub enum Gain<T> {
        Flat,
        Peak(T),
    }

    #[derive(Clone, Copy, PartialEq)]
    pub struct Cell {
        pub height: f64,
        pub floor: u8,
    }

    pub fn graded(x: f64) -> f64 {
        let (mark, pass) = (Mark(x), Mark(4.0));
        match (mark == pass, mark > pass) {
            (true, _) => 0.0,
            (false, true) => 1.0 + x,
            (false, false) => -x,
        }
    }

    pub fn derived(x: f64) -> f64 {
        let gain = if x < 2.0 { Gain::Flat } else { Gain::Peak(x.floor()) };
        let is_third = Cell { height: x.floor(), floor: 1 } == Cell { height: 3.0, floor: 1 };
        x + f64::from(gain == Gain::Flat) + 2.0 * f64::from(gain != Gain::Peak(5.0)) + 4.0 * f64::from(is_third)
    }
}

#[test]
fn the_users_own_comparisons_are_the_ones_enclosed() {
    use marks::graded;
    agrees!(graded: 1.0, 3.9, 4.1, 6.0);
    assert_encloses(graded, graded::enclose, &grid(0.0, 8.0));
    assert_paves(graded, &graded::within(..=2.5), 2.5, &grid(0.0, 8.0));
}

#[test]
fn derived_equality_compares_each_field() {
    use marks::derived;
    agrees!(derived: 1.5, 2.5, 3.5, 5.5);
    assert_encloses(derived, derived::enclose, &grid(0.0, 8.0));
}

#[test]
fn floats_compare_by_method() {
    #[inclusion]
    fn f(x: f64) -> f64 {
        if x.gt(&1.0) && x.le(&3.0) && x.ne(&2.0) { x } else { -x }
    }
    agrees!(f: 1.0, 1.5, 2.0, 3.0, 3.5);
}
