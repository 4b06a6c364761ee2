use psi_core::prelude::*;

#[inclusion]
struct Triple(f64, f64, f64);

#[inclusion]
fn f(x: f64, #[param] unit: &str) -> f64 {
    let Triple(.., a) = Triple(x, x, x);
    let b = match unit {
        "feet" => 0.3048,
        _ if let Some(half) = Some(0.5) => half,
        _ => 1.0,
    };
    if [x, b] == [1.0, 1.0] { a } else { f64::from(b"a"[0]) }
}

fn main() {}
