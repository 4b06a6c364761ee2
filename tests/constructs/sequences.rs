//! Slices and `Vec`s as values: in results, in structs and behind `&mut`.

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, assert_near};
use psi_core::prelude::*;

#[inclusion]
fn powers(x: f64, count: usize) -> Vec<f64> {
    (1..=count).map(|k| x.powi(k as i32)).collect()
}

#[inclusion]
fn consumed(values: Vec<f64>) -> f64 {
    values.into_iter().rev().fold(0.0, |sum, value| 0.5 * sum + value)
}

#[inclusion]
fn tail(values: &[f64]) -> &[f64] {
    &values[1..]
}

#[inclusion]
fn accumulate(values: &mut [f64]) {
    for k in 1..values.len() {
        values[k] += values[k - 1];
    }
}

#[inclusion]
fn grow(values: &mut Vec<f64>, x: f64) {
    values.push(x);
    if x > 2.0 {
        values.push(-x);
    }
}

#[test]
fn a_sequence_is_returned_and_passed_on() {
    #[inclusion]
    fn f(x: f64) -> f64 {
        let all = powers(x, 4);
        tail(&all).iter().sum::<f64>() + all[0] * all.len() as f64 + consumed(all) + consumed(vec![x, 1.0])
    }
    agrees!(f: -1.5, 0.25, 2.0);
    assert_paves(f, &f::within(..=10.0), 10.0, &grid(-2.0, 2.0));
}

#[test]
fn a_callee_changes_a_slice_in_place() {
    #[inclusion]
    fn f(x: f64) -> f64 {
        let (mut array, mut vector) = ([x, 1.0, 2.0, 3.0], vec![1.0, x]);
        accumulate(&mut array[..3]);
        accumulate(&mut array);
        grow(&mut vector, x);
        accumulate(&mut vector);
        array[3] + vector[vector.len() - 1]
    }
    agrees!(f: 1.0, 3.0);
    assert_encloses(f, f::enclose, &grid(0.0, 4.0));
    assert_paves(f, &f::within(..=15.5), 15.5, &grid(0.0, 4.0));
}

#[test]
fn an_unknown_chooses_between_sequences() {
    const SHORT: [f64; 1] = [7.0];
    const LONG: [f64; 3] = [1.0, 2.0, 4.0];

    #[inclusion]
    fn f(x: f64) -> f64 {
        let table: &[f64] = if x < 1.0 { &SHORT } else { &LONG };
        let same_length = if x < 2.0 { vec![x, 1.0] } else { vec![2.0, -x] };
        table.iter().sum::<f64>() * table.len() as f64 + same_length[0] * same_length[1]
    }
    agrees!(f: 0.5, 1.5, 2.5);
    assert_encloses(f, f::enclose, &grid(0.0, 4.0));
    assert_paves(f, &f::within(..=16.0), 16.0, &grid(0.0, 4.0));
}

#[inclusion]
mod curves {
    pub struct Table<'a> {
        knots: &'a [f64],
        values: &'a [f64],
    }

    impl<'a> Table<'a> {
        pub fn new(knots: &'a [f64], values: &'a [f64]) -> Result<Self, &'static str> {
            if knots.len() == values.len() { Ok(Self { knots, values }) } else { Err("unequal lengths") }
        }

        pub fn at(&self, x: f64) -> f64 {
            let k = self.knots.partition_point(|&knot| knot < x).clamp(1, self.knots.len() - 1);
            let share = (x - self.knots[k - 1]) / (self.knots[k] - self.knots[k - 1]);
            self.values[k - 1] + share * (self.values[k] - self.values[k - 1])
        }
    }

    #[derive(Clone)]
    pub struct Window {
        pub samples: Vec<f64>,
    }

    impl Window {
        pub fn add(&mut self, sample: f64) -> f64 {
            self.samples.push(sample);
            if self.samples.len() > 2 {
                self.samples.remove(0);
            }
            self.samples[0] *= 0.5;
            self.samples.iter().sum()
        }
    }

    pub fn interpolated(x: f64, #[param] knots: &[f64]) -> Result<f64, &'static str> {
        Ok(Table::new(knots, &[0.0, x, 1.0])?.at(x))
    }

    pub fn smoothed(x: f64) -> f64 {
        let mut window = Window { samples: vec![1.0] };
        let first = window.add(x);
        let copy = window.clone();
        first + window.add(3.0) + window.add(x * x) + 100.0 * copy.samples[1]
    }
}

#[test]
fn a_struct_holds_slices() {
    let knots = [0.0, 1.0, 4.0];
    let (native, enclosed) = (|x| curves::interpolated(x, &knots).unwrap(), curves::interpolated::with(&knots));
    assert_near(enclosed.enclose(2.5), native(2.5));
    assert_encloses(native, |x| enclosed.enclose(x), &grid(-1.0, 5.0));
    assert!(curves::interpolated::with(&knots[1..]).enclose(1.0).is_empty());
}

#[test]
fn a_change_to_a_struct_does_not_reach_its_copy() {
    use curves::smoothed;
    agrees!(smoothed: -1.0, 2.5);
    assert_paves(smoothed, &smoothed::within(..=100.0), 100.0, &grid(-2.0, 2.0));
}

#[test]
fn a_slice_becomes_an_array_if_it_is_as_long() {
    const KNOTS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];

    #[inclusion]
    fn span(ends: &[f64; 2]) -> f64 {
        ends[1] - ends[0]
    }

    #[inclusion]
    fn spans(rows: &[&[f64]]) -> f64 {
        rows.iter().map(|&row| row.try_into().map_or(100.0, |ends: &[f64; 2]| span(ends))).sum()
    }

    #[inclusion]
    fn f(x: f64) -> f64 {
        spans(&[&[x, 3.0], &[x], &KNOTS[1..3]]) + tail(&KNOTS[1..])[0]
    }
    agrees!(f: 0.5, 7.0);
}
