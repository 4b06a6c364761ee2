//! The names of a paving's sides, which head the columns of its tables and label the axes of its pictures.

use crate::const_text::Message;
use crate::function::{Argument, Layout};
use std::{string::String, vec::Vec};

#[derive(Clone)]
pub(crate) enum SideNames {
    /// The arguments of the set's first function. Empty if it has none. The last may be quantified, and no sides.
    Arguments(&'static [Argument]),
    /// Those that were read with a serialised paving.
    #[cfg(feature = "serde")]
    Read(Vec<String>),
}

impl SideNames {
    /// A name for each of `count` sides, no two alike: these if they fit, or else `x[0]`, `x[1]`, ….
    pub(crate) fn spell(&self, count: usize) -> Vec<String> {
        let spell = |arguments| (0..count).map(|side| Message::new().side(arguments, side).as_str().into()).collect();
        let names: Vec<String> = match self {
            Self::Arguments(arguments) if Layout::Fields(arguments).count() < count => Vec::new(),
            Self::Arguments(arguments) => spell(arguments),
            #[cfg(feature = "serde")]
            Self::Read(names) => names.clone(),
        };
        if Self::fit(&names, count) { names } else { spell(&[]) }
    }

    /// Whether there are `count` names, no two alike.
    pub(crate) fn fit(names: &[String], count: usize) -> bool {
        names.len() == count && (0..count).all(|i| !names[..i].contains(&names[i]))
    }
}
