//! From a file to the changes of level on the bus. A format is known by its content, not its name.

mod channels;
mod csv;
mod lines;
mod session;
mod vcd;

use std::fs::File;
use std::io::{Cursor, Read};

use lv52xx_sim::Protocol;

use crate::error::{Result, fail};
use crate::options::Options;
use crate::screen::Progress;
use crate::time;
use lines::{Line, Lines};

const LONGEST_LINE: usize = 1 << 20;
const LONGEST_HEADER: usize = 1 << 20;
const LARGEST_ENTRY: u64 = 4 << 30;
const LONGEST_CAPTURE_PS: i128 = 100 * 24 * 3_600 * 1_000_000_000_000;

/// SCLK, SDATA and SDEN. On a bus without SDEN, that is low.
pub type Levels = [bool; 3];

/// A file whose header has been read.
trait Format {
    fn channel_names(&self) -> &[String];

    /// The sample rate that the user gave, or else the file.
    fn rate_hz(&self) -> Option<u64>;

    /// Reads the channels `chosen` to the end. Returns the step of the file's times, in ps.
    fn read(&mut self, chosen: &[usize], changes: &mut Changes<'_>) -> Result<u64>;
}

/// What is known of a capture's times once it has been read.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub length_ps: u64,
    pub stated_period_ps: Option<f64>,
    /// The file's times are rounded to this.
    pub resolution_ps: u64,
}

pub struct Capture<'a> {
    format: Box<dyn Format + 'a>,
    chosen: Vec<usize>,
}

impl<'a> Capture<'a> {
    pub fn open(options: &Options, progress: &'a Progress) -> Result<Self> {
        let mut file = progress.watch(File::open(&options.path)?)?;
        let mut magic = Vec::new();
        file.by_ref().take(8).read_to_end(&mut magic)?;
        let format: Box<dyn Format> = match magic[..] {
            [] => fail!("the file is empty"),
            [b'P', b'K', ..=8, ..] => Box::new(session::Session::open(file, options)?),
            _ => {
                let text = Cursor::new(magic.clone()).chain(file);
                open_text(Lines::new(text, &magic), options)?
            }
        };
        let chosen = channels::choose(format.channel_names(), options)?;
        Ok(Self { format, chosen })
    }

    pub fn chosen_names(&self) -> Vec<String> {
        let names = self.format.channel_names();
        self.chosen.iter().map(|&nth| names[nth].clone()).collect()
    }

    pub fn stated_period_ps(&self) -> Option<f64> {
        self.format.rate_hz().map(time::period_ps)
    }

    /// Passes on the first sample and each that differs from the last, with the ps since the first.
    pub fn read(mut self, take: &mut dyn FnMut(u64, Levels)) -> Result<Extent> {
        let mut changes = Changes {
            take,
            origin_ps: None,
            latest_ps: 0,
            levels: None,
        };
        let resolution_ps = self.format.read(&self.chosen, &mut changes)?;
        if changes.levels.is_none() {
            fail!("there is no sample in which each of the bus's channels has a level");
        }
        Ok(Extent {
            length_ps: changes.latest_ps,
            stated_period_ps: self.stated_period_ps(),
            resolution_ps,
        })
    }
}

/// Reads on to the first line that gives the format away.
fn open_text<'a>(mut lines: Lines<'a>, options: &Options) -> Result<Box<dyn Format + 'a>> {
    let mut preamble = csv::Preamble::new(options);
    while let Some(Line { number, text }) = lines.next_of_header()? {
        if text.contains('\0') && number == 1 || text.starts_with("<SALEAE>") {
            fail!("this is not a .sr, VCD or CSV file: export the capture as one of those");
        }
        if vcd::is_declaration(text) {
            lines.put_back();
            let rate_hz = options.sample_rate_hz.or(preamble.rate_hz);
            let is_pulled_up = options.bus == Protocol::I2c;
            return Ok(Box::new(vcd::Vcd::open(lines, rate_hz, is_pulled_up)?));
        }
        if !preamble.take(number, text) {
            lines.put_back();
            break;
        }
    }
    Ok(Box::new(csv::Csv::open(lines, preamble)?))
}

/// Where a format delivers its samples.
struct Changes<'a> {
    take: &'a mut dyn FnMut(u64, Levels),
    origin_ps: Option<i128>,
    latest_ps: u64,
    levels: Option<Levels>,
}

impl Changes<'_> {
    fn push(&mut self, time_ps: i128, levels: Levels) -> Result<()> {
        let since_ps = time_ps.saturating_sub(*self.origin_ps.get_or_insert(time_ps));
        if since_ps < self.latest_ps.into() {
            fail!("the time goes backwards");
        }
        if since_ps > LONGEST_CAPTURE_PS {
            fail!("the time is more than 100 days after the first sample, which is the limit");
        }
        self.latest_ps = since_ps as u64;
        if self.levels.replace(levels) != Some(levels) {
            (self.take)(self.latest_ps, levels);
        }
        Ok(())
    }

    /// Takes a sample in which a channel may have no level, as is usual before the first.
    fn push_partial(
        &mut self,
        time_ps: i128,
        levels: [Option<bool>; 3],
        name_of: impl FnOnce(usize) -> String,
    ) -> Result<()> {
        match levels.iter().position(Option::is_none) {
            None => self.push(time_ps, levels.map(|level| level == Some(true))),
            Some(_) if self.levels.is_none() => Ok(()),
            Some(line) => fail!(
                "channel {} has no level here: export a range that has no gap",
                name_of(line)
            ),
        }
    }
}
