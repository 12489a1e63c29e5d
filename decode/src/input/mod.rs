//! From a file to the changes of level on the bus. A format is known by its content, not its name.

mod changes;
mod channels;
mod csv;
mod foreign;
mod lines;
mod session;
mod source;
mod vcd;

use std::io::{Cursor, Read};

use lv52xx_sim::Protocol;

use crate::error::{Error, Result, fail};
use crate::options::Options;
use crate::screen::Progress;
use crate::time;
use changes::Changes;
use lines::{Line, Lines};
use source::Source;

const LONGEST_LINE: usize = 1 << 20;
const LONGEST_HEADER: usize = 1 << 20;
const LARGEST_ENTRY: u64 = 4 << 30;
const MAGIC_BYTES: u64 = 16;

/// SCLK, SDATA and SDEN. On a bus without SDEN, that is low.
pub type Levels = [bool; 3];

/// A file whose header has been read.
trait Format {
    fn channel_names(&self) -> &[String];

    /// A channel's name without its path through a design's modules.
    fn own_name(&self, channel: usize) -> &str {
        &self.channel_names()[channel]
    }

    fn is_bit_of_bus(&self, _channel: usize) -> bool {
        false
    }

    /// Whether two channels are names for one signal.
    fn are_one_signal(&self, one: usize, other: usize) -> bool {
        one == other
    }

    /// The sample rate that the user gave, or else the file.
    fn rate_hz(&self) -> Option<u64>;

    /// Reads up to three channels to the end. Returns the step of the file's times, in ps.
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
    /// What the file looks like, if not like a capture. Should reading fail, this is the cause.
    lookalike: Option<Error>,
}

impl<'a> Capture<'a> {
    pub fn open(options: &Options, progress: &'a Progress) -> Result<Self> {
        let mut lookalike = None;
        let opened = open_bus(options, progress, &mut lookalike);
        match opened {
            Ok((chosen, format)) => Ok(Self {
                format,
                chosen,
                lookalike,
            }),
            Err(error) => Err(lookalike.unwrap_or(error)),
        }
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
        let mut changes = Changes::new(take, self.chosen_names());
        let resolution_ps = self.format.read(&self.chosen, &mut changes);
        let resolution_ps =
            resolution_ps.map_err(|error| self.lookalike.take().unwrap_or(error))?;
        Ok(Extent {
            length_ps: changes.finish()?,
            stated_period_ps: self.stated_period_ps(),
            resolution_ps,
        })
    }
}

/// The file at its first sample, and the places of the bus's channels in it.
fn open_bus<'a>(
    options: &Options,
    progress: &'a Progress,
    lookalike: &mut Option<Error>,
) -> Result<(Vec<usize>, Box<dyn Format + 'a>)> {
    let mut source = Source::open(options.path.as_deref())?;
    let mut format = open_format(&mut source, options, progress, lookalike)?;
    let mut is_reread = false;
    let mut reopen = || {
        source.file()?;
        open_format(&mut source, options, progress, &mut None)
    };
    let chosen = channels::choose(&*format, options, &mut |channel| {
        is_reread = true;
        let mut format = reopen()?;
        progress.show();
        Ok(ever_changes(&mut *format, channel))
    })?;
    if is_reread {
        format = reopen()?;
    }
    source.close();
    Ok((chosen, format))
}

/// Reads on to a channel's first edge. Damage ends the search too: should it matter, it is reported
/// when the bus is read.
fn ever_changes(format: &mut dyn Format, channel: usize) -> bool {
    let mut count = 0;
    let mut take = |_, _| count += 1;
    let mut changes = Changes::new(&mut take, vec![String::new()]).at_most(2);
    let _ = format.read(&[channel], &mut changes);
    count > 1
}

fn open_format<'a>(
    source: &mut Source,
    options: &Options,
    progress: &'a Progress,
    lookalike: &mut Option<Error>,
) -> Result<Box<dyn Format + 'a>> {
    let (mut stream, size) = source.stream()?;
    let mut magic = Vec::new();
    stream.by_ref().take(MAGIC_BYTES).read_to_end(&mut magic)?;
    foreign::refuse_binary(&magic)?;
    match magic[..] {
        [] => fail!("the file is empty"),
        [b'P', b'K', ..=8, ..] => {
            // An archive's directory is at its end.
            let (file, size) = source.file()?;
            let session = session::Session::open(progress.watch(file, size), options)?;
            Ok(Box::new(session))
        }
        _ => {
            let stream = Cursor::new(magic.clone()).chain(stream);
            let mut lines = Lines::new(progress.watch(stream, size), &magic);
            *lookalike = foreign::recognise_text(lines.peek()?);
            open_text(lines, options)
        }
    }
}

/// Reads on to the first line that gives the format away.
fn open_text<'a>(mut lines: Lines<'a>, options: &Options) -> Result<Box<dyn Format + 'a>> {
    let mut preamble = csv::Preamble::new(options);
    while let Some(Line { number, text }) = lines.next_of_header()? {
        if number == 1 && text.contains('\0') {
            return Err(foreign::unknown_binary());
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
