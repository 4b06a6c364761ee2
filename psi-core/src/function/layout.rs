//! How a value is flattened into the sides of a box, and what each side is called.

use crate::const_text::Message;

/// An argument that holds unknowns, or a field of one: its name and its layout. An array pattern such as `[a, b]`
/// counts as its elements. The only field of a newtype has the empty name.
pub type Argument = (&'static str, Layout);

/// The reals in a type, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A float.
    Real,
    /// This many elements.
    Array(usize, &'static Layout),
    /// A struct or a tuple.
    Fields(&'static [Argument]),
    /// An `Option` or a `Result`, which may be an output but not an unknown.
    Optional(&'static Layout),
    /// Anything else, such as an integer or an enum.
    Other,
}

impl Layout {
    /// How many reals it has.
    pub const fn count(&self) -> usize {
        match *self {
            Self::Real => 1,
            Self::Array(len, element) => len * element.count(),
            Self::Fields([(_, first), later @ ..]) => first.count() + Self::Fields(later).count(),
            Self::Optional(value) => value.count(),
            Self::Fields([]) | Self::Other => 0,
        }
    }

    /// Whether its reals are all that it holds. Only an output may hold them in an `Option`.
    pub const fn is_flat(&self, is_output: bool) -> bool {
        match *self {
            Self::Real | Self::Fields([]) => true,
            Self::Array(_, element) => element.is_flat(is_output),
            Self::Fields([(_, first), later @ ..]) => {
                first.is_flat(is_output) && Self::Fields(later).is_flat(is_output)
            }
            Self::Optional(value) => is_output && value.is_flat(is_output),
            Self::Other => false,
        }
    }
}

/// The field that holds real number `index`, and the number of that real within it.
const fn holder(mut fields: &[Argument], mut index: usize) -> Option<(&Argument, usize)> {
    while let [field, later @ ..] = fields {
        if index < field.1.count() {
            return Some((field, index));
        }
        (fields, index) = (later, index - field.1.count());
    }
    None
}

impl Message {
    /// The name of a side, such as `x`, `p[2]` or `pose.position.x`. A side that no argument holds is `x[side]`.
    pub(crate) const fn side(&mut self, arguments: &[Argument], side: usize) -> &mut Self {
        match holder(arguments, side) {
            Some(((name, layout), index)) => self.text(name).path_to(layout, index),
            None => self.text("x[").count(side).text("]"),
        }
    }

    const fn path_to(&mut self, layout: &Layout, index: usize) -> &mut Self {
        match *layout {
            Layout::Array(_, element) => {
                self.text("[").count(index / element.count()).text("]").path_to(element, index % element.count())
            }
            Layout::Fields(fields) => match holder(fields, index) {
                Some(((name, layout), index)) => {
                    self.text(if name.is_empty() { "" } else { "." }).text(name).path_to(layout, index)
                }
                None => self,
            },
            _ => self,
        }
    }
}
