//! Everything that a claim rests on.

pub mod limits;

pub(crate) mod text;

pub(crate) mod budget;

pub(crate) mod number;

pub(crate) mod poly;

pub(crate) mod formula;

pub(crate) mod dispersal;

pub(crate) mod claim;

pub(crate) mod system;

pub(crate) mod stages;

pub(crate) mod model;

pub(crate) mod problem;

pub mod theorem;

pub(crate) mod check;

pub(crate) mod certificate;
