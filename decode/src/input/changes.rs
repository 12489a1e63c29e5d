//! Where a format delivers its samples.

use super::Levels;
use crate::error::{Error, Result, fail, quoted};

const LONGEST_CAPTURE_PS: i128 = 100 * 24 * 3_600 * 1_000_000_000_000;

/// Where a channel lost its level. Many files end so, and anywhere else bits may be missing.
struct Gap {
    line_number: u64,
    channel: usize,
    time_ps: i128,
    /// Another channel still has a level at the file's latest time, which is later.
    is_outlived: bool,
}

pub struct Changes<'a> {
    take: &'a mut dyn FnMut(u64, Levels),
    /// Of the channels that are read.
    names: Vec<String>,
    origin_ps: Option<i128>,
    latest_ps: u64,
    levels: Option<Levels>,
    gap: Option<Gap>,
    /// How many more samples are wanted.
    room: u64,
}

impl<'a> Changes<'a> {
    pub fn new(take: &'a mut dyn FnMut(u64, Levels), names: Vec<String>) -> Self {
        Self {
            take,
            names,
            origin_ps: None,
            latest_ps: 0,
            levels: None,
            gap: None,
            room: u64::MAX,
        }
    }

    /// Stops the reading, with an error, once so many samples have been passed on.
    pub fn at_most(self, room: u64) -> Self {
        Self { room, ..self }
    }

    pub fn push(&mut self, time_ps: i128, levels: Levels) -> Result<()> {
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
            self.room -= 1;
        }
        if self.room == 0 {
            fail!("no more samples are wanted");
        }
        Ok(())
    }

    /// Takes a sample from a line of text. Channels may have no level at the start and the end.
    pub fn push_line(
        &mut self,
        number: u64,
        time_ps: i128,
        levels: [Option<bool>; 3],
    ) -> Result<()> {
        let at_line = |error: Error| error.at_line(number);
        if let ([Some(sclk), Some(sdata), Some(sden)], None) = (levels, &self.gap) {
            return self.push(time_ps, [sclk, sdata, sden]).map_err(at_line);
        }
        let Some(last_known) = self.levels else {
            return Ok(());
        };
        let levels = &levels[..self.names.len()];
        let unknown = levels.iter().position(Option::is_none);
        if let (Some(channel), None) = (unknown, &self.gap) {
            self.push(time_ps, last_known).map_err(at_line)?;
            self.gap = Some(Gap {
                line_number: number,
                channel,
                time_ps,
                is_outlived: false,
            });
        }
        let has_edge = levels
            .iter()
            .zip(last_known)
            .any(|(&new, old)| new == Some(!old));
        let Some(gap) = &mut self.gap else {
            return Ok(());
        };
        gap.is_outlived = time_ps > gap.time_ps && levels.iter().any(Option::is_some);
        if has_edge || unknown.is_none() {
            return Err(gap.error(&self.names));
        }
        Ok(())
    }

    /// Returns the capture's length in ps.
    pub fn finish(self) -> Result<u64> {
        match (self.levels, &self.gap) {
            (None, _) => {
                fail!("there is no sample in which each of the bus's channels has a level")
            }
            (_, Some(gap)) if gap.is_outlived => Err(gap.error(&self.names)),
            _ => Ok(self.latest_ps),
        }
    }
}

impl Gap {
    fn error(&self, names: &[String]) -> Error {
        let name = quoted(&names[self.channel]);
        let message = format!("channel {name} has no level here: export a range that has no gap");
        Error(message).at_line(self.line_number)
    }
}
