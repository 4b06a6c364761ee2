//! The methods of slices, `Vec`s and iterators, each against its native result.

#![allow(clippy::useless_vec, clippy::filter_map_bool_then)]

use crate::agrees;
use crate::sampling::{assert_encloses, grid};
use psi_core::prelude::*;

/// A number that changes if any element does, or their order.
#[inclusion]
fn digest(values: &[f64]) -> f64 {
    values.iter().fold(1.0, |sum, value| 1.5 * sum + value)
}

macro_rules! cases {
    ($($name:ident |$x:ident| $body:block)*) => {$(
        #[test]
        fn $name() {
            #[inclusion]
            fn f($x: f64) -> f64 $body
            agrees!(f: -0.75, 0.5, 1.5, 2.5, 3.5);
            assert_encloses(f, f::enclose, &grid(-1.0, 3.0));
        }
    )*};
}

cases! {
    parts |x| {
        let all = [x, 1.0, 2.0, x * x, 4.0];
        let (head, rest) = all.split_at(2);
        let (first, others) = all.split_first().unwrap();
        let chunks: f64 = all.chunks(2).map(digest).sum::<f64>() + all.chunks_exact(3).map(digest).sum::<f64>();
        digest(head) - digest(rest) + first * digest(others) + chunks + all.split_last().unwrap().0
    }

    changes_in_place |x| {
        let mut all = [x, 1.0, 2.0, 3.0, 4.0, 5.0];
        all.rotate_left(2);
        all[1..].reverse();
        all.rotate_right(1);
        all[4..].fill(x * x);
        all[..2].copy_from_slice(&[7.0, -x]);
        for pair in all.chunks_mut(2) {
            pair[0] += pair[1];
        }
        digest(&all)
    }

    changes_of_length |x| {
        let mut all = vec![x, 1.0];
        all.extend([2.0, 3.0]);
        all.extend_from_slice(&[x * x]);
        all.insert(1, 9.0);
        let (removed, last) = (all.remove(2), all.pop().unwrap());
        all.resize(6, -x);
        all.truncate(5);
        digest(&all) + removed * last
    }

    sorting |x| {
        let mut all = [2.0, x, 1.0, -x];
        all.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let mut pairs = vec![(x, 1.0), (1.0, 2.0), (2.0, 3.0)];
        pairs.sort_by(|a, b| b.0.partial_cmp(&a.0).unwrap());
        digest(&all) + pairs[0].1 + 10.0 * pairs[2].1
    }

    extremes |x| {
        let pairs = [(x, 1.0), (1.0, 2.0), (1.0, 3.0)];
        let greatest = pairs.iter().max_by(|a, b| a.0.partial_cmp(&b.0).unwrap()).unwrap();
        let least = pairs.iter().min_by(|a, b| a.0.partial_cmp(&b.0).unwrap()).unwrap();
        greatest.1 + 10.0 * least.1 + [x, 0.25].into_iter().max_by(f64::total_cmp).unwrap()
    }

    streams |x| {
        let all = [1.0, x, 2.0, 3.0];
        let running = all.iter().scan(0.0, |sum, value| { *sum += value; Some(*sum) }).skip(1).sum::<f64>();
        let early = all.iter().take_while(|&&value| value < 2.25).sum::<f64>();
        let late = all.iter().skip_while(|&&value| value < 1.25).sum::<f64>();
        let roots = all.iter().filter_map(|&value| (value > 0.0).then(|| value.sqrt())).sum::<f64>();
        running + 2.0 * early + 3.0 * late + roots
    }

    counting_after_a_filter |x| {
        let kept = [1.0, x, 2.0, 3.0].into_iter().filter(|&value| value > 1.25);
        kept.enumerate().take(2).zip([1.0, 10.0, 100.0]).map(|((k, value), scale)| (k as f64 + value) * scale).sum()
    }

    nested |x| {
        let rows = [[x, 1.0], [2.0, x * x]];
        let flat: Vec<f64> = rows.iter().flatten().copied().collect();
        let spread = rows.iter().flat_map(|row| row.iter().map(|value| value * x)).sum::<f64>();
        digest(&flat) + spread + rows[0].iter().chain(&rows[1]).nth(2).unwrap() + f64::from(flat.contains(&2.0))
    }

    patterns |x| {
        let all = vec![x, 1.0, 2.0];
        match &all[(x as usize).min(3)..] {
            [] => 0.0,
            [only] => *only,
            [first, .., last] => first - last,
        }
    }
}

#[inclusion]
fn swapped_by_a_pattern(x: f64) -> f64 {
    let mut v = vec![x, 1.0];
    v.push(3.0);
    let [a, b] = v[..2] else { return 0.0 };
    (v[0], v[1]) = (b, a);
    v[0] + 10.0 * v[1] + 100.0 * a
}

#[test]
fn a_pattern_copies_the_elements_that_it_binds() {
    crate::agrees!(swapped_by_a_pattern: 0.5, 2.0);
}
