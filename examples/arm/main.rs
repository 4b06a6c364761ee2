//! Every pose of a robot arm that reaches a point, and those that its limits allow.
//!
//! Run with `cargo run --release --example arm [FOLDER]`. The arm turns about its waist, and has a shoulder to one
//! side of that axis and an elbow, as many industrial robots do. Lengths are in metres and angles in degrees.

mod drawing;

use psi_core::prelude::*;
use std::{env, error::Error, fs, path::PathBuf};

const HEIGHT: f64 = 0.35;
const OFFSET: f64 = 0.2;
const UPPER_ARM: f64 = 0.5;
const FOREARM: f64 = 0.45;
const GOAL: [f64; 3] = [0.55, 0.25, 0.2];

/// Where the shoulder, the elbow and the hand are.
#[inclusion]
fn joints(waist: f64, shoulder: f64, elbow: f64) -> [[f64; 3]; 3] {
    let (sin, cos) = waist.to_radians().sin_cos();
    let place = |out: f64, up: f64| [out * cos - OFFSET * sin, out * sin + OFFSET * cos, HEIGHT + up];
    let (upper, fore) = (shoulder.to_radians(), (shoulder + elbow).to_radians());
    let (out, up) = (UPPER_ARM * upper.cos(), UPPER_ARM * upper.sin());
    [place(0.0, 0.0), place(out, up), place(out + FOREARM * fore.cos(), up + FOREARM * fore.sin())]
}

#[inclusion]
fn hand(waist: f64, shoulder: f64, elbow: f64) -> [f64; 3] {
    joints(waist, shoulder, elbow)[2]
}

/// How far the waist is turned, how far the elbow is bent, and how high it is above the floor.
#[inclusion]
fn limited(waist: f64, shoulder: f64, elbow: f64) -> (f64, f64, f64) {
    (waist.abs(), elbow.abs(), joints(waist, shoulder, elbow)[1][2])
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/pictures".into()));
    fs::create_dir_all(&folder)?;
    let psi = Psi::over([Interval::new(-180.0, 180.0); 3]);

    let poses = psi.solve(&hand::within(GOAL))?;
    println!("The hand is at {GOAL:?}: {poses}");
    poses.picture().title("The angles that reach the point").save(folder.join("arm-angles.png"))?;

    let allowed = psi.solve(&(hand::within(GOAL) & limited::within((..=160.0, ..=135.0, 0.05..))))?;
    println!("\nWithin the joints' limits, and clear of the floor: {allowed}");

    // Two proved boxes that meet hold the same pose here, since the poses are degrees apart.
    let meet = |a: &[Interval; 3], b: &[Interval; 3]| a.iter().zip(b).all(|(a, b)| !a.intersection(*b).is_empty());
    let sketch = |pose: &[Interval; 3]| {
        let angles @ [waist, shoulder, elbow] = pose.map(Interval::midpoint);
        let is_allowed = allowed.proved().iter().any(|other| meet(pose, other));
        drawing::Pose { angles, joints: joints(waist, shoulder, elbow), is_allowed }
    };
    let sketches: Vec<_> = poses.proved().iter().map(sketch).collect();
    Ok(fs::write(folder.join("arm.svg"), drawing::draw(&sketches)?)?)
}
