use psi_core::prelude::*;

struct Spring {
    stiffness: f64,
}

impl Spring {
    #[inclusion]
    fn force(&self, x: f64) -> f64 {
        self.stiffness * x
    }

    #[inclusion]
    fn energy(stiffness: f64, x: f64) -> f64 {
        0.5 * stiffness * x * x
    }
}

fn main() {}
