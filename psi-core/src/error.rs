//! What can go wrong, in words that name the argument at fault.

use crate::enclosure::ends::{fault, is_valid, last_included, range_operator};
use crate::simd::Simd;
use core::fmt;

/// A bad argument or setting, or a file that could not be written. Its message names the cause, and
/// [`kind`](Self::kind) sorts it for a program.
pub struct Error(Cause);

/// The sort of an [`Error`]. Match on this, since the wording of messages may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An interval, or a side of a box or a target, has a NaN, is reversed or holds no number.
    InvalidInterval,
    /// A parameter of a function holds a NaN, or an empty or reversed interval.
    InvalidParameter,
    /// A setting, such as a resolution or a tolerance, is out of range.
    InvalidSetting,
    /// The density of a probability proved to be negative, or to have no mass.
    InvalidDensity,
    /// Two pavings cannot be merged, because their search boxes overlap.
    OverlappingPavings,
    /// The request is beyond psi or this machine: the number of sides, the nesting of a set, or an instruction set.
    Unsupported,
    /// A text does not spell an interval.
    Parse,
    /// A file was not written, for a fault in its name, in the picture or in the system. The error's `source` is
    /// a `std::io::Error`.
    File,
}

enum Cause {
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
    Text {
        subject: &'static str,
        problem: &'static str,
    },
    Other(ErrorKind, &'static str),
    #[cfg(feature = "std")]
    File {
        path: std::path::PathBuf,
        source: std::io::Error,
    },
}

impl Error {
    /// What sort of error this is.
    ///
    /// ```
    /// use psi_core::{ErrorKind, Interval};
    ///
    /// assert_eq!(Interval::try_new(2.0, 1.0).unwrap_err().kind(), ErrorKind::InvalidInterval);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0 {
            Cause::Interval { .. } | Cause::Side { .. } => ErrorKind::InvalidInterval,
            Cause::Parameter { .. } => ErrorKind::InvalidParameter,
            Cause::Setting { .. } => ErrorKind::InvalidSetting,
            Cause::Simd(_) => ErrorKind::Unsupported,
            Cause::Text { .. } => ErrorKind::Parse,
            Cause::Other(kind, _) => kind,
            #[cfg(feature = "std")]
            Cause::File { .. } => ErrorKind::File,
        }
    }

    pub(crate) fn interval(lo: f64, hi: f64) -> Self {
        Self(Cause::Interval { lo, hi })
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
            Some((index, ((lo, hi), strict))) => Err(Self(Cause::Side { what, function, index, lo, hi, strict })),
            None => Ok(()),
        }
    }

    pub(crate) fn parameter(function: &'static str, name: &'static str) -> Self {
        Self(Cause::Parameter { function, name })
    }

    /// The setting `name` is `value`, but must be `rule`.
    pub(crate) fn setting(name: &'static str, value: f64, rule: &'static str) -> Self {
        Self(Cause::Setting { name, value, rule })
    }

    pub(crate) fn simd(simd: Simd) -> Self {
        Self(Cause::Simd(simd))
    }

    /// A text is not an interval. The `subject` and its `problem` make a sentence.
    pub(crate) fn text(subject: &'static str, problem: &'static str) -> Self {
        Self(Cause::Text { subject, problem })
    }

    pub(crate) fn other(kind: ErrorKind, message: &'static str) -> Self {
        Self(Cause::Other(kind, message))
    }

    #[cfg(feature = "std")]
    pub(crate) fn file(path: &std::path::Path, source: std::io::Error) -> Self {
        Self(Cause::File { path: path.into(), source })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            &Cause::Interval { lo, hi } => write!(f, "{lo:?}..={hi:?} is not an interval: {}", fault(lo, hi)),
            &Cause::Side { what, function, index, lo, hi, strict } => {
                write!(f, "side {index} of the {what}")?;
                if let Some(function) = function {
                    write!(f, " of `{function}`")?;
                }
                write!(f, " is {lo:?}{}{hi:?}: {}", range_operator(strict), fault(lo, hi))
            }
            Cause::Parameter { function, name } => {
                write!(f, "parameter `{name}` of `{function}` holds a NaN, or an empty or reversed interval")
            }
            Cause::Setting { name, value, rule } => write!(f, "`{name}` is {value}, but must be {rule}"),
            Cause::Simd(simd) => write!(f, "`simd` asks for {simd}, which this machine does not have"),
            Cause::Text { subject, problem } => write!(f, "cannot read an interval: {subject} {problem}"),
            Cause::Other(_, message) => f.write_str(message),
            #[cfg(feature = "std")]
            Cause::File { path, source } => write!(f, "cannot write {}: {source}", path.display()),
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
            Cause::File { source, .. } => Some(source),
            _ => None,
        }
    }
}
