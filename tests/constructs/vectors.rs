//! Local `Vec`s.

// Some functions are written the long way on purpose.
#![allow(clippy::useless_vec, clippy::vec_init_then_push, clippy::ptr_arg)]

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, interval};
use psi_core::prelude::*;

const CONTROL: [f64; 4] = [1.0, 4.0, 0.0, 3.0];

#[inclusion]
fn de_casteljau(t: f64, #[param] control: &[f64]) -> f64 {
    let mut points = control.to_vec();
    while points.len() > 1 {
        points = points.windows(2).map(|pair| pair[0] + t * (pair[1] - pair[0])).collect();
    }
    points[0]
}

#[inclusion]
fn total(scale: f64, #[param] terms: &[f64]) -> f64 {
    scale * terms.iter().sum::<f64>()
}

#[inclusion]
fn chebyshev(x: f64) -> f64 {
    let mut terms: Vec<f64> = Vec::with_capacity(5);
    for k in 0..5 {
        let term = if k >= 2 { 2.0 * x * terms[k - 1] - terms[k - 2] } else { x.powi(k as i32) };
        terms.push(term);
    }
    total(1.0, &terms) + total(0.5, &terms[3..])
}

/// The elements are joined, since the length stays the same.
#[inclusion]
fn median(x: f64) -> f64 {
    let mut values = vec![3.0 * x, 2.0, 4.0 - 4.0 * x];
    for i in [0, 1, 0] {
        if values[i] > values[i + 1] {
            values.swap(i, i + 1);
        }
    }
    values[1]
}

/// A length that an unknown decides is a choice.
#[inclusion]
fn mean_of_greater(x: f64) -> f64 {
    let mut greater = CONTROL.iter().copied().filter(|&value| value > 3.7 * x).collect::<Vec<_>>();
    if x > 0.6 {
        greater.push(x);
    }
    total(1.0, &greater) / greater.len() as f64
}

#[inclusion]
fn program(x: f64, #[param] which: u8) -> f64 {
    match which {
        0 => de_casteljau(x, &CONTROL),
        1 => chebyshev(x),
        2 => median(x),
        _ => mean_of_greater(x),
    }
}

#[test]
fn enclosures_and_pavings_hold_the_native_values() {
    for which in 0..=3 {
        let (function, native, points) = (program::with(which), |x| program(x, which), grid(0.0, 1.0));
        assert_encloses(native, |x| function.enclose(x), &points);
        assert_encloses(native, |x| function.a4(x).into(), &points);
        assert_paves(native, &function.within(..=2.5), 2.5, &points);
    }
    agrees!(chebyshev: 0.3, -2.0);
    agrees!(median: 0.1, 0.55, 0.6, 0.9);
    agrees!(mean_of_greater: 0.1, 0.5, 0.7, 0.9);
}

#[test]
fn an_equation_on_a_vector_is_solved() {
    let roots = Psi::over(0.0..=1.0).solve(&de_casteljau::with(&CONTROL).within(2.0)).unwrap();
    assert!(roots.undecided().is_empty() && roots.proved().iter().any(|[root]| root.contains(0.5)), "{roots}");
}

#[test]
fn a_copy_or_a_moved_vector_does_not_see_later_changes() {
    #[inclusion]
    fn copies(x: f64) -> [f64; 7] {
        let (mut a, mut b) = (vec![x; 2], vec![2.0, 3.0, 4.0]);
        let shared = &a;
        let (cloned, through_reference, part) = (a.clone(), shared.clone(), b[1..].to_vec());
        a[0] = 5.0;
        (a, b) = (b, a);
        let moved = a;
        a = vec![7.0];
        let captured = move |i: usize| a[i];
        a = b.clone();
        let items = b.into_iter();
        b = vec![];
        b.push(8.0);
        [cloned[0], through_reference[0], part[1], moved[2], captured(0), a[0] + b[0], items.sum()]
    }
    assert_eq!(copies::eval::<Interval>(1.0), copies(1.0).map(Interval::from));
}

#[test]
fn a_vector_is_changed_through_references() {
    #[inclusion]
    fn changes(x: f64) -> f64 {
        let append = |list: &mut Vec<(f64, u8)>, value: f64| list.push((value, list.len() as u8));
        let mut list = Vec::new();
        append(&mut list, x);
        append(&mut list, 2.0);
        for (value, _) in &mut list {
            *value += 1.0;
        }
        list.iter_mut().for_each(|entry| entry.1 += 1);
        let mut rows = std::vec![[x, 1.0]; 3];
        for row in &mut rows[1..] {
            row.swap(0, 1);
        }
        let weigh = |list: &Vec<(f64, u8)>| list.iter().map(|&(value, weight)| value * f64::from(weight)).sum::<f64>();
        let mut sum = weigh(&list);
        for row in rows {
            sum = 2.0 * sum + row[0];
        }
        sum + Vec::<u8>::new().len() as f64
    }
    agrees!(changes: 0.5, -3.0);
}

#[test]
fn integers_that_an_unknown_stores_are_chosen() {
    #[inclusion]
    fn power(x: f64, #[param] exponents: &[i32]) -> f64 {
        x.powi(exponents[0])
    }
    #[inclusion]
    fn passes(x: f64) -> f64 {
        let mut exponents = vec![1];
        if x > 0.0 {
            exponents[0] = 3;
        }
        power(2.0, &exponents)
    }
    assert_eq!(passes::enclose(-1.0..=1.0), interval(2.0, 8.0));
}

#[test]
fn lengths_that_are_never_read_again_may_differ() {
    #[inclusion]
    #[allow(unused_assignments)]
    fn logged(x: f64) -> f64 {
        let mut log = Vec::new();
        if x > 0.0 {
            log.push(x);
        } else {
            log = vec![x, x];
        }
        if x > 0.5 {
            log = vec![x; 3];
        }
        x
    }
    assert_eq!(logged::enclose(-1.0..=1.0), interval(-1.0, 1.0));
}
