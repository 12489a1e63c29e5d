//! The wiring tables in the boards' READMEs. The simulated chips are wired from these, so that a
//! table which does not fit its program gives wrong light here too.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lv52xx_sim::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Protocol::{I2c, ThreeWire, TwoWire};
use lv52xx_sim::{Model, Part, Protocol, Sim};

const BOARDS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples/boards");

/// One row: a chip, or several of a kind.
#[derive(Clone, Debug)]
pub struct Row {
    pub model: Model,
    pub protocol: Protocol,
    /// The board's pins, such as `GP4`, by the chip's names for them.
    pins: BTreeMap<String, String>,
    straps: Vec<u8>,
    ohms: u32,
}

impl Row {
    /// From the cells of a row, by their headings.
    fn parse(cells: &BTreeMap<&str, &str>) -> Result<Self> {
        let cell = |heading| cells.get(heading).copied().unwrap_or_default();
        let number = |text: &str| text.split([' ', ':']).next()?.parse::<u8>().ok();
        let mut models = [Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn].into_iter();
        let mut protocols = [I2c, ThreeWire, TwoWire].into_iter();

        let pins = cells.iter().find(|(name, _)| name.ends_with(" to chip"));
        let pins = pins.context("no pins")?.1.split(", ");
        let pins = pins
            .filter_map(|it| it.rsplit_once(' '))
            .map(|(pin, name)| {
                let name = match name {
                    "SCL" => "SCLK",
                    "SDA" => "SDATA",
                    name => name,
                };
                (name.to_owned(), pin.to_owned())
            });
        Ok(Self {
            model: models
                .find(|it| cell("Chip").ends_with(&it.to_string()))
                .context("no chip")?,
            protocol: protocols
                .find(|it| cell("Bus").starts_with(&it.to_string()))
                .context("no bus")?,
            pins: pins.collect(),
            // "4 LV5239TA" count up from 0. One chip has the number that leads its address pins.
            straps: match number(cell("Chip")) {
                Some(count) => (0..count).collect(),
                None => vec![number(cell("Address pins")).unwrap_or(0)],
            },
            ohms: 1_000 * u32::from(number(cell("Resistor")).context("no resistor")?),
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        let part = |&straps| Part::new(self.model, straps).resistor_ohms(self.ohms);
        self.straps.iter().map(part)
    }

    /// The Pico's GPIO on the chip's pin of this name.
    pub fn gpio(&self, name: &str) -> Option<u8> {
        self.pins.get(name)?.strip_prefix("GP")?.parse().ok()
    }

    /// docs/wiring.md gives the chips that list no power-on reset a pull-down on RESET.
    pub fn starts_in_reset(&self) -> bool {
        self.pins.contains_key("RESET") || matches!(self.model, Lv5230bg | Lv5235v)
    }
}

/// The rows of each table in `text` that has a column of resistors.
fn rows(text: &str) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for paragraph in text.split("\n\n") {
        let mut lines = paragraph.lines();
        let headings = cells(lines.next().unwrap_or_default());
        if headings.contains(&"Resistor") {
            for line in lines.skip(1) {
                let cells = headings.iter().copied().zip(cells(line)).collect();
                rows.push(Row::parse(&cells).with_context(|| format!("in `{line}`"))?);
            }
        }
    }
    Ok(rows)
}

fn cells(line: &str) -> Vec<&str> {
    line.split('|').map(str::trim).collect()
}

fn readme(board: &Path) -> Result<String> {
    let path = board.join("README.md");
    fs::read_to_string(&path).with_context(|| format!("reading {}", path.display()))
}

/// The table under the heading of a Pico program.
pub fn of_program(program: &str) -> Result<Vec<Row>> {
    let [blocking, asynchronous] =
        ["pico-blocking", "pico-async"].map(|it| Path::new(BOARDS).join(it));
    let text = readme(&blocking)? + &readme(&asynchronous)?;
    let mut sections = text.split("\n## ");
    let section = sections.find(|it| it.starts_with(&format!("`{program}`")));
    rows(section.with_context(|| format!("no README has a section on {program}"))?)
}

fn boards() -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(BOARDS)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.is_dir());
    Ok(paths)
}

/// Checks an RGB chip with every output at the top step, and 2 V LEDs on 5 V.
fn check_heat(row: &Row) -> Result<()> {
    const HIGHEST_OVER_TYPICAL: f64 = 1.075;
    let limit_mw = match row.model {
        Lv5235v => 1_360.0,
        Lv5237ja => 1_220.0,
        Lv5239ta => 1_250.0,
        Lv52511mn => 4_150.0,
        _ => return Ok(()),
    };
    let part = row.parts().next().context("no chip")?.output_mv(3_000);
    let chip = Sim::new().wires(row.protocol).attach(part)?;
    // Ones give the top step and full duty, but the LV5235V's output modes must be 0, for PWM.
    chip.preload(|register| match (row.model, register) {
        (Lv5235v, 0x09..=0x0E) => 0,
        _ => 0xFF,
    });
    ensure!(chip.duties().iter().all(|&duty| duty >= 255), "not all lit");
    let heat_mw = chip.dissipation_mw() * HIGHEST_OVER_TYPICAL;
    ensure!(heat_mw <= limit_mw, "{heat_mw:.0} mW in {row:?}");
    Ok(())
}

#[test]
fn no_table_overheats_its_chip_at_the_top_step() -> Result<()> {
    for board in boards()? {
        let rows = rows(&readme(&board)?)?;
        ensure!(!rows.is_empty(), "{} has no table", board.display());
        for row in rows {
            check_heat(&row).with_context(|| board.display().to_string())?;
        }
    }
    Ok(())
}

#[test]
fn with_the_datasheets_resistors_two_chips_would_overheat() -> Result<()> {
    let tour = of_program("tour")?;
    for (model, ohms) in [(Lv5239ta, 30_000), (Lv5235v, 22_000)] {
        let row = tour.iter().find(|row| row.model == model);
        let row = row.context("not on the tour")?.clone();
        assert!(crate::failure(check_heat(&Row { ohms, ..row })).contains(" mW in "));
    }
    Ok(())
}

/// These boards are not emulated, so no light shows that a program has the wrong resistor.
#[test]
fn the_other_boards_programs_name_the_resistors_of_their_tables() -> Result<()> {
    for board in boards()? {
        let Ok(program) = fs::read_to_string(board.join("src/main.rs")) else {
            continue;
        };
        // The check by eye sets current codes, which suit any resistor.
        let readme = readme(&board)?;
        let tables = readme.split("\n## Ten minutes by eye").next();
        for row in rows(tables.unwrap_or_default())? {
            let resistor = format!("Ohms({}_000)", row.ohms / 1_000);
            ensure!(program.contains(&resistor), "{board:?} lacks {resistor}");
        }
    }
    Ok(())
}
