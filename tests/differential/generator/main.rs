//! Writes seeded random functions twice: on `f64` under `#[inclusion]`, and on the reference's `Real`.
//!
//! The compiler runs the second copy as ordinary Rust, so the two share no idea of control flow.

mod constructs;
mod copies;
mod expressions;
mod family;
mod guards;
mod operations;
#[path = "../src/random.rs"]
mod random;
mod recurrences;
mod shape;
mod statements;
mod writer;

use family::Counts;
use std::env;
use std::path::Path;

/// The numbers of random functions of each shape, and the seed that they come from.
const DEFAULT: (Counts, u64) = (Counts { long: 11, short: 10, extended: 7, recurrences: 1 }, 1);
const SWEEP: (Counts, u64) = (Counts { long: 20, short: 16, extended: 12, recurrences: 1 }, 2);
const SEED_VARIABLE: &str = "PSI_DIFFERENTIAL_SEED";
/// If this is set, only the extended functions and the recurrences are written. That is quick, but some judges then
/// count too few checks.
const ONLY_EXTENDED_VARIABLE: &str = "PSI_DIFFERENTIAL_ONLY_EXTENDED";

/// Whether the test may run AVX-512, which takes a third of its build.
fn may_run_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    if env::var("HOST") == env::var("TARGET") {
        return is_x86_feature_detected!("avx512f");
    }
    true
}

fn main() {
    let (counts, seed) = if env::var_os("CARGO_FEATURE_SWEEP").is_some() { SWEEP } else { DEFAULT };
    let seed = env::var(SEED_VARIABLE).map_or(seed, |text| text.parse().expect("the seed is a whole number"));
    let only_extended = env::var_os(ONLY_EXTENDED_VARIABLE).is_some();
    let shared = [guards::HELPERS, constructs::LIBRARY].concat();
    let (mut enclosed, mut reference) = (copies::enclosed(&shared), copies::reference(&shared));
    for shape in shape::SHAPES {
        let family = family::write(shape, counts, seed, only_extended);
        let module = |code: String| format!("pub mod family_{} {{\nuse super::*;\n{code}}}\n", shape.unknowns);
        enclosed += &module(copies::enclosed(&family.functions) + &family.enclosed_only);
        reference += &module(copies::reference(&family.functions));
    }
    enclosed += &format!("const MAY_RUN_AVX512: bool = {};\n", may_run_avx512());

    let folder = env::var("OUT_DIR").unwrap();
    std::fs::write(Path::new(&folder).join("enclosed.rs"), enclosed).unwrap();
    std::fs::write(Path::new(&folder).join("reference.rs"), reference).unwrap();
    println!("cargo::rerun-if-env-changed={SEED_VARIABLE}");
    println!("cargo::rerun-if-env-changed={ONLY_EXTENDED_VARIABLE}");
}
