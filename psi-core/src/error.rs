//! What can go wrong, in words that name the argument at fault.

use crate::enclosure::ends::{fault, is_valid, last_included, range_operator};
use crate::simd::Simd;
use core::fmt;

/// A bad argument or setting, or a file that could not be written. Its message names the cause.
pub struct Error(Kind);

enum Kind {
    Interval {
        lo: f64,
        hi: f64,
    },
    Side {
        what: &'static str,
        function: Option<&'static str>,
        index: usize,
        lo: f64,
        hi: f64,
        strict: bool,
    },
    Parameter {
        function: &'static str,
        name: &'static str,
    },
    Setting {
        name: &'static str,
        value: f64,
        rule: &'static str,
    },
    Simd(Simd),
    Other(&'static str),
    #[cfg(feature = "std")]
    File {
        path: std::path::PathBuf,
        source: std::io::Error,
    },
}

impl Error {
    pub(crate) fn interval(lo: f64, hi: f64) -> Self {
        Self(Kind::Interval { lo, hi })
    }

    /// Checks every side of a box, which `what` names, and which may belong to a function.
    pub(crate) fn check_box(
        what: &'static str,
        function: Option<&'static str>,
        sides: &[(f64, f64)],
    ) -> Result<(), Self> {
        Self::check_sides(what, function, sides.iter().map(|&side| (side, false)))
    }

    /// The same for a function's target, whose `strict` sides leave out their upper end.
    pub(crate) fn check_target(function: &'static str, sides: &[(f64, f64)], strict: &[bool]) -> Result<(), Self> {
        Self::check_sides("target", Some(function), sides.iter().copied().zip(strict.iter().copied()))
    }

    fn check_sides(
        what: &'static str,
        function: Option<&'static str>,
        sides: impl Iterator<Item = ((f64, f64), bool)>,
    ) -> Result<(), Self> {
        match sides.enumerate().find(|&(_, ((lo, hi), strict))| !is_valid((lo, last_included(hi, strict)))) {
            Some((index, ((lo, hi), strict))) => Err(Self(Kind::Side { what, function, index, lo, hi, strict })),
            None => Ok(()),
        }
    }

    pub(crate) fn parameter(function: &'static str, name: &'static str) -> Self {
        Self(Kind::Parameter { function, name })
    }

    /// The setting `name` is `value`, but must be `rule`.
    pub(crate) fn setting(name: &'static str, value: f64, rule: &'static str) -> Self {
        Self(Kind::Setting { name, value, rule })
    }

    pub(crate) fn simd(simd: Simd) -> Self {
        Self(Kind::Simd(simd))
    }

    pub(crate) fn other(message: &'static str) -> Self {
        Self(Kind::Other(message))
    }

    #[cfg(feature = "std")]
    pub(crate) fn file(path: &std::path::Path, source: std::io::Error) -> Self {
        Self(Kind::File { path: path.into(), source })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            &Kind::Interval { lo, hi } => write!(f, "{lo:?}..={hi:?} is not an interval: {}", fault(lo, hi)),
            &Kind::Side { what, function, index, lo, hi, strict } => {
                write!(f, "side {index} of the {what}")?;
                if let Some(function) = function {
                    write!(f, " of `{function}`")?;
                }
                write!(f, " is {lo:?}{}{hi:?}: {}", range_operator(strict), fault(lo, hi))
            }
            Kind::Parameter { function, name } => {
                write!(f, "parameter `{name}` of `{function}` holds a NaN, or an empty or reversed interval")
            }
            Kind::Setting { name, value, rule } => write!(f, "`{name}` is {value}, but must be {rule}"),
            Kind::Simd(simd) => write!(f, "`simd` asks for {simd}, which this machine does not have"),
            Kind::Other(message) => f.write_str(message),
            #[cfg(feature = "std")]
            Kind::File { path, source } => write!(f, "cannot write {}: {source}", path.display()),
        }
    }
}

/// The message itself, since that is what `?` in `main` and `unwrap` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.0 {
            #[cfg(feature = "std")]
            Kind::File { source, .. } => Some(source),
            _ => None,
        }
    }
}
