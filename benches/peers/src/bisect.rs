//! The depth-first loop that both libraries run.

use crate::library::Interval;
use crate::problems::Problem;
use std::hint::black_box;
use std::time::Instant;

/// What one run took and left.
#[derive(Clone, Copy)]
pub struct Run {
    /// The number of cuts between the search box and a boundary box.
    pub depth: usize,
    pub boxes: u64,
    pub seconds: f64,
    pub boundary: f64,
}

/// For each depth from 0, the widest side and its width. Boxes of one depth have one shape, so
/// the loop need not look for that side.
pub fn cuts<F: Problem<N, P>, const N: usize, const P: usize>() -> impl Iterator<Item = (usize, f64)> {
    let mut widths = F::SEARCH.map(|(lo, hi)| if F::RELATIVE { 1.0 } else { hi - lo });
    std::iter::repeat_with(move || {
        let side = (1..N).fold(0, |widest, i| if widths[i] > widths[widest] { i } else { widest });
        let width = widths[side];
        widths[side] /= 2.0;
        (side, width)
    })
}

/// Bisects down to `depth` cuts. With `KEEP`, stores the inner and boundary boxes.
#[inline(never)]
pub fn bisect<I: Interval, F: Problem<N, P>, const N: usize, const P: usize, const KEEP: bool>(depth: usize) -> Run {
    let start = Instant::now();
    let sides: Vec<usize> = cuts::<F, N, P>().take(depth).map(|(side, _)| side).collect();
    let target = F::TARGET.map(|(lo, hi)| I::new(lo, hi));
    let mut stack = vec![(F::SEARCH.map(|(lo, hi)| I::new(lo, hi)), 0)];
    let (mut inner_boxes, mut boundary_boxes) = (Vec::new(), Vec::new());
    let (mut boxes, mut inner, mut boundary) = (0, 0.0, 0.0);
    let volume = |x: [I; N]| x.map(I::width).iter().product::<f64>();

    'stack: while let Some((mut x, mut level)) = stack.pop() {
        // Goes down the lower halves, and leaves the upper ones on the stack.
        loop {
            boxes += 1;
            let mut inside = true;
            for (i, &wanted) in target.iter().enumerate() {
                let y = F::output(x, i);
                if y.disjoint(wanted) {
                    continue 'stack;
                }
                inside &= y.subset(wanted);
            }
            if inside {
                inner += volume(x);
                if KEEP {
                    inner_boxes.push(x);
                }
                break;
            }
            let Some(&side) = sides.get(level) else {
                boundary += volume(x);
                if KEEP {
                    boundary_boxes.push(x);
                }
                break;
            };
            let (lo, hi) = x[side].bounds();
            let middle = 0.5 * (lo + hi);
            let with = |half: I| std::array::from_fn(|i| if i == side { half } else { x[i] });
            level += 1;
            stack.push((with(I::new(middle, hi)), level));
            x = with(I::new(lo, middle));
        }
    }

    black_box((inner, &inner_boxes, &boundary_boxes));
    Run { depth, boxes, seconds: start.elapsed().as_secs_f64(), boundary }
}
