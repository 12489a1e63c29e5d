//! The rows of docs/assumptions.md, played by the real drivers on a simulated chip that reads its
//! datasheet the other way.
//!
//! Each row has a test of what you see, through `shows`, and one of its way round, through
//! `mended` or `avoided`. `page` checks that none is missing.

mod bench;
mod lv5230bg_animations;
mod lv5230bg_picture;
mod lv5235v;
mod lv5235v_dimmed;
mod lv5237ja_and_lv52511mn;
mod page;
mod rewrites;
mod several_chips;
