//! One program written three ways: on lv52xx, on pwm-pca9685 and by hand.

use anyhow::{Result, ensure};

use crate::image::Image;

pub struct Cost {
    pub flash: u64,
    pub memory_routines: u64,
    pub cycles: u64,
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

pub fn lv52xx() -> Result<Cost> {
    measure("compare_lv52xx", lv52511mn_burst)
}

pub fn pca9685() -> Result<Cost> {
    measure("compare_pca9685", pca9685_burst)
}

pub fn by_hand() -> Result<Cost> {
    measure("compare_by_hand", lv52511mn_burst)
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

pub fn print() -> Result<()> {
    println!("program       flash  (memcpy and kin)  cycles a frame");
    for (name, cost) in [
        ("by hand", by_hand()),
        ("pwm-pca9685", pca9685()),
        ("lv52xx", lv52xx()),
    ] {
        let Cost {
            flash,
            memory_routines,
            cycles,
        } = cost?;
        println!("{name:12} {flash:6} {memory_routines:17} {cycles:15}");
    }
    Ok(())
}
