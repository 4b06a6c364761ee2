//! The cases of the IEEE 1788 test suite (ITF1788) for arithmetic, elementary functions and sets, in Rust's terms.
//!
//! The conformance test of the workspace includes this file too.

use super::itl::{self, Ends, Statement, Value};
use std::{string::String, vec::Vec};

const FILES: [&str; 3] = ["libieeep1788_elem.itl", "libieeep1788_set.itl", "atan2.itl"];

/// How many rows those files give at the suite's commit b6ee1e2. With fewer, the run would prove less than it claims.
const FEWEST_ROWS: usize = 3360;

pub(crate) struct Row {
    /// The statement, and where it is in its file.
    pub(crate) text: String,
    /// The operation, by Rust's name where that differs from the standard's.
    pub(crate) name: String,
    pub(crate) arguments: Vec<Ends>,
    /// The tightest result.
    pub(crate) expected: Ends,
}

fn row(Statement { source, operation, arguments, results, .. }: Statement) -> Row {
    let ends = |value: &Value| match *value {
        Value::Interval(ends) => ends,
        Value::Number(exponent) => Some((exponent, exponent)),
        _ => panic!("{source}: {value:?} is not an interval"),
    };
    let [result] = &results[..] else { panic!("{source}: expected one result") };
    let (mut arguments, mut expected): (Vec<Ends>, _) = (arguments.iter().map(ends).collect(), ends(result));
    let name = match operation.as_str() {
        "convexHull" => "hull",
        "fma" => "mul_add",
        "log" => "ln",
        "pow" => "powf",
        "pown" => "powi",
        "roundTiesToAway" => "round",
        "roundTiesToEven" => "round_ties_even",
        "exp10" => {
            arguments.insert(0, Some((10.0, 10.0)));
            "powf"
        }
        "sqr" => {
            arguments.push(Some((2.0, 2.0)));
            "powi"
        }
        "sign" => "signum",
        same => same,
    };
    // Rust has values at zero where the standard has none, or another.
    if arguments.iter().all(|x| x.is_some_and(|(lo, hi)| lo <= 0.0 && 0.0 <= hi)) {
        let with = |x: f64| Some(expected.map_or((x, x), |(lo, hi)| (lo.min(x), hi.max(x))));
        expected = match name {
            "signum" => Some((-1.0, 1.0)),
            "powf" => with(1.0),
            "atan2" => with(0.0),
            _ => expected,
        };
    }
    Row { text: source, name: name.into(), arguments, expected }
}

/// Every row, with the expected result that Rust's meaning gives at zero.
pub(crate) fn rows() -> Vec<Row> {
    // Rust has no unary plus.
    let statements = FILES.into_iter().flat_map(itl::read).filter(|statement| statement.operation != "pos");
    let rows: Vec<Row> = statements.map(row).collect();
    assert!(rows.len() >= FEWEST_ROWS, "PSI_ITF1788: the suite has {} rows, not {FEWEST_ROWS}", rows.len());
    rows
}

/// How many floats the ends of `got` lie from those of `tightest`.
pub(crate) fn ulps(got: (f64, f64), tightest: (f64, f64)) -> u64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    rank(got.0).abs_diff(rank(tightest.0)).max(rank(got.1).abs_diff(rank(tightest.1)))
}
