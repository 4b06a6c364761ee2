use psi_core::prelude::*;

struct Point {
    x: f64,
}

#[inclusion]
fn argument(p: Point) -> f64 {
    p.x
}

fn main() {}
