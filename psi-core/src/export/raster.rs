//! Boxes, reduced to the pixels of one panel.

use super::axis::BasisElement;
use super::scene::{Colour, WHITE};
use crate::bisect::Location;
use std::vec::Vec;

// Sky blue and vermilion from Okabe and Ito's palette for colour-blind readers. The three classes differ
// in lightness too, so they survive printing in grey.
pub(super) const INNER: Colour = [0x56, 0xb4, 0xe9];
pub(super) const BOUNDARY: Colour = [0xd5, 0x5e, 0x00];
pub(super) const OUTER: Colour = [0xee; 3];
/// A proved root, in the same palette's darker blue.
pub(super) const PROVED: Colour = [0x00, 0x72, 0xb2];
/// The boundary's colours by p, in equal steps from 0 to 1.
pub(super) const SHADES: [Colour; 5] =
    [[0xfd, 0xc0, 0x70], [0xf5, 0x92, 0x32], BOUNDARY, [0xa0, 0x40, 0x00], [0x66, 0x26, 0x00]];

/// A box is outlined if it is at least this many pixels each way.
const OUTLINED: usize = 5;
/// A blot is a speck if it is at most this many pixels each way, or along a strip.
const SPECK: usize = 4;

// What is counted at each pixel: the search boxes, inner boxes and boundary boxes that meet it, the inner
// boxes over its centre, and the sum of p in units of 1/ONE.
const SEARCHED: usize = 0;
const INNERS: usize = 1;
const BOUNDARIES: usize = 2;
const CENTRED: usize = 3;
const P: usize = 4;
const ONE: i64 = 1 << 16;

pub(super) struct Raster {
    size: [usize; 2],
    /// Boxes lie behind each other, along sides that are not drawn.
    projected: bool,
    /// Rows from the bottom, with one more of each than there are pixels. A box is marked only at its
    /// corners, and running sums then fill it in, so its cost does not depend on its size.
    counts: Vec<[i64; 5]>,
    /// A bit for each class that has the edge of a large box here.
    edges: Vec<u8>,
}

/// A finished panel.
pub(super) struct Panel {
    /// Rows from the top.
    pub(super) colours: Vec<Colour>,
    /// The centres of the blots that are too small to notice.
    pub(super) specks: Vec<[f32; 2]>,
}

impl Raster {
    pub(super) fn new(size: [usize; 2], projected: bool) -> Self {
        let cells = (size[0] + 1) * (size[1] + 1);
        Self { size, projected, counts: std::vec![[0; 5]; cells], edges: std::vec![0; cells] }
    }

    fn index(&self, x: usize, y: usize) -> usize {
        y * (self.size[0] + 1) + x
    }

    #[inline]
    fn count(&mut self, what: usize, [left, right]: [usize; 2], [bottom, top]: [usize; 2], amount: i64) {
        for (x, y, sign) in [(left, bottom, 1), (right, bottom, -1), (left, top, -1), (right, top, 1)] {
            let index = self.index(x, y);
            self.counts[index][what] += sign * amount;
        }
    }

    pub(super) fn add_search_box(&mut self, [x, y]: [BasisElement; 2]) {
        self.count(SEARCHED, x.met, y.met, 1);
    }

    #[inline]
    pub(super) fn add(&mut self, [x, y]: [BasisElement; 2], location: Location, probability: f64) {
        match location {
            Location::Inside => {
                self.count(INNERS, x.met, y.met, 1);
                self.count(CENTRED, x.centres, y.centres, 1);
            }
            Location::Boundary => {
                self.count(BOUNDARIES, x.met, y.met, 1);
                self.count(P, x.met, y.met, (probability * ONE as f64) as i64);
            }
            Location::Outside => {}
        }
        let ([left, right], [bottom, top]) = (x.centres, y.centres);
        if !self.projected && right >= left + OUTLINED && top >= bottom + OUTLINED {
            let across = (left..=right).flat_map(|x| [(x, bottom), (x, top)]);
            for (x, y) in across.chain((bottom..top).flat_map(|y| [(left, y), (right, y)])) {
                let index = self.index(x, y);
                self.edges[index] |= 1 << location as u8;
            }
        }
    }

    pub(super) fn finish(mut self, shade: bool) -> Panel {
        let ([width, height], stride) = (self.size, self.size[0] + 1);
        // The marks in a row add up to zero, so the first sum may run on from one row into the next.
        for step in [1, stride] {
            for index in step..self.counts.len() {
                self.counts[index] = core::array::from_fn(|k| self.counts[index][k] + self.counts[index - step][k]);
            }
        }
        let pixels = || (0..height).rev().flat_map(|y| y * stride..y * stride + width);
        let blots = pixels().map(|index| self.counts[index][INNERS] + self.counts[index][BOUNDARIES] > 0).collect();
        Panel { colours: pixels().map(|index| self.colour(index, shade)).collect(), specks: specks(blots, width) }
    }

    fn colour(&self, index: usize, shade: bool) -> Colour {
        let counts = self.counts[index];
        // Closed inner and outer boxes cannot touch, so a pixel that meets both meets a boundary box too.
        let inner = if self.projected { counts[CENTRED] > 0 } else { counts[INNERS] > 0 && counts[BOUNDARIES] == 0 };
        let (location, colour) = if inner {
            (Location::Inside, INNER)
        } else if counts[INNERS] + counts[BOUNDARIES] > 0 {
            let mean = counts[P].checked_div(counts[BOUNDARIES]).unwrap_or(ONE).min(ONE - 1);
            (Location::Boundary, if shade { SHADES[(mean * SHADES.len() as i64 / ONE) as usize] } else { BOUNDARY })
        } else {
            (Location::Outside, if counts[SEARCHED] > 0 { OUTER } else { WHITE })
        };
        let edge = self.edges[index] >> location as u8 & 1 == 1 && colour != WHITE;
        if edge { colour.map(|channel| channel - channel / 7) } else { colour }
    }
}

/// The centres of the small connected blots.
fn specks(mut blots: Vec<bool>, width: usize) -> Vec<[f32; 2]> {
    let (height, mut specks, mut waiting) = (blots.len() / width, Vec::new(), Vec::new());
    // Every other panel is square.
    let is_strip = height < width;
    for start in 0..blots.len() {
        if !core::mem::take(&mut blots[start]) {
            continue;
        }
        let (mut least, mut most) = ([usize::MAX; 2], [0; 2]);
        waiting.push([start % width, start / width]);
        while let Some([x, y]) = waiting.pop() {
            (least, most) = ([least[0].min(x), least[1].min(y)], [most[0].max(x), most[1].max(y)]);
            for y in y.saturating_sub(1)..height.min(y + 2) {
                let row = x.saturating_sub(1)..width.min(x + 2);
                waiting.extend(row.filter(|x| core::mem::take(&mut blots[y * width + x])).map(|x| [x, y]));
            }
        }
        if most[0] - least[0] < SPECK && (most[1] - least[1] < SPECK || is_strip) {
            specks.push([0, 1].map(|k| (least[k] + most[k] + 1) as f32 / 2.0));
        }
    }
    specks
}
