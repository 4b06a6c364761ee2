//! Every row of ITF1788, the IEEE 1788 test suite by Marco Nehmeier and Oliver Heimlich.

use crate::itl::{Ends, Statement, Value, read};
use crate::rows::{Row, rows, ulps};
use psi_core::Interval;
use std::collections::BTreeMap;

fn interval(ends: Ends) -> Interval {
    ends.map_or(Interval::EMPTY, |(lo, hi)| Interval::new(lo, hi))
}

/// The result, and how many ulp it may be wider than the tightest.
fn evaluate(name: &str, arguments: &[Interval]) -> (Interval, u64) {
    macro_rules! by_name {
        ($($allowed:literal: $($f:ident)*; $($g:ident)*;)*) => {
            match (name, arguments) {
                $($((stringify!($f), &[x]) => (x.$f(), $allowed),)* $((stringify!($g), &[x, y]) => (x.$g(y), $allowed),)*)*
                ("powi", &[x, n]) => (x.powi(n.lo() as i32), if n.lo() == 2.0 { 0 } else { 4 }),
                ("mul_add", &[x, y, z]) => (x.mul_add(y, z), 4),
                _ => panic!("no operation {name} with {} arguments", arguments.len()),
            }
        };
    }
    use std::ops::{Add, Div, Mul, Neg, Sub};
    by_name! {
        0: neg recip sqrt abs signum floor ceil trunc round round_ties_even; add sub mul div min max hull intersection;
        4: exp exp2 ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh; powf atan2;
    }
}

#[test]
#[ignore = "needs the ITF1788 suite: run .ci/conformance"]
fn every_row_is_contained_and_tight() {
    // For each operation: its rows, those with the tightest result, and the most ulp beyond it.
    let mut counts = BTreeMap::<String, (usize, usize, u64)>::new();
    for Row { text, name, arguments, expected } in rows() {
        let mut arguments: Vec<Interval> = arguments.into_iter().map(interval).collect();
        let (whole, allowed) = evaluate(&name, &arguments);
        assert_eq!(whole.hull(interval(expected)), whole, "{text} is not contained");

        // Only Rust has powers of a negative base, for whole exponents. The standard drops that part.
        if name == "powf" && arguments[1].lo().ceil() <= arguments[1].hi() {
            arguments[0] = arguments[0].intersection(0.0..);
        }
        let (got, _) = evaluate(&name, &arguments);
        assert_eq!(got.is_empty(), expected.is_none(), "{text}: got {got:?}");
        let excess = expected.map_or(0, |tightest| ulps((got.lo(), got.hi()), tightest));
        assert!(excess <= allowed && got.hull(interval(expected)) == got, "{text}: got {got:?}, {excess} ulp off");

        let (rows, tightest, worst) = counts.entry(name).or_default();
        (*rows, *tightest, *worst) = (*rows + 1, *tightest + usize::from(excess == 0), excess.max(*worst));
    }
    println!("| operation | rows | tightest | most ulp wider |");
    for (name, (rows, tightest, worst)) in &counts {
        println!("| `{name}` | {rows} | {tightest} | {worst} |");
    }
    println!("{} rows are contained and tight", counts.values().map(|(rows, ..)| rows).sum::<usize>());
}

/// What psi gives for a statement about a measure, a comparison or a constructor, if it has that operation.
fn answer(Statement { operation, arguments, .. }: &Statement) -> Option<Vec<Value>> {
    // The standard's constructors give the empty interval where psi's give an error.
    let constructed = |x: Option<Interval>| Value::Interval(x.filter(|x| !x.is_empty()).map(|x| (x.lo(), x.hi())));
    Some(match (operation.as_str(), &arguments[..]) {
        ("mid", &[Value::Interval(x)]) => vec![Value::Number(interval(x).midpoint())],
        ("rad", &[Value::Interval(x)]) => vec![Value::Number(interval(x).radius())],
        ("mag", &[Value::Interval(x)]) => vec![Value::Number(interval(x).magnitude())],
        ("midRad", &[Value::Interval(x)]) => [interval(x).midpoint(), interval(x).radius()].map(Value::Number).into(),
        ("subset", &[Value::Interval(x), Value::Interval(y)]) => vec![Value::Bool(interval(x).is_subset(interval(y)))],
        ("equal", &[Value::Interval(x), Value::Interval(y)]) => vec![Value::Bool(interval(x) == interval(y))],
        ("b-numsToInterval", &[Value::Number(lo), Value::Number(hi)]) => {
            vec![constructed(Interval::try_new(lo, hi).ok())]
        }
        ("b-textToInterval", [Value::Text(text)]) => vec![constructed(Some(text.parse().expect(text)))],
        _ => return None,
    })
}

#[test]
#[ignore = "needs the ITF1788 suite: run .ci/conformance"]
fn measures_comparisons_and_constructors_are_exact() {
    let same = |pair: (&Value, &Value)| match pair {
        (Value::Number(a), Value::Number(b)) if a.is_nan() => b.is_nan(),
        (a, b) => a == b,
    };
    let mut counts = BTreeMap::<String, usize>::new();
    for statement in
        ["libieeep1788_num.itl", "libieeep1788_bool.itl", "ieee1788-constructors.itl"].into_iter().flat_map(read)
    {
        let Some(got) = answer(&statement) else { continue };
        let Statement { source, operation, results, .. } = statement;
        assert!(got.len() == results.len() && got.iter().zip(&results).all(same), "{source}: got {got:?}");
        *counts.entry(operation).or_default() += 1;
    }
    for operation in ["mid", "rad", "mag", "subset", "equal", "b-numsToInterval", "b-textToInterval"] {
        assert!(counts.contains_key(operation), "the suite has no statement about {operation}");
    }
    println!("statements that hold exactly: {counts:?}");
}
