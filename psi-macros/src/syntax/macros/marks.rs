//! Marks, which record the expansions that wrote a name.
//!
//! A procedural macro cannot make new syntax contexts, so a mark is a suffix of the name until `cleanup` removes it.

use proc_macro2::{Ident, Span};

const SEPARATOR: &str = "__psi_mark_";

const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for if impl in let loop macro match mod move mut override priv pub ref return Self self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield";

/// One expansion of one macro.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Mark {
    pub(super) definition: usize,
    pub(super) expansion: usize,
}

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

fn ident(text: &str, span: Span) -> Ident {
    text.strip_prefix("r#").map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
}

pub(super) fn marked(name: &Ident, Mark { definition, expansion }: Mark) -> Ident {
    match name.to_string() {
        text if is_keyword(&text) || text == "macro_rules" || text == "$crate" => name.clone(),
        text => ident(&format!("{text}{SEPARATOR}{definition}_{expansion}"), name.span()),
    }
}

/// The name as the user wrote it.
pub(in crate::syntax) fn unmarked(name: &Ident) -> Ident {
    name.to_string().split_once(SEPARATOR).map_or_else(|| name.clone(), |(text, _)| ident(text, name.span()))
}

/// The marks of a name, the latest last.
pub(super) fn marks(name: &Ident) -> Vec<Mark> {
    let parse = |mark: &str| {
        let (definition, expansion) = mark.split_once('_')?;
        Some(Mark { definition: definition.parse().ok()?, expansion: expansion.parse().ok()? })
    };
    name.to_string().split(SEPARATOR).skip(1).filter_map(parse).collect()
}

/// The compiler's own syntax context of a name, which matters if the annotated item comes from a macro.
pub(super) fn context(name: &Ident) -> String {
    format!("{:?}", Span::call_site().resolved_at(name.span()))
}
