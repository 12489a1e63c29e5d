//! Whole programs on stub buses, each beside a baseline that does the same work.
//!
//! A program sets its chips up, and then sends frames in a loop, with values that the compiler
//! cannot foresee. It ignores bus errors.

use anyhow::{Context, Result, ensure};

use super::expected::Expected::{self, *};
use super::light::CHIPS;
use super::light::Stage::{Dimmed, DimmedByHand, Limited, Plain, Steady};
use super::table::{Figure, Row, Table};
use crate::image::Image;

/// The first frame finishes the set-up, and is not timed.
const FRAMES: u32 = 5;
/// Where a few frames cost far more than the others, the mean of so many counts.
const FRAMES_FOR_A_MEAN: u32 = 201;
const EMPTY: &str = "empty";
const FULL_WALL: &str = "wall_write";
const HALF_WALL: &str = "wall_half";
const COLUMNS: [&str; 6] = ["Flash", "Ratio", "Cycles", "Ratio", "Whole image", "Stack"];

/// The image, what it does, and what it must send.
type Program = (&'static str, &'static str, Expected);

/// Each table's title and its groups. A group begins with its baseline.
#[rustfmt::skip]
const TABLES: [(&str, &[&[Program]]); 3] = [
    ("16 channels", &[
        &[
            ("pca9685", "pwm-pca9685", Pca9685),
            ("lv52511mn", "LV52511MN", Duties(0x06)),
            ("readme", "with currents and colours", Duties(0x06)),
            ("lv5235v", "LV5235V", Duties(0x15)),
            ("by_hand", "LV52511MN, no driver", Duties(0x06)),
        ],
    ]),
    ("119 dots", &[
        &[
            ("ssd1306", "ssd1306", Ssd1306),
            ("lv5230bg", "LV5230BG", Lv5230bg),
        ],
        &[
            ("ssd1306_brightness", "new brightness too", Ssd1306Brightness),
            ("lv5230bg_brightness", "LV5230BG", Lv5230bgBrightness),
            ("lv5230bg_scroll", "text and a scroll", Lv5230bgScroll),
        ],
    ]),
    ("56 LV52511MN", &[
        &[
            ("wall_by_hand", "no driver", Stripes(CHIPS, Plain)),
            (FULL_WALL, "a `Chain`", Stripes(CHIPS, Plain)),
            ("wall_one_led", "one LED changed", OneLed),
            ("wall_fits", "a limit that it fits", Stripes(CHIPS, Plain)),
            ("wall_limited", "a limit that dims", Stripes(CHIPS, Limited(4))),
        ],
        &[
            ("wall_dimmer_by_hand", "dimmed and limited, no driver", Stripes(CHIPS, DimmedByHand(4))),
            ("wall_dimmer", "`Dimmer` and `Limited`", Stripes(CHIPS, Dimmed(4))),
            ("wall_dimmer_idle", "nothing changed", Still(Dimmed(4))),
            ("wall_dimmer_one_led", "one LED, and it fits", OneLedOfStripes(Dimmed(40))),
            ("wall_steady", "steady dimming", Stripes(CHIPS, Steady(4))),
            ("wall_steady_one_led", "one LED, limited: the mean", Drift(Steady(4))),
        ],
    ]),
];

struct Cost {
    /// Code, constants and initial values, less those of an empty program, and less `memcpy` and its
    /// kin.
    flash: u64,
    /// All flash but a boot loader.
    whole_image: u64,
    /// From the first setter to the last byte, with the making of the picture and the stub bus.
    cycles: u64,
    /// The deepest since reset.
    stack: u64,
}

/// The programs whose image has `filter` in its name, each group behind its baseline.
fn chosen(groups: &[&[Program]], filter: &str) -> Vec<Vec<Program>> {
    let choose = |group: &&[Program]| {
        let is_wanted = |(image, ..): &&Program| image.contains(filter);
        group.iter().find(is_wanted)?;
        let others = group[1..].iter().filter(is_wanted);
        Some(group[..1].iter().chain(others).copied().collect())
    };
    groups.iter().filter_map(choose).collect()
}

/// The images that [`tables`] needs.
pub fn images(filter: &str) -> Result<Vec<&'static str>> {
    let named = |filter| {
        let groups = TABLES.iter().flat_map(|(_, groups)| chosen(groups, filter));
        Vec::from_iter(groups.flatten().map(|(image, ..)| image))
    };
    let mut images = named(filter);
    ensure!(
        !images.is_empty(),
        "no program is called `{filter}`: try {}",
        named("").join(", ")
    );
    if images.contains(&FULL_WALL) {
        images.push(HALF_WALL);
    }
    images.push(EMPTY);
    Ok(images)
}

pub fn tables(filter: &str) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    for (title, groups) in TABLES {
        let mut rows = Vec::new();
        for group in chosen(groups, filter) {
            rows.extend(compare(&group)?);
        }
        if !rows.is_empty() {
            let headings = [&[title][..], &COLUMNS].concat();
            tables.push(Table { headings, rows });
        }
    }
    if images(filter)?.contains(&HALF_WALL) {
        tables.push(growth()?);
    }
    Ok(tables)
}

fn compare(group: &[Program]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut baseline: Option<Cost> = None;
    for &(image, what, expected) in group {
        let cost = measure(image, expected).with_context(|| format!("in {image}"))?;
        let ratio = |of: fn(&Cost) -> u64| Some(Figure::ratio(of(&cost), of(baseline.as_ref()?)));
        let cells = [
            Some(Figure::bytes(cost.flash)),
            ratio(|cost| cost.flash),
            Some(Figure::cycles(cost.cycles)),
            ratio(|cost| cost.cycles),
            Some(Figure::bytes(cost.whole_image)),
            Some(Figure::bytes(cost.stack)),
        ];
        let mark = if baseline.is_none() { "**" } else { "" };
        rows.push(Row::new(format!("`{image}`: {mark}{what}{mark}"), cells));
        baseline.get_or_insert(cost);
    }
    Ok(rows)
}

fn growth() -> Result<Table> {
    let half = measure(HALF_WALL, Stripes(CHIPS / 2, Plain))?.flash;
    let full = flash(&Image::open(FULL_WALL)?)?;
    let each = full.saturating_sub(half) / u64::from(CHIPS / 2);
    let cells = [half, full, each].map(Figure::bytes);
    Ok(Table {
        headings: vec![
            "Flash by length",
            "28 chips",
            "56 chips",
            "Each further chip",
        ],
        rows: vec![Row::new("`wall_write`", cells)],
    })
}

fn flash(image: &Image) -> Result<u64> {
    Ok(image.flash()? - image.memory_routines()? - Image::open(EMPTY)?.flash()?)
}

fn measure(name: &str, expected: Expected) -> Result<Cost> {
    let image = Image::open(name)?;
    let is_mean = matches!(expected, Drift(_));
    let count = if is_mean { FRAMES_FOR_A_MEAN } else { FRAMES };
    let trace = image.run_frames(count)?;
    let frames = trace.frames();
    ensure!(frames.len() == count as usize, "the program stopped early");
    expected.check(&trace.set_up(), &frames)?;
    let cycles = frames[1..].iter().map(|frame| frame.cycles);
    Ok(Cost {
        flash: flash(&image)?,
        whole_image: image.whole_flash()?,
        cycles: match is_mean {
            true => cycles.sum::<u64>() / u64::from(count - 1),
            false => cycles.fold(0, u64::max),
        },
        stack: trace.deepest_stack(),
    })
}
