//! The questions of design: optima, hulls, quantifiers and images.

mod hulls;
mod images;
mod optima;
mod quantifiers;
mod verdicts;
