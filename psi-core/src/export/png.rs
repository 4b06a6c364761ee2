//! A scene as PNG. The font is built in, so the picture is the same on every machine.

use super::scene::{Anchor, Colour, RING_RADIUS, RING_WIDTH, Scene, Shape, Text, WHITE};
use ab_glyph::{Font, FontRef, ScaleFont, point};
use std::io::{self, Write};
use std::vec::Vec;

pub(super) fn write(scene: &Scene, out: &mut impl Write) -> io::Result<()> {
    let font = FontRef::try_from_slice(dejavu::sans::regular()).map_err(io::Error::other)?;
    let [width, height] = scene.size;
    let mut canvas = Canvas { width, pixels: std::vec![WHITE; width * height] };
    for shape in &scene.shapes {
        match *shape {
            Shape::Rectangle { at, size, colour } => {
                canvas.rows(at, size[0]).take(size[1]).for_each(|row| row.fill(colour))
            }
            Shape::Pixels { at, width, ref colours } => {
                canvas.rows(at, width).zip(colours.chunks(width)).for_each(|(row, from)| row.copy_from_slice(from));
            }
            Shape::Ring { centre, colour } => canvas.ring(centre, RING_RADIUS, RING_WIDTH, colour),
            // A dot is a ring that has no hole.
            Shape::Dot { centre, radius, colour } => canvas.ring(centre, 0.0, 2.0 * radius, colour),
            Shape::Text(ref text) => canvas.text(text, &font),
        }
    }
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    // Flat colours compress best as they are.
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.pixels.as_flattened())?;
    Ok(writer.finish()?)
}

struct Canvas {
    width: usize,
    pixels: Vec<Colour>,
}

impl Canvas {
    /// The rows from a point down, each `width` long.
    fn rows(&mut self, [x, y]: [usize; 2], width: usize) -> impl Iterator<Item = &mut [Colour]> {
        self.pixels.chunks_mut(self.width).skip(y).map(move |row| &mut row[x..x + width])
    }

    /// Covers a share of one pixel, unless it lies beyond the canvas.
    fn blend(&mut self, [x, y]: [f32; 2], colour: Colour, share: f32) {
        if (0.0..self.width as f32).contains(&x)
            && y >= 0.0
            && let Some(pixel) = self.pixels.get_mut(y as usize * self.width + x as usize)
        {
            let mix =
                |under: u8, over: u8| f32::from(under) + share.clamp(0.0, 1.0) * (f32::from(over) - f32::from(under));
            *pixel = core::array::from_fn(|k| mix(pixel[k], colour[k]).round() as u8);
        }
    }

    fn ring(&mut self, [x, y]: [f32; 2], radius: f32, width: f32, colour: Colour) {
        let reach = (radius + width) as i8 + 1;
        let around = |centre: f32| (-reach..=reach).map(move |k| centre.floor() + f32::from(k) + 0.5);
        for pixel in around(x).flat_map(|x| around(y).map(move |y| [x, y])) {
            let off = ((pixel[0] - x).hypot(pixel[1] - y) - radius).abs();
            self.blend(pixel, colour, 0.5 * width + 0.5 - off);
        }
    }

    fn text(&mut self, text: &Text, font: &FontRef<'_>) {
        // The font is scaled by the height of its line, not by its em.
        let em = font.units_per_em().unwrap_or(font.height_unscaled());
        let font = font.as_scaled(text.size as f32 * font.height_unscaled() / em);
        let glyphs = || text.text.chars().map(|c| font.scaled_glyph(c));
        let width: f32 = glyphs().map(|glyph| font.h_advance(glyph.id)).sum();
        let mut pen = match text.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => -0.5 * width,
            Anchor::End => -width,
        };
        let [x, y] = text.at.map(|pixels| pixels as f32);
        for mut glyph in glyphs() {
            glyph.position = point(pen, 0.0);
            pen += font.h_advance(glyph.id);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|column, row, share| {
                let (along, below) = (corner.x + column as f32 + 0.5, corner.y + row as f32 + 0.5);
                self.blend(
                    if text.turned { [x + below, y - along] } else { [x + along, y + below] },
                    text.colour,
                    share,
                );
            });
        }
    }
}
