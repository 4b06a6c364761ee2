//! Each way to fail has the kind that a program would look for.

use psi_core::prelude::*;
use psi_core::{Error, ErrorKind};

#[inclusion]
fn shifted(x: f64, #[param] by: f64) -> f64 {
    x + by
}

#[test]
fn errors_are_sorted_by_kind() {
    fn kind<T>(result: Result<T, Error>) -> Option<ErrorKind> {
        result.err().map(|error| error.kind())
    }
    let (psi, set) = (Psi::over(0.0..=1.0).resolution(0.1), shifted::with(0.0).within(..=0.5));
    let paving = psi.pave(&set).unwrap();
    let too_deep = (0..70).fold(set.boxed(), |deep, _| (deep & set).boxed());
    for (got, expected) in [
        (kind(Psi::over(f64::NAN..=1.0).pave(&set)), ErrorKind::InvalidInterval),
        (kind(psi.pave(&shifted::with(0.0).within(f64::NAN))), ErrorKind::InvalidInterval),
        (kind(psi.pave(&shifted::with(f64::NAN).within(..=0.5))), ErrorKind::InvalidParameter),
        (kind(psi.clone().resolution(-1.0).pave(&set)), ErrorKind::InvalidSetting),
        (kind(psi.probability(&shifted::with(-9.0), &set)), ErrorKind::InvalidDensity),
        (kind(paving.clone().merge(&paving)), ErrorKind::OverlappingPavings),
        (kind(psi.pave(&too_deep)), ErrorKind::Unsupported),
        (kind(paving.save("set.unknown")), ErrorKind::File),
    ] {
        assert_eq!(got, Some(expected));
    }
}
