//! Turns the generator's text into the two copies of a function.
//!
//! The text is Rust with these marks:
//!
//! | mark | meaning |
//! |---|---|
//! | `«0.1»`, `⟨0.1⟩` | a literal of type `f64` or `f32` |
//! | `⟪0.25⟫` | the value of a `const` |
//! | `‹step›` | a step whose value nothing uses |
//! | `(x ⇒ usize)` | a cast from or to a float |
//! | `table⟦i⟧` | an index that may be out of bounds |

/// The copy that psi encloses, which is also the native function.
pub fn enclosed(text: &str) -> String {
    let replacements = [("«", "("), ("»", "_f64)"), ("⟨", "("), ("⟩", ")"), ("⇒", "as"), ("⟦", "["), ("⟧", "]")];
    replaced(text, &replacements).replace(['‹', '›', '⟪', '⟫'], "")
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
        (".unwrap()", ".or_undefined()"),
        (" ⇒ f64", ".to_real()"),
        (" ⇒ f32", ".to_real()"),
        (" ⇒", ".whole_part() as"),
        ("f64::NAN", "Real::nan()"),
        ("f64", "Real"),
        ("f32", "Real"),
        ("⟨", "Real::Single(\""),
        ("⟩", "\")"),
        ("⟪", "Real::Float("),
        ("⟫", ")"),
        ("⟦", "[Checked("),
        ("⟧", ")]"),
        ("«", "Real::Decimal(\""),
        ("»", "\")"),
        ("‹", "never_used("),
        ("›", ")"),
    ];
    replaced(text, &replacements)
}

fn replaced(text: &str, replacements: &[(&str, &str)]) -> String {
    replacements.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to))
}
