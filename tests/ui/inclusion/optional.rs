use psi_core::prelude::*;

const COLD: u8 = 1;

#[inclusion]
fn checked(x: f64) -> Result<f64, u8> {
    if x < 0.0 { Err(COLD) } else { Ok(x) }
}

#[inclusion]
fn errors_told_apart(x: f64) -> f64 {
    match checked(x) {
        Ok(y) => y,
        Err(COLD) => 0.0,
        Err(_) => 1.0,
    }
}

#[inclusion]
fn compared(x: f64) -> f64 {
    let count: Result<u8, u8> = if x > 0.0 { Err(1) } else { Ok(1) };
    f64::from(count == Err(2))
}

#[inclusion]
fn nested_default(x: f64) -> f64 {
    (x > 0.0).then_some(Some(x)).unwrap_or_default().unwrap_or(7.0) + [x].get(..1).map_or(0.0, |all| all[0])
}

#[inclusion]
fn effect_in_a_message(x: f64) -> f64 {
    let mut values = vec![x, 2.0];
    println!("{:?}", values.pop());
    values.iter().sum()
}

fn main() {}
