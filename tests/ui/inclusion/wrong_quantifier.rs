use psi_core::prelude::*;

#[inclusion]
fn f(x: f64, y: f64, t: f64) -> f64 {
    x + y + t
}

fn main() {
    let _ = f::within(0.0).for_some([0.0..=1.0, 0.0..=1.0, 0.0..=1.0]);
    let _ = Psi::over(0.0..=1.0).measure(&f::within(0.0).for_all(0.0..=1.0));
    let _ = Image::of(f::function(), [0.0..=1.0, 0.0..=1.0]);
}
