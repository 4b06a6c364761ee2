//! The user's own `Index` and `IndexMut`.

use crate::agrees;
use crate::sampling::{assert_encloses, grid};
use psi_core::prelude::*;

#[inclusion]
mod shapes {
    use std::ops::{Index, IndexMut};

    pub struct Triple {
        pub x: f64,
        pub y: f64,
        pub z: f64,
    }

    impl Index<usize> for Triple {
        type Output = f64;

        fn index(&self, k: usize) -> &f64 {
            match k {
                0 => &self.z,
                1 => &self.y,
                2 => &self.x,
                _ => panic!("a triple has three parts"),
            }
        }
    }

    pub struct Square(pub [f64; 4]);

    impl Index<(usize, usize)> for Square {
        type Output = f64;

        fn index(&self, (row, column): (usize, usize)) -> &f64 {
            &self.0[2 * row + column]
        }
    }

    impl IndexMut<(usize, usize)> for Square {
        fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
            &mut self.0[2 * row + column]
        }
    }

    pub fn picked(x: f64) -> f64 {
        Triple { x, y: x * x, z: -1.0 }[x as usize]
    }

    pub fn changed(x: f64) -> f64 {
        let mut square = Square([1.0, x, 3.0, 4.0]);
        square[(1, 0)] += square[(0, 1)];
        square.0[2] * square[(1, 1)]
    }
}

#[test]
fn an_index_picks_the_part_that_the_users_does() {
    use shapes::{changed, picked};
    agrees!(picked: 0.5, 1.5, 2.5);
    agrees!(changed: 0.5, 7.0);
    assert_encloses(picked, picked::enclose, &grid(0.0, 2.75));
}

#[test]
fn an_index_that_panics_makes_the_function_undefined() {
    assert!(shapes::picked::enclose(3.25..=3.5).is_empty());
}

#[inclusion]
mod lookalike {
    pub struct Ring(pub [f64; 3]);

    impl std::ops::Index<usize> for Ring {
        type Output = f64;

        fn index(&self, k: usize) -> &f64 {
            &self.0[k]
        }
    }

    impl Ring {
        pub fn split_at(&self, x: f64) -> f64 {
            self.0[0] - x
        }
    }

    pub fn by_own_methods(x: f64) -> f64 {
        let ring = Ring([x * x, 1.0, 5.0]);
        ring.split_at(x) + ring[2]
    }
}

#[test]
fn a_type_with_an_index_keeps_its_own_methods() {
    use lookalike::by_own_methods;
    agrees!(by_own_methods: 0.5, 2.0);
}
