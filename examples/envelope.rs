//! The safe operating envelope of a motor drive, computed by the compiler.
//!
//! The program holds only a small table, and each look-up is a few comparisons: no heap, no square
//! root. Run with `cargo run --example envelope`.

use psi_core::prelude::*;

const OHMS: f64 = 0.12;
const HENRIES: f64 = 0.9e-3;
/// Volts for each radian a second.
const BACK_EMF: f64 = 0.055;
const KELVIN_PER_WATT: f64 = 1.1;

/// The voltage that the motor needs, and the temperature rise of its winding.
#[inclusion(const)]
fn motor(speed: f64, amps: f64) -> (f64, f64) {
    let volts = (BACK_EMF * speed + OHMS * amps).hypot(HENRIES * speed * amps);
    let watts = OHMS * amps * amps + 6e-5 * speed * speed;
    (volts, KELVIN_PER_WATT * watts)
}

/// Where a 36 V supply is enough and the winding warms by at most 80 K.
static SAFE: ConstPaving<2, 400> =
    invert!(motor, [0.0..=800.0, -30.0..=30.0] => [..=36.0, ..=80.0], resolution = [15.0, 1.0]);

fn main() {
    println!("{} leaves in {} bytes; area {:.0} A·rad/s", SAFE.leaf_count(), size_of_val(&SAFE), SAFE.volume());
    println!("# certainly safe   + undecided, so a controller treats it as unsafe   . certainly unsafe\n");
    for amps in (-14..=14).rev().map(|row| f64::from(2 * row)) {
        let cells = (0..64).map(|column| match SAFE.try_locate([12.5 * (f64::from(column) + 0.5), amps]) {
            Ok(Location::Inside) => '#',
            Ok(Location::Boundary) | Err(_) => '+',
            Ok(Location::Outside) => '.',
        });
        println!("{amps:>4} A  {}", String::from_iter(cells));
    }
    println!("        0{:>63}", "800 rad/s");
}
