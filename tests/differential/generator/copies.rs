//! Turns the generator's text into the two copies of a function.
//!
//! The text is Rust with two marks: `«0.1»` is a literal, and `‹step›` is a step whose value nothing uses.

/// The copy that psi encloses, which is also the native function.
pub fn enclosed(text: &str) -> String {
    text.replace('«', "(").replace('»', "_f64)").replace(['‹', '›'], "")
}

/// The copy that runs on `Real`.
pub fn reference(text: &str) -> String {
    let replacements = [
        ("#[inclusion]", ""),
        ("#[inclusion(const)]", ""),
        ("#[param]", ""),
        ("assert!", "require"),
        ("panic!", "undefined"),
        ("unreachable!", "undefined"),
        ("f64::NAN", "Real::nan()"),
        ("f64", "Real"),
        ("«", "Real::Decimal(\""),
        ("»", "\")"),
        ("‹", "never_used("),
        ("›", ")"),
    ];
    replacements.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to))
}
