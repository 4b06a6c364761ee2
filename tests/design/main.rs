//! The questions of design: optima, hulls, quantifiers and images.

mod hulls;
mod optima;
