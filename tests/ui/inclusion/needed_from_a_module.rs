use psi_core::prelude::*;

#[inclusion]
mod codec {
    pub fn exponent(x: f64) -> f64 {
        (x.to_bits() >> 52) as f64
    }

    pub fn scaled(x: f64) -> f64 {
        x * exponent(x)
    }
}

#[inclusion]
enum Mode {
    Fast,
}

#[inclusion]
fn unmarked_parameter(x: f64, mode: Mode) -> f64 {
    match mode {
        Mode::Fast => x,
    }
}

fn main() {
    let _ = codec::scaled::eval::<Interval>(1.0);
    let _ = unmarked_parameter::eval::<Interval>(1.0, [1.0; 0]);
}
