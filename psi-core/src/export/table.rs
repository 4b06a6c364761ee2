//! Every box as a row of `.csv` or `.npy`.
//!
//! These are stored formats, which docs/pavings.md specifies. No column may change, move or be added.

use crate::bisect::Location;
use crate::paving::Paving;
use std::io::{self, Write};

/// What `.csv` and `.npy` call a class.
fn class(location: Location) -> (&'static str, f64) {
    match location {
        Location::Outside => ("outer", 0.0),
        Location::Inside => ("inner", 1.0),
        Location::Boundary => ("boundary", 2.0),
    }
}

pub(super) fn csv<const N: usize>(paving: &Paving<N>, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"class,p")?;
    // A name is a Rust identifier, perhaps with an index. It needs no quotes, and starts no formula.
    paving.names.spell(N).iter().try_for_each(|name| write!(out, ",{name}_lo,{name}_hi"))?;
    for leaf in paving.leaves() {
        // `Debug` gives the fewest digits that read back as the same float, with an exponent if needed.
        write!(out, "\n{},{:?}", class(leaf.location).0, leaf.probability)?;
        leaf.bounds.iter().try_for_each(|side| write!(out, ",{:?},{:?}", side.lo(), side.hi()))?;
    }
    out.write_all(b"\n")
}

/// Version 1.0 of NumPy's format, with a plain matrix, since not every reader knows records.
pub(super) fn npy<const N: usize>(paving: &Paving<N>, out: &mut impl Write) -> io::Result<()> {
    // With the ten bytes before it the header ends at 128, aligned as the format asks.
    const HEADER: u16 = 118;
    let shape = (paving.leaves().count(), 2 + 2 * N);
    let header = std::format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape:?}, }}");
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&HEADER.to_le_bytes())?;
    writeln!(out, "{header:width$}", width = usize::from(HEADER) - 1)?;
    for leaf in paving.leaves() {
        let ends = leaf.bounds.iter().flat_map(|side| [side.lo(), side.hi()]);
        let mut row = [class(leaf.location).1, leaf.probability].into_iter().chain(ends);
        row.try_for_each(|number| out.write_all(&number.to_le_bytes()))?;
    }
    Ok(())
}
