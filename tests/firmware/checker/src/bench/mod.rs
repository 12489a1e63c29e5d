//! The measurements of docs/performance.md.

pub mod compare;
