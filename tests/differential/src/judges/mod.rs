//! The tests, one file for each kind of claim.

mod enclosures;
mod measures;
mod native;
mod pavings;
mod ranges;
mod roots;
mod samples;
