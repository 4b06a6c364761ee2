//! The names of a paving's sides, which head the columns of its tables and label the axes of its pictures.

use crate::function::Argument;
use std::{format, string::String, vec::Vec};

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
        let spell = |&(name, length): &(&str, Option<usize>)| match length {
            Some(length) => (0..length).map(|i| format!("{name}[{i}]")).collect(),
            None => std::vec![String::from(name)],
        };
        let names: Vec<String> = match self {
            Self::Arguments(arguments) => arguments.iter().flat_map(spell).take(count).collect(),
            #[cfg(feature = "serde")]
            Self::Read(names) => names.clone(),
        };
        if Self::fit(&names, count) { names } else { spell(&("x", Some(count))) }
    }

    /// Whether there are `count` names, no two alike.
    pub(crate) fn fit(names: &[String], count: usize) -> bool {
        names.len() == count && (0..count).all(|i| !names[..i].contains(&names[i]))
    }
}
