//! Nothing that psi certifies about a generated function contradicts a high-precision reference.
//!
//! `generator` writes the functions, in one family for each number of unknowns. A judge is a function of one
//! [`case::Case`], and `judge_all!` runs it on all of them. A failure starts with "contradiction", and names
//! the function and the file that holds it.

#[macro_use]
mod dispatch;
#[macro_use]
mod family;

mod case;
mod fuel;
mod generated;
mod judges;
mod native;
mod random;
mod real;
mod tally;
