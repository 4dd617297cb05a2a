//! What the page's views show, worked out from a dataset and the nodes' memberships.
//!
//! The page keeps every result as [`Memberships`], and hands it back with each question, so that a new
//! engine can answer for the results of a lost one.

pub(crate) mod arrangement;
pub(crate) mod colouring;
pub(crate) mod colours;
pub(crate) mod filters;
pub(crate) mod flow;
pub(crate) mod focus;
pub(crate) mod heat;
pub(crate) mod links;
pub(crate) mod matrix;
pub(crate) mod nodes;
pub(crate) mod overview;
pub(crate) mod periods;
pub(crate) mod playback;
pub(crate) mod run;
pub(crate) mod search;

pub(crate) use crate::layout::Memberships;
pub(crate) use crate::numeric::{F32s, TypedArray, U32s};

pub(crate) type U8s = TypedArray<u8>;
