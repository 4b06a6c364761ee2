//! Tokens as `macro_rules!` counts them, where `+=` and `'a` are one each, and so is a captured fragment.

use super::fragment::Kind;
use super::marks::is_keyword;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

/// Between expansions a fragment is an invisible group of two tokens: this prefix with its kind, and its contents.
const FRAGMENT_PREFIX: &str = "__psi_fragment_";

const OPERATORS: &str = "== != <= >= && || << >> += -= *= /= %= ^= &= |= <<= >>= .. ... ..= :: -> <- =>";

#[derive(Clone)]
pub(super) enum Token {
    Ident(Ident),
    Lifetime(Lifetime),
    Literal(Literal),
    Punct(String, Span),
    Group(Delimiter, Span, Vec<Token>),
    /// What a macro has captured, which is opaque to the next. There is no kind if the compiler captured it.
    Fragment(Option<Kind>, Vec<Token>),
}

impl Token {
    pub(super) fn is_punct(&self, text: &str) -> bool {
        matches!(self, Self::Punct(punct, _) if punct == text)
    }

    pub(super) fn is_word(&self, text: &str) -> bool {
        matches!(self, Self::Ident(word) if word == text)
    }
}

pub(super) fn lex(stream: TokenStream) -> Vec<Token> {
    let (mut tokens, mut joint) = (Vec::new(), false);
    for tree in stream {
        let follows_joint = joint;
        joint = matches!(&tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        match (tree, tokens.last_mut()) {
            (TokenTree::Punct(next), Some(Token::Punct(text, _)))
                if follows_joint && OPERATORS.split(' ').any(|operator| operator == format!("{text}{next}")) =>
            {
                text.push(next.as_char());
            }
            (TokenTree::Ident(ident), Some(last)) if last.is_punct("'") => {
                *last = Token::Lifetime(Lifetime { apostrophe: ident.span(), ident });
            }
            (TokenTree::Punct(punct), _) => tokens.push(Token::Punct(punct.to_string(), punct.span())),
            (TokenTree::Ident(ident), _) => tokens.push(Token::Ident(ident)),
            (TokenTree::Literal(literal), _) => tokens.push(Token::Literal(literal)),
            (TokenTree::Group(group), _) => tokens.push(lex_group(&group)),
        }
    }
    tokens
}

fn lex_group(group: &Group) -> Token {
    let inner = lex(group.stream());
    if group.delimiter() != Delimiter::None {
        return Token::Group(group.delimiter(), group.span(), inner);
    }
    match &inner[..] {
        [Token::Ident(tag), Token::Fragment(None, contents)] if tag.to_string().starts_with(FRAGMENT_PREFIX) => {
            Token::Fragment(Kind::named(&tag.to_string()[FRAGMENT_PREFIX.len()..]), contents.clone())
        }
        [lifetime @ Token::Lifetime(_)] => lifetime.clone(),
        _ => Token::Fragment(None, inner),
    }
}

fn group(delimiter: Delimiter, span: Span, contents: TokenStream) -> TokenStream {
    let mut group = Group::new(delimiter, contents);
    group.set_span(span);
    group.into_token_stream()
}

/// Prints a token so that [`lex`] gives it back.
impl ToTokens for Token {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let invisible = |contents| group(Delimiter::None, Span::call_site(), contents);
        match self {
            Self::Ident(ident) => ident.to_tokens(tokens),
            Self::Lifetime(lifetime) => lifetime.to_tokens(tokens),
            Self::Literal(literal) => literal.to_tokens(tokens),
            Self::Punct(text, span) => {
                for (k, character) in text.char_indices() {
                    let mut punct =
                        Punct::new(character, if k + 1 < text.len() { Spacing::Joint } else { Spacing::Alone });
                    punct.set_span(*span);
                    punct.to_tokens(tokens);
                }
            }
            Self::Group(delimiter, span, inner) => tokens.extend(group(*delimiter, *span, quote!(#(#inner)*))),
            Self::Fragment(None, inner) => tokens.extend(invisible(quote!(#(#inner)*))),
            Self::Fragment(Some(kind), inner) => {
                let (tag, contents) =
                    (format_ident!("{FRAGMENT_PREFIX}{}", kind.name()), invisible(quote!(#(#inner)*)));
                tokens.extend(invisible(quote!(#tag #contents)));
            }
        }
    }
}

/// Prints tokens as Rust that can be parsed. Fragments stay opaque only where another macro will match them.
pub(super) fn to_syntax(tokens: &[Token]) -> TokenStream {
    let print = |(k, token): (usize, &Token)| match (token, &tokens[..k]) {
        (Token::Group(..), [.., Token::Ident(name), bang]) if bang.is_punct("!") && !is_keyword(&name.to_string()) => {
            token.to_token_stream()
        }
        (Token::Group(..), [.., word, _, _]) if word.is_word("macro_rules") => token.to_token_stream(),
        (Token::Group(delimiter, span, inner), _) => group(*delimiter, *span, to_syntax(inner)),
        (Token::Fragment(kind, inner), _) => fragment_to_syntax(*kind, inner, tokens.get(k + 1)),
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().map(print).collect()
}

/// A fragment is one node of the syntax, whatever the operators around it.
fn fragment_to_syntax(kind: Option<Kind>, inner: &[Token], next: Option<&Token>) -> TokenStream {
    let contents = to_syntax(inner);
    let span = contents.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
    let is_path = inner.iter().all(|token| matches!(token, Token::Ident(_)) || token.is_punct("::"))
        && !inner.first().is_some_and(|first| ["return", "break", "continue"].iter().any(|word| first.is_word(word)));
    match (kind, inner) {
        (None, _) | (Some(Kind::Expr | Kind::Literal), [Token::Punct(..), Token::Literal(_)]) => {
            group(Delimiter::None, span, contents)
        }
        (Some(Kind::Expr), [Token::Literal(_)]) => contents,
        (Some(Kind::Expr), _) if !is_path => group(Delimiter::Parenthesis, span, contents),
        (Some(Kind::Pat), _) if inner.iter().any(|token| token.is_punct("|")) => {
            group(Delimiter::Parenthesis, span, contents)
        }
        (Some(Kind::Stmt), [first, ..]) if next.map_or(first.is_word("let"), |next| !next.is_punct(";")) => {
            quote!(#contents;)
        }
        _ => contents,
    }
}
