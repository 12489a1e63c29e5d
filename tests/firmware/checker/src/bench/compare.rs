//! One program written three ways: on lv52xx, on pwm-pca9685 and by hand.

use anyhow::{Result, ensure};

use super::table::Row;
use crate::image::Image;

struct Cost {
    flash: u64,
    memory_routines: u64,
    cycles: u64,
}

/// The write that must carry 16 levels, from the chip's datasheet.
type Burst = fn(&[u8]) -> Vec<u8>;

fn lv52511mn_burst(levels: &[u8]) -> Vec<u8> {
    [&[0x40, 0x06], levels].concat()
}

fn pca9685_burst(levels: &[u8]) -> Vec<u8> {
    let on_and_off = levels
        .iter()
        .flat_map(|level| [0, 0, level << 4, level >> 4]);
    [0x40, 0x06].into_iter().chain(on_and_off).collect()
}

fn measure(name: &str, burst: Burst) -> Result<Cost> {
    let image = Image::open(name)?;
    let frames = image.run(100)?.frames();
    ensure!(frames.len() > 1, "{name} stopped early");

    // The first frame finishes the set-up. In the others, no work may have been optimised away.
    let mut cycles = 0;
    for (number, frame) in (1..).zip(&frames).skip(1) {
        let levels: Vec<u8> = (number..number + 16).collect();
        ensure!(
            frame.writes == [burst(&levels)],
            "{name} sent {:02X?}",
            frame.writes
        );
        cycles = cycles.max(frame.cycles);
    }

    let memory_routines = image.memory_routines()?;
    let flash = image.flash()? - memory_routines - Image::open("compare_empty")?.flash()?;
    Ok(Cost {
        flash,
        memory_routines,
        cycles,
    })
}

pub fn rows() -> Result<Vec<Row>> {
    let ours = measure("compare_lv52xx", lv52511mn_burst)?;
    let theirs = measure("compare_pca9685", pca9685_burst)?;
    let by_hand = measure("compare_by_hand", lv52511mn_burst)?;
    let flash = |on, cost: &Cost| Row::bytes(format!("Flash, 16 channels, {on}"), cost.flash);
    let routines = |on, cost: &Cost| {
        Row::bytes(
            format!("`memcpy` and its kin besides, {on}"),
            cost.memory_routines,
        )
        .ungated()
    };
    let cycles = |on, cost: &Cost| Row::cycles(format!("Frame of 16 channels, {on}"), cost.cycles);
    Ok(vec![
        flash("lv52xx", &ours).target(1.5 * theirs.flash as f64),
        flash("pwm-pca9685", &theirs).ungated(),
        flash("by hand", &by_hand).ungated(),
        routines("lv52xx", &ours),
        routines("pwm-pca9685", &theirs),
        routines("by hand", &by_hand),
        cycles("lv52xx", &ours).target(theirs.cycles as f64),
        cycles("pwm-pca9685", &theirs).ungated(),
        cycles("by hand", &by_hand).ungated(),
    ])
}
