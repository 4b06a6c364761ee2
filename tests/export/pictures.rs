use crate::*;
use psi_core::Picture;
use std::{fs, io::Cursor, path::Path};

/// The files stay, to be looked at and for .ci/exports to parse.
fn saved<const N: usize>(picture: &Picture<'_, N>, name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
    fs::create_dir_all(&folder).unwrap();
    picture.save(folder.join(name)).unwrap();
    fs::read(folder.join(name)).unwrap()
}

type Pixels = Vec<Vec<[u8; 3]>>;

/// A picture in both formats.
struct Drawn {
    svg: String,
    /// The rows of the first panel of the PNG, from the bottom.
    panel: Pixels,
}

impl Drawn {
    /// Checks that the two formats agree on the first panel, but for rings.
    fn new<const N: usize>(picture: Picture<'_, N>, name: &str) -> Self {
        let svg = String::from_utf8(saved(&picture, &format!("{name}.svg"))).unwrap();
        let mut png = png::Decoder::new(Cursor::new(saved(&picture, &format!("{name}.png")))).read_info().unwrap();
        let mut bytes = vec![0; png.output_buffer_size().unwrap()];
        let line = png.next_frame(&mut bytes).unwrap().line_size;
        let pixels: Pixels = bytes.chunks(line).map(|row| row.as_chunks().0.to_vec()).collect();

        let mut painted = vec![vec![[255; 3]; line / 3]; pixels.len()];
        let rectangles: Vec<_> =
            svg.lines().filter_map(|line| line.strip_prefix("<path fill=\"#")).flat_map(path).collect();
        for &([x, y, width, height], colour) in &rectangles {
            painted[y..y + height].iter_mut().for_each(|row| row[x..x + width].fill(colour));
        }
        // The first rectangle is the frame of the first panel.
        let [x, y, width, height] = rectangles[0].0;
        let crop = |all: &Pixels| {
            all[y + 1..y + height - 1].iter().rev().map(|row| row[x + 1..x + width - 1].to_vec()).collect()
        };
        let (panel, painted): (Pixels, Pixels) = (crop(&pixels), crop(&painted));
        assert!(svg.contains("<circle") || panel == painted, "{name}");
        assert!(pixels[16..34].iter().flatten().any(|pixel| pixel[0] < 100), "{name} has no title");
        Self { svg, panel }
    }

    fn says(&self, text: &str) -> usize {
        self.svg.matches(&format!(">{text}</text>")).count()
    }

    /// Each pixel with its box, if the panel shows -2..=2 each way.
    fn pixels(&self) -> impl Iterator<Item = ([Interval; 2], Location)> {
        let at = |k: usize| (4 * k) as f64 / self.panel.len() as f64 - 2.0;
        let side = move |k: usize| Interval::new(at(k) + 1e-9, at(k + 1) - 1e-9);
        let rows = self.panel.iter().enumerate();
        rows.flat_map(move |(y, row)| row.iter().enumerate().map(move |(x, &pixel)| ([side(x), side(y)], class(pixel))))
    }

    fn share(&self, location: Location) -> f64 {
        let pixels = self.panel.concat();
        pixels.iter().filter(|&&pixel| class(pixel) == location).count() as f64 / pixels.len() as f64
    }
}

/// The rectangles of one SVG path, which starts at its colour.
fn path(line: &str) -> Vec<([usize; 4], [u8; 3])> {
    let [_, colour @ ..] = u32::from_str_radix(&line[..6], 16).unwrap().to_be_bytes();
    let numbers = line.split('"').nth(2).unwrap().split(['m', ' ', 'h', 'v', 'z']).filter(|word| !word.is_empty());
    let numbers: Vec<isize> = numbers.map(|word| word.parse().unwrap()).collect();
    let rectangles = numbers.chunks(5).scan([0, 0], |pen, n| {
        *pen = [pen[0] + n[0], pen[1] + n[1]];
        Some(([pen[0], pen[1], n[2], n[3]].map(isize::cast_unsigned), colour))
    });
    rectangles.collect()
}

/// Blue, grey or a shade of orange.
fn class([red, _, blue]: [u8; 3]) -> Location {
    [Location::Inside, Location::Outside, Location::Boundary][(red.cmp(&blue) as i8 + 1) as usize]
}

#[test]
fn a_pixel_is_inner_or_outer_only_if_all_of_it_is() {
    let k = [0.3, 2.0, 5.0];
    let paving = pave_plane(square().resolution(1e-3), k, 0.2..=0.9);
    for (picture, name) in [(paving.picture(), "waves"), (paving.picture().axes(1, 0).shade(true), "turned")] {
        let drawn = Drawn::new(picture, name);
        for (mut sides, class) in drawn.pixels().filter(|&(_, class)| class != Location::Boundary) {
            sides.rotate_left(usize::from(name == "turned"));
            for x in [sides[0].lo(), sides[0].hi()] {
                let inside = [sides[1].lo(), sides[1].hi()].map(|y| (0.2..=0.9).contains(&plane(x, y, k)));
                assert_eq!(inside, [class == Location::Inside; 2], "{sides:?}");
            }
        }
        assert!(drawn.share(Location::Boundary) < 0.04 && drawn.svg.len() < 300_000);
        assert_eq!(["x", "y", "inner", "outer", "−1.5", "Paving"].map(|text| drawn.says(text)), [1, 1, 1, 1, 2, 1]);
    }
}

#[test]
fn a_thin_set_stays_visible_and_its_file_small() {
    let paving = pave_plane(square().resolution(5e-5), NORM, 2.0);
    let circle = Drawn::new(paving.picture(), "circle");
    for ([x, y], class) in circle.pixels() {
        assert!(class == Location::Boundary || !(x.powi(2) + y.powi(2)).contains(2.0));
    }
    assert!(paving.summary().boxes() > 1_000_000 && circle.svg.len() < 60_000);

    let point = Drawn::new(pave_plane(square().resolution(1e-12), NORM, 0.0).picture(), "point");
    assert!(point.svg.contains("<circle") && point.share(Location::Boundary) > 1e-4);
    let roots = Drawn::new(pave_line(-2.0..=2.0, 1e-12, 2.0).picture(), "strip");
    assert_eq!(roots.svg.matches("<circle").count(), 3, "a ring for each root, and one in the legend");
    let marks = (0..640).filter(|&x| roots.panel.iter().all(|row| class(row[x]) == Location::Boundary));
    assert_eq!((marks.collect::<Vec<_>>(), roots.says("λ")), (vec![93, 546], 1));
}

#[test]
fn shading_darkens_with_p() {
    let lightness = |most: f64| {
        let paving = pave_line(0.0..=1.0, 2.0, ..=most);
        Drawn::new(paving.picture().shade(true), "shade").panel[30][300][1]
    };
    assert!([0.1, 0.3, 0.5, 0.7, 0.9].map(lightness).is_sorted_by(|a, b| a > b));
}

#[test]
fn more_sides_give_projections_and_slices() {
    let paving = pave_space(cube().resolution(0.04), [1.0, 1.0], 0.5);
    let grid = Drawn::new(paving.picture(), "grid");
    assert_eq!(["p[0]", "p[1]", "z"].map(|name| grid.says(name)), [1, 2, 1]);
    let slice = Drawn::new(paving.picture().axes(0, 1).window((.., .., 1.01)), "slice");
    assert!(slice.svg.contains("z = 1.01"));
    // The projection holds a point if its best z does.
    for (drawn, z) in [(&grid, None), (&slice, Some(1.01))] {
        for (sides, class) in drawn.pixels().filter(|&(_, class)| class != Location::Boundary) {
            let [x, y] = sides.map(|side| side.lo().midpoint(side.hi()));
            assert_eq!(space([x, y], z.unwrap_or(x * y), [1.0, 1.0]) <= 0.5, class == Location::Inside);
        }
        assert!(drawn.share(Location::Inside) > 0.03 && drawn.share(Location::Boundary) < 0.1);
    }
}

#[test]
fn odd_pavings_and_windows_are_drawn() {
    let disc = |psi: Psi<2>| pave_plane(psi.resolution(0.01), NORM, ..=1.0);
    let inner = |picture: Picture<'_, 2>, name| Drawn::new(picture, name).share(Location::Inside);
    assert!((0.4..0.5).contains(&inner(disc(Psi::over([.., ..])).picture(), "unbounded")));
    assert!((0.49..=0.5).contains(&inner(disc(Psi::over((-2.0..=2.0, 0.0))).picture(), "flat")));
    assert_eq!(inner(disc(Psi::over([0.5, 0.5])).picture(), "one-point"), 1.0);
    assert_eq!(inner(disc(square()).picture().window([0.1..=0.1f64.next_up(), 0.0..=5e-324]), "narrow"), 1.0);
    assert_eq!(inner(disc(square()).picture().window((7.0.., ..=-9.0)), "beyond"), 0.0);
    let huge = pave_line(f64::MIN..=f64::MAX, 1e300, 1e300..);
    assert!(Drawn::new(huge.picture(), "huge").share(Location::Inside) > 0.99);
    assert!(Drawn::new(pave_line(3.0.., 0.01, 25.0..).picture(), "ray").share(Location::Inside) > 0.5);

    let empty = pave_plane(Psi::over((.., 0.0..)), NORM, -2.0);
    let empty = Drawn::new(empty.picture().window(empty.hull()), "empty");
    assert_eq!((empty.says("the set is empty"), empty.share(Location::Outside)), (1, 1.0));
}

#[test]
fn a_title_stays_text() {
    let paving = pave_line(0.0..=4.0, 0.1, ..=2.5);
    let drawn = Drawn::new(paving.picture().title("a < b && </text>]]>\n\0\u{1b}\u{ffff} ψ 図"), "title");
    assert_eq!(drawn.says("a &lt; b &amp;&amp; &lt;/text&gt;]]&gt; \u{fffd}\u{fffd}\u{fffd} ψ 図"), 1);
    assert!(Drawn::new(paving.picture().title("very ".repeat(1000)), "long").svg.contains("…</text>"));
}

/// The centres of the dots on the panels, in pixels from the top left. The legend's comes last, and is left out.
fn dots(drawn: &Drawn) -> Vec<[f64; 2]> {
    let circles = drawn.svg.lines().filter(|line| line.starts_with("<circle") && !line.contains("stroke"));
    let mut dots: Vec<_> =
        circles.map(|line| [1, 3].map(|k| line.split('"').nth(k).unwrap().parse().unwrap())).collect();
    dots.pop();
    dots
}

/// Its roots are x = -1, x = 2 and a double one at x = 1, each with y = x².
#[inclusion]
fn parabola(x: f64, y: f64, #[param] shift: f64) -> [f64; 2] {
    [(x + 1.0) * (x - 2.0) * (x - 1.0).powi(2), y - x * x - shift]
}

fn solve_parabola(psi: Psi<2>, shift: impl Into<Interval>) -> psi_core::Roots<2> {
    psi.solve(&parabola::with(shift.into()).within([0.0; 2])).unwrap()
}

#[test]
fn proved_roots_are_dots_and_clusters_are_ringed() {
    let roots = solve_parabola(Psi::over([-1e8..=1e8, -1e8..=1e8]), 0.0);
    let drawn = Drawn::new(roots.picture(), "roots");
    let texts = ["Roots", "2 roots proved and 1 cluster undecided", "proved root", "undecided", "no root", "x", "y"];
    assert_eq!(texts.map(|text| drawn.says(text)), [1; 7]);
    assert_eq!(drawn.svg.matches("stroke=").count(), 2, "a ring for the cluster, and one in the legend");
    // The default window is the hull of the solutions, with a margin of 15% at each end.
    let [[left, low], [right, high]] = dots(&drawn)[..] else { panic!("{}", drawn.svg) };
    assert!([right - left, low - high].iter().all(|span| (span - 640.0 / 1.3).abs() < 1.5));
    assert_eq!([73, 566].map(|k| class(drawn.panel[k][k])), [Location::Inside; 2]);

    let part = Drawn::new(roots.picture().axes(1, 0).window((0.0.., ..)).shade(true), "some-roots");
    assert_eq!((dots(&part).len(), part.says("2 roots proved and 1 cluster undecided; 1 out of view")), (1, 1));
}

#[test]
fn a_wide_root_is_outlined() {
    let roots = solve_parabola(Psi::over([1.5..=2.5, 3.5..=4.5]), -0.25..=0.25);
    let drawn = Drawn::new(roots.picture(), "wide-root");
    let blue_rows = drawn.panel.iter().filter(|row| row.iter().any(|&pixel| class(pixel) == Location::Inside)).count();
    assert!((320..=324).contains(&blue_rows) && dots(&drawn).len() == 1, "{blue_rows} rows for {roots}");
}

#[test]
fn a_cover_is_drawn_as_its_boxes() {
    let roots = square().resolution(0.05).solve(&plane::with(NORM).within(2.0)).unwrap();
    let drawn = Drawn::new(roots.picture(), "cover");
    for ([x, y], class) in drawn.pixels() {
        assert!(class == Location::Boundary || !(x.powi(2) + y.powi(2)).contains(2.0));
    }
    assert!(drawn.share(Location::Boundary) < 0.03 && !drawn.svg.contains("<circle"));
    assert_eq!(["Solutions", "may hold solutions", "proved root"].map(|text| drawn.says(text)), [1, 1, 0]);
}

#[test]
fn odd_roots_and_windows_are_drawn() {
    let on_line = |value: f64| Psi::over(..).solve(&line::within(value)).unwrap();
    assert_eq!(dots(&Drawn::new(on_line(2.0).picture(), "roots-strip")).len(), 2);
    let none = Drawn::new(on_line(-1.0).picture(), "no-roots");
    assert_eq!((none.says("proved to have no solution"), none.share(Location::Outside)), (1, 1.0));

    let one = solve_parabola(Psi::over([1.5.., 0.0..]), 0.0);
    assert_eq!(dots(&Drawn::new(one.picture(), "one-root")).len(), 1);
    assert_eq!(dots(&Drawn::new(one.picture().window((7.0.., ..=-9.0)), "roots-beyond")).len(), 0);
    let flat = Psi::over((1.0, -2.0..=2.0)).solve(&plane::with(NORM).within(2.0)).unwrap();
    let flat = Drawn::new(flat.picture(), "roots-flat");
    assert!(dots(&flat).len() == 2 && flat.share(Location::Inside) < 1e-3);

    let folder = tempfile::tempdir().unwrap();
    one.save(folder.path().join("roots.svg")).unwrap();
    assert!(one.save(folder.path().join("roots.csv")).unwrap_err().to_string().contains(".svg or .png"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
