//! The poses side by side, as SVG.

use std::fmt::{Error, Write};

pub(crate) struct Pose {
    pub(crate) angles: [f64; 3],
    /// The shoulder, the elbow and the hand.
    pub(crate) joints: [[f64; 3]; 3],
    pub(crate) is_allowed: bool,
}

/// The size of a pose's panel in pixels. There are two to a row.
const PANEL: [usize; 2] = [370, 330];

/// Where a point lies in a panel, seen from above the floor and to one side.
fn project([x, y, z]: [f64; 3]) -> [f64; 2] {
    [125.0 + 240.0 * (0.94 * x + 0.34 * y), 210.0 - 240.0 * (0.9 * z - 0.15 * x + 0.41 * y)].map(f64::round)
}

fn path(points: impl IntoIterator<Item = [f64; 3]>) -> String {
    let points: Vec<_> = points.into_iter().map(project).map(|[x, y]| format!("{x} {y}")).collect();
    format!("M{}", points.join("L"))
}

pub(crate) fn draw(poses: &[Pose]) -> Result<String, Error> {
    let (width, height) = (2 * PANEL[0], poses.len().div_ceil(2) * PANEL[1]);
    let mut svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#);
    writeln!(svg, r#"font-family="DejaVu Sans, Verdana, sans-serif" font-size="13" text-anchor="middle">"#)?;
    writeln!(svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    for (k, pose) in poses.iter().enumerate() {
        writeln!(svg, r#"<g transform="translate({} {})">"#, k % 2 * PANEL[0], k / 2 * PANEL[1])?;
        draw_pose(&mut svg, pose)?;
        writeln!(svg, "</g>")?;
    }
    Ok(svg + "</svg>\n")
}

fn draw_pose(svg: &mut String, &Pose { angles, joints, is_allowed }: &Pose) -> Result<(), Error> {
    let (colour, verdict) = if is_allowed { ("#0072b2", "allowed") } else { ("#888888", "ruled out") };
    let floor = path([[-0.3, -0.35, 0.0], [0.75, -0.35, 0.0], [0.75, 0.5, 0.0], [-0.3, 0.5, 0.0]]);
    writeln!(svg, r##"<path d="{floor}z" fill="#f2f2f2"/>"##)?;

    let mut line = |d: String, colour: &str, width: u8| {
        write!(svg, r#"<path d="{d}" fill="none" stroke="{colour}" stroke-width="{width}" "#)?;
        writeln!(svg, r#"stroke-linecap="round" stroke-linejoin="round"/>"#)
    };
    let arm = [[0.0; 3], [0.0, 0.0, joints[0][2]], joints[0], joints[1], joints[2]];
    // The arm's shadow, and a plumb line from each joint, show the depth.
    line(path(arm.map(|[x, y, _]| [x, y, 0.0])), "#dddddd", 7)?;
    joints.iter().try_for_each(|&[x, y, z]| line(path([[x, y, z], [x, y, 0.0]]), "#bbbbbb", 1))?;
    line(path(arm), colour, 7)?;
    for (joint, fill) in joints.into_iter().zip(["white", "white", "#222222"]) {
        let [x, y] = project(joint);
        writeln!(svg, r#"<circle cx="{x}" cy="{y}" r="6" fill="{fill}" stroke="{colour}" stroke-width="2"/>"#)?;
    }

    let ([waist, shoulder, elbow], middle) = (angles, PANEL[0] / 2);
    let label = format!("waist {waist:.1}°, shoulder {shoulder:.1}°, elbow {elbow:.1}°").replace('-', "−");
    writeln!(svg, r#"<text x="{middle}" y="298">{label}</text>"#)?;
    writeln!(svg, r#"<text x="{middle}" y="316" fill="{colour}">{verdict}</text>"#)
}
