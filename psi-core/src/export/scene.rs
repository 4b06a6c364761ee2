//! A picture as a list of shapes, which is all that a file format needs to know.

use std::string::String;
use std::vec::Vec;

/// Red, green and blue.
pub(super) type Colour = [u8; 3];

pub(super) const WHITE: Colour = [255; 3];

/// Coordinates are pixels, rightward and downward from the top left corner.
pub(super) struct Scene {
    pub(super) size: [usize; 2],
    pub(super) title: String,
    /// Drawn in order, on white.
    pub(super) shapes: Vec<Shape>,
}

pub(super) enum Shape {
    Rectangle {
        at: [usize; 2],
        size: [usize; 2],
        colour: Colour,
    },
    /// Rows of pixels, from the top.
    Pixels {
        at: [usize; 2],
        width: usize,
        colours: Vec<Colour>,
    },
    Ring {
        centre: [f32; 2],
        colour: Colour,
    },
    Dot {
        centre: [f32; 2],
        radius: f32,
        colour: Colour,
    },
    Text(Text),
}

pub(super) const RING_RADIUS: f32 = 7.0;
pub(super) const RING_WIDTH: f32 = 1.5;

pub(super) struct Text {
    pub(super) text: String,
    /// A point on the baseline.
    pub(super) at: [usize; 2],
    pub(super) anchor: Anchor,
    /// The size of an em.
    pub(super) size: usize,
    /// It reads upward.
    pub(super) turned: bool,
    pub(super) colour: Colour,
}

/// The part of a text that lies at its point.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// About the width of a text in DejaVu Sans, which is wider than most fonts that might replace it.
pub(super) fn text_width(text: &str, size: usize) -> usize {
    let hundredths = |c: char| match c {
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | 'I' => 33,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' => 41,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{2e80}'.. => 100,
        '0'..='9' | 'a'..='z' => 64,
        _ => 84,
    };
    (text.chars().map(hundredths).sum::<usize>() * size).div_ceil(100)
}

/// `text` as one line, without the characters that XML forbids.
pub(super) fn printable(text: &str) -> String {
    let replace = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(replace).collect()
}

/// `text`, cut short with an ellipsis if it is wider than `room`.
pub(super) fn shortened(text: &str, size: usize, room: usize) -> String {
    if text_width(text, size) <= room {
        return text.into();
    }
    let fitting = text.char_indices().take_while(|&(end, _)| text_width(&text[..end], size) + size <= room);
    String::from(&text[..fitting.last().map_or(0, |(end, _)| end)]) + "…"
}
