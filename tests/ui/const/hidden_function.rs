use psi_core::prelude::*;

mod model {
    #[psi_core::inclusion(const)]
    pub fn gain(x: f64) -> f64 {
        x
    }

    #[psi_core::inclusion(const)]
    pub fn scaled(x: f64, #[param] k: f64) -> f64 {
        k * x
    }
}

use model::*;

fn gain(x: f64) -> f64 {
    100.0 * x
}

fn scaled(x: f64, k: f64) -> f64 {
    100.0 * k * x
}

prove!(gain, 0.0..=1.0 => 0.0..=1.0);
prove!(scaled::with(1.0), 0.0..=1.0 => 0.0..=1.0);
static SET: ConstPaving<1, 1> = invert!(gain, 0.0..=1.0 => 0.0..=1.0, resolution = 0.5);

fn main() {}
