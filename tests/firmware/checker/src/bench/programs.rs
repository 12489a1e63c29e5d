//! Whole programs on stub buses, each beside a baseline that does the same work.

use anyhow::{Context, Result, ensure};

use super::expected::Expected::{self, *};
use super::light::CHIPS;
use super::light::Stage::{Dimmed, Limited, Plain};
use super::table::{Figure, Row, Table};
use crate::image::Image;

/// The first frame finishes the set-up, and is not timed.
const FRAMES: u32 = 5;
const EMPTY: &str = "empty";
const FULL_WALL: &str = "wall_write";
const HALF_WALL: &str = "wall_half";

/// The image, what it does, and what it must send.
type Program = (&'static str, &'static str, Expected);

/// Each group begins with its baseline.
#[rustfmt::skip]
const GROUPS: [&[Program]; 5] = [
    &[
        ("pca9685", "pwm-pca9685, 16 channels", Pca9685),
        ("lv52511mn", "LV52511MN, 16 channels", Duties(0x06)),
        ("readme", "with `set_current`, `all_off`, `set_color`", Duties(0x06)),
        ("lv5235v", "LV5235V, 16 channels", Duties(0x15)),
        ("by_hand", "LV52511MN with no driver", Duties(0x06)),
    ],
    &[
        ("ssd1306", "ssd1306, 119 dots", Ssd1306),
        ("lv5230bg", "LV5230BG, 119 dots", Lv5230bg),
    ],
    &[
        ("ssd1306_brightness", "ssd1306, dots and brightness", Ssd1306Brightness),
        ("lv5230bg_brightness", "LV5230BG, dots and brightness", Lv5230bgBrightness),
        ("lv5230bg_scroll", "text and a scroll", Lv5230bgScroll),
    ],
    &[
        ("wall_by_hand", "56 LV52511MN, a plain encoder", Wall(CHIPS, Plain)),
        (FULL_WALL, "56 LV52511MN, every duty changed", Wall(CHIPS, Plain)),
        ("wall_one_led", "one LED changed", OneLed),
        ("wall_fits", "every duty, under a limit that it fits", Wall(CHIPS, Plain)),
        ("wall_limited", "under a limit that dims it", Wall(CHIPS, Limited(4))),
    ],
    &[
        ("wall_dimmer_by_hand", "dimmed and limited, no driver", Wall(CHIPS, Dimmed(4))),
        ("wall_dimmer", "`Dimmer` and `Limited`", Wall(CHIPS, Dimmed(4))),
        ("wall_dimmer_idle", "nothing changed", Still(Dimmed(4))),
        ("wall_dimmer_one_led", "one LED changed, and it fits", OneLedOfStripes(Dimmed(40))),
    ],
];

struct Cost {
    flash: u64,
    whole_image: u64,
    cycles: u64,
    stack: u64,
}

/// The programs whose image has `filter` in its name, each group behind its baseline.
fn chosen(filter: &str) -> Result<Vec<Vec<Program>>> {
    let choose = |group: &[Program]| {
        let is_wanted = |(image, ..): &&Program| image.contains(filter);
        group.iter().find(is_wanted)?;
        let others = group[1..].iter().filter(is_wanted);
        Some(group[..1].iter().chain(others).copied().collect())
    };
    let groups: Vec<_> = GROUPS.into_iter().filter_map(choose).collect();
    let all: Vec<_> = GROUPS.concat().iter().map(|program| program.0).collect();
    ensure!(
        !groups.is_empty(),
        "no program is called `{filter}`: try {}",
        all.join(", ")
    );
    Ok(groups)
}

/// The images that [`tables`] needs.
pub fn images(filter: &str) -> Result<Vec<&'static str>> {
    let mut images: Vec<_> = chosen(filter)?.concat().iter().map(|it| it.0).collect();
    if images.contains(&FULL_WALL) {
        images.push(HALF_WALL);
    }
    images.push(EMPTY);
    Ok(images)
}

pub fn tables(filter: &str) -> Result<Vec<Table>> {
    let mut rows = Vec::new();
    for group in chosen(filter)? {
        let mut baseline: Option<Cost> = None;
        for (image, what, expected) in group {
            let cost = measure(image, expected).with_context(|| format!("in {image}"))?;
            let cells = [
                Some(Figure::bytes(cost.flash)),
                baseline
                    .as_ref()
                    .map(|it| Figure::ratio(cost.flash, it.flash)),
                Some(Figure::cycles(cost.cycles)),
                baseline
                    .as_ref()
                    .map(|it| Figure::ratio(cost.cycles, it.cycles)),
                Some(Figure::bytes(cost.whole_image)),
                Some(Figure::bytes(cost.stack)),
            ];
            let mark = if baseline.is_none() { "**" } else { "" };
            rows.push(Row::new(format!("`{image}`: {mark}{what}{mark}"), cells));
            baseline.get_or_insert(cost);
        }
    }
    let headings = &[
        "Program",
        "Flash",
        "Ratio",
        "Cycles",
        "Ratio",
        "Whole image",
        "Stack",
    ];
    let mut tables = vec![Table { headings, rows }];
    if images(filter)?.contains(&HALF_WALL) {
        tables.push(growth()?);
    }
    Ok(tables)
}

fn growth() -> Result<Table> {
    let half = measure(HALF_WALL, Wall(CHIPS / 2, Plain))?.flash;
    let full = flash(&Image::open(FULL_WALL)?)?;
    let each = full.saturating_sub(half) / u64::from(CHIPS / 2);
    let cells = [half, full, each].map(Figure::bytes);
    Ok(Table {
        headings: &[
            "Flash by length",
            "28 chips",
            "56 chips",
            "Each further chip",
        ],
        rows: vec![Row::new("`wall_write`, on `Chain::consecutive`", cells)],
    })
}

fn flash(image: &Image) -> Result<u64> {
    Ok(image.flash()? - image.memory_routines()? - Image::open(EMPTY)?.flash()?)
}

fn measure(name: &str, expected: Expected) -> Result<Cost> {
    let image = Image::open(name)?;
    let trace = image.run_frames(FRAMES)?;
    let frames = trace.frames();
    ensure!(frames.len() == FRAMES as usize, "the program stopped early");
    expected.check(&trace.set_up(), &frames)?;
    Ok(Cost {
        flash: flash(&image)?,
        whole_image: image.whole_flash()?,
        cycles: frames[1..]
            .iter()
            .map(|frame| frame.cycles)
            .fold(0, u64::max),
        stack: trace.deepest_stack(),
    })
}
