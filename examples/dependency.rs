//! The dependency problem: three spellings of (x - 1)², in every algebra and form.
//!
//! Run with `cargo run --example dependency`. docs/mathematics.md explains the table.

use psi_core::prelude::*;

#[inclusion]
fn factored(x: f64) -> f64 {
    (x - 1.0).powi(2)
}

#[inclusion]
fn expanded(x: f64) -> f64 {
    x * x - 2.0 * x + 1.0
}

#[inclusion]
fn nested(x: f64) -> f64 {
    x * (x - 2.0) + 1.0
}

/// Prints what `$cell` gives when `$f` is each of the three functions.
macro_rules! row {
    ($label:expr, |$f:ident| $cell:expr) => {
        row!($label, $f, $cell, factored expanded nested)
    };
    ($label:expr, $f:ident, $cell:expr, $($spelling:ident)*) => {
        print_row($label, [$({
            use $spelling as $f;
            $cell.to_string()
        }),*])
    };
}

fn print_row(label: &str, [a, b, c]: [String; 3]) {
    println!("{label:<34}{a:<17}{b:<17}{c}");
}

fn main() -> Result<(), psi_core::Error> {
    for x in [Interval::new(3.0, 4.0), Interval::new(0.0, 2.0), Interval::new(-1.0, 2.0)] {
        print_row(&format!("x in {x}"), ["(x-1)²", "x²-2x+1", "x(x-2)+1"].map(String::from));
        row!("  range (the true one)", |f| f::range(x, 1e-12)?[0].enclosure());
        row!("  Interval (form::Natural)", |f| f::eval::<Interval>(x));
        row!("  enclose (form::Auto)", |f| f::enclose(x));
        row!("  A4 (form::A4)", |f| f::a4(x).interval());
        row!("    its coefficients", |f| f::a4(x));
        row!("  A5", |f| f::eval::<A5>(x).interval());
        row!("  A7", |f| f::eval::<A7>(x).interval());
        row!("  Directed (not an enclosure)", |f| f::eval::<Directed>(x));
        println!();
    }
    Ok(())
}
