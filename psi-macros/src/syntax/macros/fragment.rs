//! Fragment specifiers, and how many tokens each takes.

use super::marks::is_keyword;
use super::token::{self, Token};
use proc_macro2::{Delimiter, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Pat};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Block,
    Expr,
    Ident,
    Item,
    Lifetime,
    Literal,
    Meta,
    Pat,
    PatParam,
    Path,
    Stmt,
    Tt,
    Ty,
    Vis,
}

const SPECIFIERS: [(&str, Kind); 15] = [
    ("block", Kind::Block),
    ("expr", Kind::Expr),
    ("expr_2021", Kind::Expr),
    ("ident", Kind::Ident),
    ("item", Kind::Item),
    ("lifetime", Kind::Lifetime),
    ("literal", Kind::Literal),
    ("meta", Kind::Meta),
    ("pat", Kind::Pat),
    ("pat_param", Kind::PatParam),
    ("path", Kind::Path),
    ("stmt", Kind::Stmt),
    ("tt", Kind::Tt),
    ("ty", Kind::Ty),
    ("vis", Kind::Vis),
];

impl Kind {
    pub(super) fn named(name: &str) -> Option<Self> {
        SPECIFIERS.iter().find(|(known, _)| *known == name).map(|(_, kind)| *kind)
    }

    pub(super) fn name(self) -> &'static str {
        SPECIFIERS.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name)
    }

    /// What a metavariable of this kind holds, once it has taken these tokens.
    pub(super) fn capture(self, tokens: &[Token]) -> Token {
        match (self, tokens) {
            (Self::Ident | Self::Lifetime | Self::Tt, [token]) => token.clone(),
            (_, [Token::Fragment(Some(kind), _)]) if *kind == self => tokens[0].clone(),
            _ => Token::Fragment(Some(self), tokens.to_vec()),
        }
    }

    /// How many of the tokens it takes, if it matches. Sets `unsure` if the compiler may decide otherwise.
    pub(super) fn length(self, tokens: &[Token], unsure: &mut bool) -> Option<usize> {
        let Some(first) = tokens.first() else {
            *unsure |= self == Self::Vis;
            return (self == Self::Vis).then_some(0);
        };
        if !self.may_begin_with(first, unsure) {
            return None;
        }
        let length = match (self, first) {
            (Self::Ident | Self::Lifetime | Self::Tt, _) => Some(1),
            (Self::Vis, Token::Fragment(kind, inner)) => {
                let is_visibility = inner.first().is_none_or(|first| first.is_word("pub"));
                Some(usize::from(kind.map_or(is_visibility, |kind| kind == Self::Vis)))
            }
            (Self::Item | Self::Stmt, Token::Fragment(Some(Self::Item | Self::Stmt), _)) => Some(1),
            _ => self.parsed_length(tokens),
        };
        // The compiler stops at a fragment that begins and then does not parse, so its parser differs from this one.
        *unsure |= length.is_none();
        // Before edition 2021, `pat` means `pat_param`.
        *unsure |= self == Self::Pat && length != Self::PatParam.parsed_length(tokens);
        length
    }

    /// The compiler's test of whether to parse a fragment here, or else to try another rule.
    fn may_begin_with(self, first: &Token, unsure: &mut bool) -> bool {
        let among = |list: &str, text: &str| list.split(' ').any(|known| known == text);
        match first {
            _ if matches!(self, Self::Tt | Self::Item | Self::Stmt) => true,
            Token::Fragment(Some(kind), inner) => self.accepts(*kind, inner),
            Token::Fragment(None, inner) => {
                let possible = matches!(self, Self::Vis)
                    || !matches!(self, Self::Ident | Self::Lifetime) && self.parsed_length(inner) == Some(inner.len());
                *unsure |= !matches!(self, Self::Ident | Self::Lifetime);
                possible
            }
            Token::Ident(word) => {
                let word = word.to_string();
                let is_path = !is_keyword(&word) || among("self Self super crate", &word);
                // Whether these begin an expression depends on the edition.
                *unsure |= self == Self::Expr && among("_ const dyn await", &word);
                match self {
                    Self::Ident => word != "_",
                    Self::Literal => among("true false", &word),
                    Self::Expr => is_path || among(EXPRESSION_KEYWORDS, &word),
                    Self::Ty => is_path || among("_ for impl fn unsafe extern typeof dyn", &word),
                    _ => !matches!(self, Self::Block | Self::Lifetime),
                }
            }
            Token::Lifetime(_) => matches!(self, Self::Lifetime | Self::Expr | Self::Ty | Self::Vis),
            Token::Literal(_) => matches!(self, Self::Literal | Self::Expr | Self::Pat | Self::PatParam),
            Token::Group(Delimiter::Brace, ..) => matches!(self, Self::Block | Self::Expr),
            Token::Group(..) => matches!(self, Self::Expr | Self::Ty | Self::Pat | Self::PatParam | Self::Vis),
            Token::Punct(punct, _) => match self {
                Self::Expr => among("! - * | || & && .. ... ..= < << :: #", punct),
                Self::Ty => among("! * & && ? < << ::", punct),
                Self::Vis => among(", ! * & && ? < << ::", punct),
                Self::Pat => among("& && - .. ... ..= < << :: |", punct),
                Self::PatParam => among("& && - .. ... ..= < << ::", punct),
                Self::Path | Self::Meta => punct == "::",
                _ => self == Self::Literal && punct == "-",
            },
        }
    }

    /// Whether it may begin with a fragment that another macro has passed on.
    fn accepts(self, passed: Self, contents: &[Token]) -> bool {
        use Kind::{Block, Expr, Literal, Meta, Pat, PatParam, Path, Stmt, Ty, Vis};
        match self {
            Block => matches!(passed, Block | Expr | Literal | Stmt),
            Expr => matches!(passed, Block | Expr | Literal | Path),
            Literal => passed == Literal || passed == Expr && Literal.parsed_length(contents) == Some(contents.len()),
            Meta | Path => matches!(passed, Expr | Literal | Meta | Pat | PatParam | Path | Stmt | Ty),
            Pat | PatParam => matches!(passed, Expr | Literal | Meta | Pat | PatParam | Path | Ty),
            Ty => matches!(passed, Path | Ty),
            _ => self == Vis,
        }
    }

    fn parsed_length(self, tokens: &[Token]) -> Option<usize> {
        let pieces: Vec<_> = tokens.iter().map(|token| self.stand_in(token)).collect();
        let parser = |input: ParseStream| self.parse(input).and_then(|()| input.parse::<TokenStream>());
        let mut left = parser.parse2(pieces.iter().cloned().collect()).ok()?.into_iter().count();
        let mut length = tokens.len();
        while left > 0 {
            length = length.checked_sub(1)?;
            left = left.checked_sub(pieces[length].clone().into_iter().count())?;
        }
        Some(length)
    }

    /// Plain syntax that takes the place of a token while a fragment is measured, and that no parser can stop inside.
    fn stand_in(self, token: &Token) -> TokenStream {
        match token {
            Token::Fragment(Some(Self::Vis | Self::Item | Self::Block), inner) => token::to_syntax(inner),
            Token::Fragment(_, inner) if matches!(self, Self::Literal | Self::Block) => token::to_syntax(inner),
            Token::Fragment(None, inner) if matches!(self, Self::Item | Self::Stmt) => token::to_syntax(inner),
            Token::Fragment(Some(Self::Literal), _) => quote!(0),
            Token::Fragment(..) => quote!(fragment),
            Token::Group(..) => token::to_syntax(std::slice::from_ref(token)),
            _ => token.to_token_stream(),
        }
    }

    fn parse(self, input: ParseStream) -> syn::Result<()> {
        match self {
            Self::Block => input.parse::<syn::Block>().map(drop),
            Self::Expr => input.parse::<Expr>().map(drop),
            Self::Item => input.parse::<syn::Item>().map(drop),
            Self::Literal => input.parse::<syn::Lit>().map(drop),
            Self::Meta => input.parse::<syn::Meta>().map(drop),
            Self::Pat => Pat::parse_multi_with_leading_vert(input).map(drop),
            Self::PatParam => Pat::parse_single(input).map(drop),
            Self::Path => path(input),
            Self::Stmt => statement(input),
            Self::Ty => input.parse::<syn::Type>().map(drop),
            Self::Vis => input.parse::<syn::Visibility>().map(drop),
            Self::Ident | Self::Lifetime | Self::Tt => Err(input.error("a single token needs no parser")),
        }
    }
}

const EXPRESSION_KEYWORDS: &str =
    "_ async box break const continue do false for if loop match move return static true try unsafe while yield";

/// A path in the style of a type, which includes `Fn(f64) -> f64`.
fn path(input: ParseStream) -> syn::Result<()> {
    input.parse::<syn::Path>()?;
    if input.peek(syn::token::Paren) {
        input.parse::<syn::ParenthesizedGenericArguments>()?;
    }
    Ok(())
}

/// A statement without its semicolon, unless it is an item that needs one.
fn statement(input: ParseStream) -> syn::Result<()> {
    if input.parse::<Option<syn::Token![let]>>()?.is_some() {
        Pat::parse_single(input)?;
        if input.parse::<Option<syn::Token![:]>>()?.is_some() {
            input.parse::<syn::Type>()?;
        }
        if !input.peek(syn::Token![=>]) && input.parse::<Option<syn::Token![=]>>()?.is_some() {
            input.parse::<Expr>()?;
        }
        if input.parse::<Option<syn::Token![else]>>()?.is_some() {
            input.parse::<syn::Block>()?;
        }
        return Ok(());
    }
    match input.fork().parse() {
        Ok(syn::Item::Macro(_)) | Err(_) => Expr::parse_with_earlier_boundary_rule(input).map(drop),
        Ok(_) => input.parse::<syn::Item>().map(drop),
    }
}
