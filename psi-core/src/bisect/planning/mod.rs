//! Which passes a run makes. [`run`] makes them one after another, and [`plan`] says how far each goes.

pub(crate) mod plan;
pub(crate) mod run;
pub(crate) mod series;
