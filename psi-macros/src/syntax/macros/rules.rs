//! The rules of a `macro_rules!`: how one is chosen for a call, and transcribed.

use super::fragment::Kind;
use super::marks::{self, Mark, unmarked};
use super::token::{self, Token};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use std::collections::HashMap;
use std::rc::Rc;
use syn::Lifetime;

/// A part of a matcher or of a transcriber.
enum Part {
    Token(Token),
    Group(Delimiter, Span, Vec<Part>),
    /// `$name:kind` in a matcher, and `$name` in a transcriber.
    Variable(Ident, Option<Kind>),
    Repetition {
        parts: Vec<Part>,
        separator: Option<Token>,
        operator: char,
    },
}

pub(super) struct Rule {
    matcher: Vec<Part>,
    transcriber: Vec<Part>,
}

#[derive(Clone)]
enum Capture {
    One(Rc<Token>),
    Repeated(Vec<Capture>),
}

type Captures = HashMap<String, Capture>;

/// The names of metavariables are hygienic too.
fn key(name: &Ident) -> String {
    format!("{name} {}", marks::context(name))
}

/// `None` if the definition has syntax that is not known here.
pub(super) fn parse(definition: TokenStream) -> Option<Vec<Rule>> {
    let rule = |tokens: &[Token]| match tokens {
        [Token::Group(_, _, matcher), arrow, Token::Group(_, _, transcriber)] if arrow.is_punct("=>") => {
            Some(Rule { matcher: parts(matcher, true)?, transcriber: parts(transcriber, false)? })
        }
        _ => None,
    };
    token::lex(definition).split(|token| token.is_punct(";")).filter(|rule| !rule.is_empty()).map(rule).collect()
}

fn parts(mut tokens: &[Token], in_matcher: bool) -> Option<Vec<Part>> {
    let operator = |token: &Token| ['*', '+', '?'].into_iter().find(|operator| token.is_punct(&operator.to_string()));
    let mut all = Vec::new();
    while let [first, rest @ ..] = tokens {
        let (part, length) = match (first, rest) {
            (Token::Group(delimiter, span, inner), _) => (Part::Group(*delimiter, *span, parts(inner, in_matcher)?), 1),
            (_, rest) if !first.is_punct("$") || rest.is_empty() => (Part::Token(first.clone()), 1),
            (_, [word, ..]) if word.is_word("crate") => (Part::Token(word.clone()), 2),
            (_, [Token::Ident(name), ..]) if !in_matcher => (Part::Variable(name.clone(), None), 2),
            (_, [Token::Ident(name), colon, Token::Ident(kind), ..]) if colon.is_punct(":") => {
                (Part::Variable(name.clone(), Some(Kind::named(&unmarked(kind).to_string())?)), 4)
            }
            (_, [Token::Group(Delimiter::Parenthesis, _, inner), next, later @ ..]) => {
                let parts = parts(inner, in_matcher)?;
                match operator(next) {
                    Some(operator) => (Part::Repetition { parts, separator: None, operator }, 3),
                    None => {
                        let (separator, operator) = (Some(next.clone()), operator(later.first()?)?);
                        (Part::Repetition { parts, separator, operator }, 4)
                    }
                }
            }
            _ => return None,
        };
        all.push(part);
        tokens = &tokens[length..];
    }
    Some(all)
}

/// What the compiler expands a call to, or `None` if that is not certain.
///
/// The native item compiles only if some rule matches. So a doubt does not matter if no other rule can match.
pub(super) fn expand(rules: &[Rule], arguments: TokenStream, mark: Mark) -> Option<TokenStream> {
    let arguments = token::lex(arguments);
    let mut candidates = Vec::new();
    for rule in rules {
        let mut matcher = Matcher { unsure: false };
        let mut matches = matcher.whole(&rule.matcher, &arguments, Captures::new());
        let matched = matches.pop().filter(|_| matches.is_empty());
        if matched.is_some() || matcher.unsure || !matches.is_empty() {
            candidates.push(matched.map(|captures| (rule, captures)));
            if !matcher.unsure {
                break;
            }
        }
    }
    let [Some((rule, captures))] = &candidates[..] else { return None };
    Some(token::to_syntax(&transcribe(&rule.transcriber, captures, mark)?))
}

/// Follows every way in which the repetitions of a matcher can divide the tokens.
struct Matcher {
    unsure: bool,
}

/// The tokens that are left, and what has been captured before them.
type Progress<'a> = (&'a [Token], Captures);

impl Matcher {
    fn whole(&mut self, parts: &[Part], tokens: &[Token], captures: Captures) -> Vec<Captures> {
        let ends = self.sequence(parts, (tokens, captures));
        ends.into_iter().filter(|(rest, _)| rest.is_empty()).map(|(_, captures)| captures).collect()
    }

    fn sequence<'a>(&mut self, parts: &[Part], start: Progress<'a>) -> Vec<Progress<'a>> {
        parts.iter().fold(vec![start], |ways, part| ways.into_iter().flat_map(|way| self.part(part, way)).collect())
    }

    fn part<'a>(&mut self, part: &Part, (tokens, mut captures): Progress<'a>) -> Vec<Progress<'a>> {
        match (part, tokens) {
            (Part::Token(expected), [first, rest @ ..]) if is_same(expected, first) => vec![(rest, captures)],
            (Part::Group(expected, _, parts), [Token::Group(delimiter, _, inner), rest @ ..])
                if expected == delimiter =>
            {
                self.whole(parts, inner, captures).into_iter().map(|captures| (rest, captures)).collect()
            }
            (Part::Variable(name, Some(kind)), _) => {
                let Some(length) = kind.length(tokens, &mut self.unsure) else { return Vec::new() };
                captures.insert(key(name), Capture::One(Rc::new(kind.capture(&tokens[..length]))));
                vec![(&tokens[length..], captures)]
            }
            (Part::Repetition { parts, separator, operator }, _) => {
                captures.extend(variables(parts).into_iter().map(|name| (name, Capture::Repeated(Vec::new()))));
                let mut ends = if *operator == '+' { Vec::new() } else { vec![(tokens, captures.clone())] };
                let mut ways = self.round(parts, None, (tokens, captures));
                while !ways.is_empty() {
                    ends.extend(ways.iter().cloned());
                    ways.retain(|_| *operator != '?');
                    ways = ways.into_iter().flat_map(|way| self.round(parts, separator.as_ref(), way)).collect();
                }
                ends
            }
            _ => Vec::new(),
        }
    }

    /// One more round of a repetition, which must take at least one token.
    fn round<'a>(
        &mut self,
        parts: &[Part],
        separator: Option<&Token>,
        (tokens, earlier): Progress<'a>,
    ) -> Vec<Progress<'a>> {
        let start = match (separator, tokens) {
            (None, [_, ..]) => tokens,
            (Some(separator), [first, rest @ ..]) if is_same(separator, first) => rest,
            _ => return Vec::new(),
        };
        let append = |(rest, round): Progress<'a>| {
            let mut captures = earlier.clone();
            for (name, capture) in round {
                if let Some(Capture::Repeated(rounds)) = captures.get_mut(&name) {
                    rounds.push(capture);
                }
            }
            (rest, captures)
        };
        let ends = self.sequence(parts, (start, Captures::new()));
        ends.into_iter().filter(|(rest, _)| rest.len() < tokens.len()).map(append).collect()
    }
}

/// A token in a matcher ignores hygiene, and never matches a fragment.
fn is_same(expected: &Token, found: &Token) -> bool {
    match (expected, found) {
        (Token::Ident(a), Token::Ident(b)) => unmarked(a) == unmarked(b),
        (Token::Lifetime(a), Token::Lifetime(b)) => unmarked(&a.ident) == unmarked(&b.ident),
        (Token::Literal(a), Token::Literal(b)) => a.to_string() == b.to_string(),
        (Token::Punct(a, _), Token::Punct(b, _)) => a == b,
        _ => false,
    }
}

fn variables(parts: &[Part]) -> Vec<String> {
    let names = |part: &Part| match part {
        Part::Token(_) => Vec::new(),
        Part::Variable(name, _) => vec![key(name)],
        Part::Group(_, _, parts) | Part::Repetition { parts, .. } => variables(parts),
    };
    parts.iter().flat_map(names).collect()
}

fn marked(token: &Token, mark: Mark) -> Token {
    match token {
        Token::Ident(name) => Token::Ident(marks::marked(name, mark)),
        Token::Lifetime(name) => Token::Lifetime(Lifetime { ident: marks::marked(&name.ident, mark), ..name.clone() }),
        Token::Group(delimiter, span, inner) => {
            Token::Group(*delimiter, *span, inner.iter().map(|token| marked(token, mark)).collect())
        }
        Token::Fragment(kind, inner) => Token::Fragment(*kind, inner.iter().map(|token| marked(token, mark)).collect()),
        Token::Literal(_) | Token::Punct(..) => token.clone(),
    }
}

fn transcribe(parts: &[Part], captures: &Captures, mark: Mark) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    for part in parts {
        match part {
            Part::Token(token) => tokens.push(marked(token, mark)),
            Part::Group(delimiter, span, parts) => {
                tokens.push(Token::Group(*delimiter, *span, transcribe(parts, captures, mark)?));
            }
            Part::Variable(name, _) => match captures.get(&key(name)) {
                Some(Capture::One(token)) => tokens.push((**token).clone()),
                Some(Capture::Repeated(_)) => return None,
                // It belongs to a macro that this one defines.
                None => tokens.extend([Token::Punct("$".into(), name.span()), Token::Ident(marks::marked(name, mark))]),
            },
            Part::Repetition { parts, separator, .. } => {
                for (k, round) in rounds(parts, captures)?.iter().enumerate() {
                    tokens.extend(separator.iter().filter(|_| k > 0).map(|separator| marked(separator, mark)));
                    tokens.extend(transcribe(parts, round, mark)?);
                }
            }
        }
    }
    Some(tokens)
}

/// The captures for each round of a repetition in a transcriber. Those that repeat must do so equally often.
fn rounds(parts: &[Part], captures: &Captures) -> Option<Vec<Captures>> {
    let used: Vec<_> = variables(parts).iter().filter_map(|name| captures.get_key_value(name)).collect();
    let mut counts = used.iter().filter_map(|(_, capture)| match capture {
        Capture::One(_) => None,
        Capture::Repeated(rounds) => Some(rounds.len()),
    });
    let count = counts.next().filter(|first| counts.all(|count| count == *first))?;
    let in_round = |capture: &Capture, k: usize| match capture {
        Capture::One(_) => capture.clone(),
        Capture::Repeated(rounds) => rounds[k].clone(),
    };
    let round = |k| used.iter().map(|(name, capture)| ((*name).clone(), in_round(capture, k))).collect();
    Some((0..count).map(round).collect())
}
