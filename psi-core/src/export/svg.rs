//! A scene as SVG.

use super::scene::{Anchor, Colour, RING_RADIUS, RING_WIDTH, Scene, Shape, Text};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::string::String;
use std::vec::Vec;

pub(super) fn write(scene: &Scene, out: &mut impl Write) -> io::Result<()> {
    let [width, height] = scene.size;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    write!(out, r#"viewBox="0 0 {width} {height}" role="img" shape-rendering="crispEdges" "#)?;
    writeln!(out, r#"font-family="DejaVu Sans, Verdana, sans-serif">"#)?;
    writeln!(out, "<title>{}</title>", escaped(&scene.title))?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    for shape in &scene.shapes {
        match *shape {
            Shape::Rectangle { at, size, colour } => path(&[(at, size)], colour, out)?,
            Shape::Pixels { at, width, ref colours } => {
                let mut layers = rectangles(at, width, colours);
                // The colour with the most rectangles becomes one rectangle behind the others.
                if let Some((&colour, _)) = layers.iter().max_by_key(|(_, layer)| layer.len()) {
                    layers.remove(&colour);
                    path(&[(at, [width, colours.len() / width])], colour, out)?;
                }
                layers.iter().try_for_each(|(&colour, layer)| path(layer, colour, out))?;
            }
            Shape::Ring { centre: [x, y], colour } => {
                write!(out, r#"<circle cx="{x}" cy="{y}" r="{RING_RADIUS}" fill="none" stroke="{}" "#, hex(colour))?;
                writeln!(out, r#"stroke-width="{RING_WIDTH}" shape-rendering="geometricPrecision"/>"#)?;
            }
            Shape::Dot { centre: [x, y], radius, colour } => {
                write!(out, r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{}" "#, hex(colour))?;
                writeln!(out, r#"shape-rendering="geometricPrecision"/>"#)?;
            }
            Shape::Text(Text { ref text, at: [x, y], anchor, size, turned, colour }) => {
                let anchor = match anchor {
                    Anchor::Start => "start",
                    Anchor::Middle => "middle",
                    Anchor::End => "end",
                };
                write!(
                    out,
                    r#"<text x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}" fill="{}""#,
                    hex(colour)
                )?;
                if turned {
                    write!(out, r#" transform="rotate(-90 {x} {y})""#)?;
                }
                writeln!(out, ">{}</text>", escaped(text))?;
            }
        }
    }
    writeln!(out, "</svg>")
}

/// A top left corner and a size.
type Rectangle = ([usize; 2], [usize; 2]);

/// Covers the pixels of each colour with rectangles, each as wide and then as tall as it can be.
fn rectangles(at: [usize; 2], width: usize, colours: &[Colour]) -> BTreeMap<Colour, Vec<Rectangle>> {
    let mut left: Vec<Option<Colour>> = colours.iter().copied().map(Some).collect();
    let mut layers = BTreeMap::<_, Vec<_>>::new();
    for start in 0..left.len() {
        let Some(colour) = left[start] else { continue };
        let (x, y) = (start % width, start / width);
        let run = left[start..start - x + width].iter().take_while(|&&pixel| pixel == Some(colour)).count();
        let rows = left[start - x..].chunks_mut(width).map(|row| &mut row[x..x + run]);
        let rows = rows.take_while(|row| row.iter().all(|&pixel| pixel == Some(colour)));
        let height = rows.fold(0, |height, row| {
            row.fill(None);
            height + 1
        });
        layers.entry(colour).or_default().push(([at[0] + x, at[1] + y], [run, height]));
    }
    layers
}

fn path(rectangles: &[Rectangle], colour: Colour, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"<path fill="{}" d=""#, hex(colour))?;
    let mut pen = [0; 2];
    for &(corner, [width, height]) in rectangles {
        let [dx, dy] = [0, 1].map(|k| corner[k].cast_signed() - pen[k]);
        write!(out, "m{dx} {dy}h{width}v{height}h-{width}z")?;
        pen = corner.map(usize::cast_signed);
    }
    writeln!(out, r#""/>"#)
}

fn hex([red, green, blue]: Colour) -> String {
    std::format!("#{red:02x}{green:02x}{blue:02x}")
}

/// For use between tags, not in an attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
