//! Bodies that are mostly literals.

use crate::interval;
use psi_core::prelude::*;

macro_rules! with_doubled_rows {
    ([$($row:tt)*] x $($more:tt)*) => { with_doubled_rows!([$($row)* $($row)*] $($more)*); };
    ([$($row:tt)*]) => {
        #[inclusion]
        fn entry(x: f64, row: usize, column: usize) -> f64 {
            let table = [$($row),*];
            x * table[row][column]
        }
    };
}
with_doubled_rows!([[0.1, -0.3] [2.5, -0.0]] x x x x x x x x);

#[test]
fn a_long_table_encloses_each_decimal_as_a_literal_does() {
    let at = |row, column| entry::with(row, column).eval::<Interval>(1.0);
    assert_eq!(at(510, 0), interval(0.1_f64.next_down(), 0.1));
    assert_eq!(at(0, 1), interval((-0.3_f64).next_down(), -0.3));
    assert_eq!((at(511, 0), entry(1.0, 511, 0)), (interval(2.5, 2.5), 2.5));
}
