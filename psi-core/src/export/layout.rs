//! Where the panels, labels and legend of a picture go.

use super::axis::{Axis, BasisElement, ranges};
use super::picture::{Picture, Subject, meets};
use super::raster::{BOUNDARY, INNER, OUTER, PROVED, Panel, Raster, SHADES};
use super::roots;
use super::scene::{Anchor, Colour, Scene, Shape, Text, printable, shortened, text_width};
use crate::bisect::Location;
use crate::interval::Interval;
use crate::paving::{Paving, SideNames};
use std::collections::BTreeSet;
use std::format;
use std::string::String;
use std::vec::Vec;

const INK: Colour = [0x22; 3];
const FAINT: Colour = [0x66; 3];

/// The pixels a side of a single panel, and the height of a strip.
const PANEL: usize = 640;
const STRIP: usize = 64;
/// The space between panels, and above them.
const GAP: usize = 20;
const TOP: usize = 72;
/// A grid shows no more sides than this.
const MOST_SIDES: usize = 12;
/// More rings than this would hide the panel, and so many specks are plain to see.
const MOST_RINGS: usize = 100;
/// The radius of a proved root's dot, and that on a panel with more dots than it may have rings.
const DOT: f32 = 4.5;
const SMALL_DOT: f32 = 2.0;
/// Sizes of text.
const SMALL: usize = 13;
const NAME: usize = 15;

/// The panels: one for each column and each row from that of the same number down.
struct Grid {
    /// The side that each column and each row shows. A strip has one row, which shows none.
    columns: Vec<usize>,
    rows: Vec<Option<usize>>,
    /// The size of a panel.
    size: [usize; 2],
}

impl Grid {
    fn new(sides: usize, axes: Option<[usize; 2]>) -> Self {
        let (columns, rows): (Vec<_>, Vec<_>) = match axes {
            Some([i, j]) => (std::vec![i], std::vec![Some(j)]),
            None if sides == 1 => (std::vec![0], std::vec![None]),
            None => (1..sides.min(MOST_SIDES)).map(|j| (j - 1, Some(j))).unzip(),
        };
        let width = (720 / columns.len()).clamp(144, PANEL);
        Self { columns, rows, size: [width, if sides == 1 { STRIP } else { width }] }
    }

    fn shows(&self, side: usize) -> bool {
        self.columns.contains(&side) || self.rows.contains(&Some(side))
    }

    /// The column and row of each panel.
    fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        (0..self.rows.len()).flat_map(|row| (0..=row).map(move |column| [column, row]))
    }

    fn panels<const N: usize>(&self, picture: &Picture<'_, N>, axes: &[Axis; N]) -> Vec<Panel> {
        let mut rasters: Vec<_> = self.cells().map(|cell| (cell, Raster::new(self.size, N > 2))).collect();
        let drawn: [bool; N] = core::array::from_fn(|i| self.shows(i));
        let whole = BasisElement { met: [0, self.size[1]], centres: [0, self.size[1]] };
        let mut spans = [None; N];
        let mut draw = |sides: &[Interval; N], add: &dyn Fn(&mut Raster, [BasisElement; 2])| {
            if meets(sides, &picture.window) {
                (0..N).filter(|&i| drawn[i]).for_each(|i| spans[i] = axes[i].span(sides[i]));
                for &mut ([column, row], ref mut raster) in &mut rasters {
                    let pair = spans[self.columns[column]].zip(self.rows[row].map_or(Some(whole), |j| spans[j]));
                    pair.into_iter().for_each(|pair| add(raster, pair.into()));
                }
            }
        };
        match picture.subject {
            Subject::Paving(paving) => {
                for tree in &paving.trees {
                    draw(&tree.search, &Raster::add_search_box);
                }
                // An outer box gives only its outline, which a projection does not show.
                for leaf in paving.leaves().filter(|leaf| N <= 2 || leaf.location != Location::Outside) {
                    draw(&leaf.bounds, &|raster, spans| raster.add(spans, leaf.location, leaf.probability));
                }
            }
            Subject::Roots(roots) => {
                draw(&roots.search, &Raster::add_search_box);
                for sides in roots.undecided.iter().flat_map(|cluster| &cluster.boxes) {
                    draw(sides, &|raster, spans| raster.add(spans, Location::Boundary, 0.0));
                }
            }
        }
        rasters.into_iter().map(|(_, raster)| raster.finish(picture.shade)).collect()
    }
}

pub(super) fn scene<const N: usize>(picture: &Picture<'_, N>) -> Scene {
    let grid = Grid::new(N, picture.axes);
    let (names, ranges, proved) = match picture.subject {
        Subject::Paving(paving) => (paving.names.spell(N), ranges(paving, &picture.window), &[][..]),
        Subject::Roots(roots) => {
            (SideNames::Arguments(roots.arguments).spell(N), roots::ranges(roots, &picture.window), roots.proved())
        }
    };
    let ([width, height], count) = (grid.size, grid.rows.len());
    let axes = ranges.map(|range| Axis::new(range, width));
    let across: Vec<_> = grid.columns.iter().map(|&i| axes[i].ticks(|label| text_width(label, SMALL) + 14)).collect();
    let upward: Vec<_> = grid.rows.iter().map(|row| row.map_or(Vec::new(), |j| axes[j].ticks(|_| 30))).collect();
    let widest = |ticks: &[Vec<(usize, String)>]| {
        ticks.iter().flatten().map(|(_, label)| text_width(label, SMALL)).max().unwrap_or(0)
    };
    let overhang = (widest(&across) / 2 + 8).max(24);
    let left = if N == 1 { overhang } else { overhang.max(widest(&upward) + 44) };
    // The labels at the ends of two neighbouring columns need room between them.
    let pitch = [width + GAP.max(widest(&across) + 6), height + GAP];
    let (right, bottom) = (left + (count - 1) * pitch[0] + width, TOP + (count - 1) * pitch[1] + height);
    let mut scene =
        Scene { size: [right + overhang, bottom + 88], title: printable(&picture.title), shapes: Vec::new() };

    let mut ringed = false;
    for ([column, row], Panel { colours, specks }) in grid.cells().zip(grid.panels(picture, &axes)) {
        let [x, y] = [left + column * pitch[0], TOP + row * pitch[1]];
        scene.rectangle([x - 1, y - 1], [width + 2, height + 2], FAINT);
        scene.shapes.push(Shape::Pixels { at: [x, y], width, colours });
        if (1..=MOST_RINGS).contains(&specks.len()) {
            let ring = |[dx, dy]: [f32; 2]| Shape::Ring { centre: [x as f32 + dx, y as f32 + dy], colour: BOUNDARY };
            scene.shapes.extend(specks.into_iter().map(ring));
            ringed = true;
        }
        let marks = roots::marks(proved, &picture.window, &axes, (grid.columns[column], grid.rows[row]), height);
        scene.proved_roots([x, y + height], &marks);
        for (pixel, label) in &across[column] {
            scene.rectangle([x + pixel, y + height], [1, 6], FAINT);
            if row + 1 == count {
                scene.text(label, [x + pixel, bottom + 21], Anchor::Middle, SMALL);
            }
        }
        for (pixel, label) in &upward[row] {
            scene.rectangle([x - 6, y + height - pixel - 1], [6, 1], FAINT);
            if column == 0 {
                scene.text(label, [x - 10, y + height - pixel + 4], Anchor::End, SMALL);
            }
        }
        let name = |i: usize| shortened(&names[i], NAME, width);
        if row + 1 == count {
            scene.text(&name(grid.columns[column]), [x + width / 2, bottom + 44], Anchor::Middle, NAME);
        }
        if let (0, Some(j)) = (column, grid.rows[row]) {
            scene.text(&name(j), [22, y + height / 2], Anchor::Middle, NAME).turned = true;
        }
    }

    let (middle, room) = ((left + right) / 2, right - left + 2 * 16);
    let size = (SMALL..=18).rfind(|&size| text_width(&scene.title, size) <= room).unwrap_or(SMALL);
    scene.text(&shortened(&scene.title, size, room), [middle, 32], Anchor::Middle, size);
    let caption = shortened(&caption(picture, &grid, &names, &ranges), SMALL, room);
    scene.text(&caption, [middle, 55], Anchor::Middle, SMALL).colour = FAINT;
    scene.legend([middle, bottom + 73], &legend(picture, ringed));
    scene
}

fn volume_caption<const N: usize>(paving: &Paving<N>) -> String {
    let (volume, measure) = (paving.volume(), ["length", "area", "volume"][N.min(3) - 1]);
    // One digit beyond those on which the ends agree.
    let digits = (volume.hi() / volume.width()).log10().clamp(1.0, 8.0) as usize + 1;
    match volume.hi() {
        _ if paving.is_empty() => "the set is empty".into(),
        0.0 => format!("{measure} 0"),
        f64::INFINITY if volume.lo() < 1e5 => format!("{measure} in {volume:.3}"),
        hi @ 0.01..1e5 => format!("{measure} in {volume:.0$}", (digits as f64 - hi.log10().floor()) as usize),
        _ => format!("{measure} in {volume:.digits$e}").replace("[0.00e0,", "[0,"),
    }
}

/// What is proved of the whole set, and what the panels show of it.
fn caption<const N: usize>(
    picture: &Picture<'_, N>,
    grid: &Grid,
    names: &[String],
    ranges: &[(f64, f64); N],
) -> String {
    let mut caption = match picture.subject {
        Subject::Paving(paving) => volume_caption(paving),
        Subject::Roots(roots) => {
            let shown = core::array::from_fn(|i| if grid.shows(i) { ranges[i] } else { picture.window[i] });
            roots::caption(roots, &shown)
        }
    };
    if N > 2 {
        caption += if picture.axes.is_some() { "; projection" } else { "; projections" };
        if picture.axes.is_none() && N > MOST_SIDES {
            caption += &format!(" on the first {MOST_SIDES} of {N} sides");
        }
        for i in (0..N).filter(|&i| !grid.shows(i)) {
            match picture.window[i] {
                (lo, hi) if lo == hi => caption += &format!(", {} = {lo:?}", names[i]),
                (f64::NEG_INFINITY, f64::INFINITY) => {}
                (lo, hi) => caption += &format!(", {} in [{lo:?}, {hi:?}]", names[i]),
            }
        }
    }
    caption
}

/// What stands before a label in the legend.
#[derive(Clone, Copy)]
enum Key {
    Swatches(&'static [Colour]),
    Ring,
    Dot,
}

fn legend<const N: usize>(picture: &Picture<'_, N>, ringed: bool) -> Vec<(Key, &'static str)> {
    let [inner, boundary, outer] = [&[INNER], &[BOUNDARY], &[OUTER]].map(|colour| Key::Swatches(colour));
    let mut entries = match picture.subject {
        Subject::Paving(_) if picture.shade => {
            std::vec![(inner, "inner"), (Key::Swatches(&SHADES), "boundary, p from 0 to 1"), (outer, "outer")]
        }
        Subject::Paving(_) => std::vec![(inner, "inner"), (boundary, "boundary"), (outer, "outer")],
        Subject::Roots(roots) if roots.is_cover() => {
            std::vec![(boundary, "may hold solutions"), (outer, "no solution")]
        }
        Subject::Roots(_) => std::vec![(Key::Dot, "proved root"), (boundary, "undecided"), (outer, "no root")],
    };
    entries.extend(ringed.then_some((Key::Ring, "tiny piece")));
    entries
}

impl Scene {
    fn rectangle(&mut self, at: [usize; 2], size: [usize; 2], colour: Colour) {
        self.shapes.push(Shape::Rectangle { at, size, colour });
    }

    fn text(&mut self, text: &str, at: [usize; 2], anchor: Anchor, size: usize) -> &mut Text {
        self.shapes.push(Shape::Text(Text { text: text.into(), at, anchor, size, turned: false, colour: INK }));
        let Some(Shape::Text(text)) = self.shapes.last_mut() else { unreachable!("a text was just added") };
        text
    }

    /// A dot for each of the [`marks`](roots::marks) of the panel with this bottom left corner. A box that is larger
    /// than its dot, as an interval parameter can make it, is outlined too.
    fn proved_roots(&mut self, [x, y]: [usize; 2], marks: &BTreeSet<[[usize; 2]; 2]>) {
        let radius = if marks.len() <= MOST_RINGS { DOT } else { SMALL_DOT };
        for &[[left, right], [bottom, top]] in marks {
            let (corner, [width, height]) = ([x + left, y - top], [right - left, top - bottom]);
            if width.max(height) as f32 > 2.0 * radius {
                for dy in [0, height.max(1) - 1] {
                    self.rectangle([corner[0], corner[1] + dy], [width, 1], PROVED);
                }
                for dx in [0, width.max(1) - 1] {
                    self.rectangle([corner[0] + dx, corner[1]], [1, height], PROVED);
                }
            }
            let centre = [corner[0] as f32 + width as f32 / 2.0, corner[1] as f32 + height as f32 / 2.0];
            self.shapes.push(Shape::Dot { centre, radius, colour: PROVED });
        }
    }

    /// One line, centred on a point of its baseline.
    fn legend(&mut self, [middle, y]: [usize; 2], entries: &[(Key, &str)]) {
        const SWATCH: usize = 14;
        let key_width = |key: Key| if let Key::Swatches(colours) = key { SWATCH * colours.len() } else { SWATCH };
        let width = |&(key, label): &(Key, &str)| key_width(key) + text_width(label, SMALL) + 32;
        let mut x = middle + 12 - entries.iter().map(width).sum::<usize>() / 2;
        for entry @ &(key, label) in entries {
            let centre = [(x + SWATCH / 2) as f32, y as f32 - 5.0];
            match key {
                Key::Ring => self.shapes.push(Shape::Ring { centre, colour: BOUNDARY }),
                Key::Dot => self.shapes.push(Shape::Dot { centre, radius: DOT, colour: PROVED }),
                Key::Swatches(colours) => {
                    self.rectangle([x - 1, y - 13], [key_width(key) + 2, SWATCH + 2], FAINT);
                    for (k, &colour) in colours.iter().enumerate() {
                        self.rectangle([x + k * SWATCH, y - 12], [SWATCH; 2], colour);
                    }
                }
            }
            self.text(label, [x + key_width(key) + 8, y], Anchor::Start, SMALL);
            x += width(entry);
        }
    }
}
