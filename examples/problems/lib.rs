//! Owns the examples, tests and benchmarks of `psi-core`.

pub mod iterations;
pub mod problems;
pub mod tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../docs/intervals.md")]
struct Intervals;

#[cfg(doctest)]
#[doc = include_str!("../../docs/mathematics.md")]
struct Mathematics;

#[cfg(doctest)]
#[doc = include_str!("../../docs/language.md")]
struct Language;

#[cfg(doctest)]
#[doc = include_str!("../../docs/types.md")]
struct Types;

#[cfg(doctest)]
#[doc = include_str!("../../docs/conformance.md")]
struct Conformance;

#[cfg(doctest)]
#[doc = include_str!("../../docs/compile-time.md")]
struct CompileTime;

#[cfg(doctest)]
#[doc = include_str!("../../docs/quantifiers.md")]
struct Quantifiers;

#[cfg(doctest)]
#[doc = include_str!("../../docs/pavings.md")]
struct Pavings;

#[cfg(doctest)]
#[doc = include_str!("../../docs/migrating.md")]
struct Migrating;

#[cfg(doctest)]
#[doc = include_str!("../../docs/solver.md")]
struct Solver;

#[cfg(doctest)]
#[doc = include_str!("../../docs/equations.md")]
struct Equations;

#[cfg(doctest)]
#[doc = include_str!("../../docs/optima.md")]
struct Optima;

#[cfg(doctest)]
#[doc = include_str!("../../docs/hard-bounds.md")]
struct HardBounds;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
