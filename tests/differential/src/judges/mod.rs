//! The tests, one file for each kind of claim.

mod enclosures;
mod measures;
mod native;
mod optima;
mod pavings;
mod quantifiers;
mod ranges;
mod roots;
mod samples;
