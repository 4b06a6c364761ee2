//! Reads ITL, the format of the IEEE 1788 test suite ITF1788.
//!
//! A file is a list of `testcase name { .. }`, each of which holds statements such as `add [1.0,2.0] [empty] = [empty];`.
//! The conformance test of the workspace includes this file too, and tests it.

use std::{env, format, fs, path::PathBuf, string::String, vec::Vec};

/// The ends of an interval, or `None` if it is empty.
pub(crate) type Ends = Option<(f64, f64)>;

#[derive(Debug, PartialEq)]
pub(crate) enum Value {
    Interval(Ends),
    Number(f64),
    Bool(bool),
    Text(String),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Statement {
    /// The file, the line and the words of the statement, for messages.
    pub(crate) source: String,
    /// The operation, by the standard's name.
    pub(crate) operation: String,
    pub(crate) arguments: Vec<Value>,
    /// The tightest results.
    pub(crate) results: Vec<Value>,
    /// The exception that the operation must signal, such as `UndefinedOperation`.
    pub(crate) signal: Option<String>,
}

/// The statements about intervals without decorations in one file of the suite.
///
/// `PSI_ITF1788` names a checkout of the suite's repository, or the folder of its `.itl` files.
pub(crate) fn read(file: &str) -> Vec<Statement> {
    let suite = env::var_os("PSI_ITF1788").map(PathBuf::from);
    let suite = suite.expect("set PSI_ITF1788 to a checkout of ITF1788, or to the folder of its .itl files");
    let path = if suite.join("itl").is_dir() { suite.join("itl") } else { suite }.join(file);
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("PSI_ITF1788: {}: {error}", path.display()));
    let statements = parse(file, &text).unwrap_or_else(|error| panic!("{error}"));
    assert!(!statements.is_empty(), "PSI_ITF1788: {} has no statements", path.display());
    statements
}

/// The statements about intervals without decorations in `text`. Anything that is not understood is an error.
pub(crate) fn parse(file: &str, text: &str) -> Result<Vec<Statement>, String> {
    let (mut statements, mut words, mut in_testcase) = (Vec::new(), Vec::new(), false);
    let (mut rest, mut line) = (text.trim_start_matches('\u{feff}'), 1);
    while !rest.is_empty() {
        let length = token_length(rest).ok_or_else(|| format!("{file}:{line}: `{}` is never closed", &rest[..1]))?;
        let token;
        (token, rest) = rest.split_at(length);
        match (token, &words[..], in_testcase) {
            ("{", ["testcase", _], false) | ("}", [], true) => {
                in_testcase = !in_testcase;
                words.clear();
            }
            (";", _, true) => {
                let source = format!("{file}:{line}: {}", words.join(" "));
                if !words.iter().any(|word| is_decorated(word)) {
                    statements.push(statement(&source, &words).map_err(|error| format!("{source}: {error}"))?);
                }
                words.clear();
            }
            ("{" | "}" | ";", ..) => return Err(format!("{file}:{line}: `{token}` is out of place")),
            _ if token.trim().is_empty() || token.starts_with("//") || token.starts_with("/*") => {}
            _ => words.push(token),
        }
        line += token.matches('\n').count();
    }
    if in_testcase || !words.is_empty() {
        Err(format!("{file}:{line}: the file ends too soon"))
    } else {
        Ok(statements)
    }
}

/// The length of the comment, string, interval, word or single mark that starts `text`, or `None` if it has no end.
fn token_length(text: &str) -> Option<usize> {
    let is_mark = |c: char| c.is_whitespace() || "{};=[".contains(c);
    let end_of_word = |from: usize| text[from..].find(is_mark).map_or(text.len(), |length| from + length);
    Some(match text.chars().next()? {
        '/' if text.starts_with("//") => text.find('\n').unwrap_or(text.len()),
        '/' if text.starts_with("/*") => text[2..].find("*/")? + 4,
        '"' => text[1..].find('"')? + 2,
        // A decoration, such as `_com`, follows the bracket without a space.
        '[' => end_of_word(text.find(']')?),
        mark if is_mark(mark) => mark.len_utf8(),
        _ => end_of_word(0),
    })
}

/// Whether a word is a decorated interval, "not an interval", or a constructor of these.
fn is_decorated(word: &str) -> bool {
    word.starts_with('[') && word.contains("]_") || word == "[nai]" || word.starts_with("d-")
}

fn statement(source: &str, words: &[&str]) -> Result<Statement, String> {
    let (words, signal) = match words {
        [words @ .., "signal", exception] => (words, Some(String::from(*exception))),
        _ => (words, None),
    };
    let sides: Vec<&[&str]> = words.split(|&word| word == "=").collect();
    let [[operation, arguments @ ..], results @ [_, ..]] = sides[..] else {
        return Err("expected `operation arguments = results`".into());
    };
    let values = |words: &[&str]| -> Result<Vec<Value>, String> {
        words.iter().map(|word| value(word).ok_or_else(|| format!("`{word}` is not a value"))).collect()
    };
    let (arguments, results) = (values(arguments)?, values(results)?);
    Ok(Statement { source: source.into(), operation: (*operation).into(), arguments, results, signal })
}

fn value(word: &str) -> Option<Value> {
    Some(if let Some(inside) = word.strip_prefix('[') {
        Value::Interval(match inside.strip_suffix(']')?.trim() {
            "empty" => None,
            "entire" => Some((f64::NEG_INFINITY, f64::INFINITY)),
            ends => {
                let (lo, hi) = ends.split_once(',')?;
                Some((number(lo.trim())?, number(hi.trim())?))
            }
        })
    } else if let Some(inside) = word.strip_prefix('"') {
        Value::Text(inside.strip_suffix('"')?.into())
    } else if let Ok(truth) = word.parse() {
        Value::Bool(truth)
    } else {
        Value::Number(number(word)?)
    })
}

/// A literal as C reads it, since the suite's generator pastes it into a program.
///
/// So a decimal is the nearest float, at either end of an interval, and is not rounded outward. The results depend on
/// that: the suite gives powers of `[13.1,13.1]` that are one ulp wide, which only those of a single float can be.
fn number(word: &str) -> Option<f64> {
    let word = word.to_ascii_lowercase();
    let Some((sign @ ("" | "+" | "-"), hexadecimal)) = word.split_once("0x") else { return word.parse().ok() };
    let (digits, exponent) = hexadecimal.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let significand = u64::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - 4 * fraction.len() as i32;
    // Each step is exact if the literal is a float, subnormal or not. Scaling back shows whether it is one.
    let scale = |x: f64, by: i32| (0..by.abs()).fold(x, |x, _| if by < 0 { x / 2.0 } else { x * 2.0 });
    let size = scale(significand as f64, exponent);
    (scale(size, -exponent) as u128 == u128::from(significand)).then_some(if sign == "-" { -size } else { size })
}
