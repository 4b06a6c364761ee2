#[psi_core::inclusion]
mod codec {
    pub fn exponent(x: f64) -> f64 {
        (x.to_bits() >> 52) as f64
    }
}

fn main() {
    assert_eq!(codec::exponent(1.0), 1023.0);
}
