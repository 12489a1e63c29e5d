//! The sign of the `wall` example, in each of its modes.

use std::error::Error;

use crate::wall::{MODES, Shop};
use crate::{label, svg};

/// Each mode has a column this wide, and its wall is drawn at half size.
const COLUMN: usize = 236;

pub fn draw() -> Result<String, Box<dyn Error>> {
    let mut shop = Shop::new()?;
    let mut body = Vec::new();
    for (index, mode) in MODES.iter().enumerate() {
        let status = shop.show(mode, 0)?;
        let (left, wall) = (12 + COLUMN * index, shop.wall.svg());
        body.push(format!(
            "<g transform='translate({left} 12) scale(.5)'>{wall}</g>"
        ));
        body.push(label(left + 112, 160, "middle", &status));
    }
    Ok(svg(720, 172, &body))
}
