//! The short pulses of a whole capture, and what follows from them.

use lv52xx_sim::Protocol;

use super::Fault;
use super::rings::{Effect, ShortPulse};
use crate::time::{self, Moment};

#[derive(Clone, Copy, Debug)]
struct Series {
    first: ShortPulse,
    more: u64,
}

#[derive(Debug)]
pub struct Ringing {
    bus: Protocol,
    /// For each line.
    harmful: [Option<Series>; 3],
    harmless: Option<Series>,
    latest_spoiler: Option<ShortPulse>,
    /// A frame had a problem that was put down to a pulse.
    pub has_garbled: bool,
}

impl Ringing {
    pub fn new(bus: Protocol) -> Self {
        Self {
            bus,
            harmful: [None; 3],
            harmless: None,
            latest_spoiler: None,
            has_garbled: false,
        }
    }

    pub fn note(&mut self, pulse: ShortPulse) {
        let series = match pulse.effect {
            Effect::ChangesNoBit => &mut self.harmless,
            _ => &mut self.harmful[pulse.line],
        };
        match series {
            Some(series) => series.more += 1,
            None => {
                *series = Some(Series {
                    first: pulse,
                    more: 0,
                })
            }
        }
        if pulse.effect == Effect::SpoilsFrame {
            self.latest_spoiler = Some(pulse);
        }
    }

    /// The latest pulse in the frame under way, if one may have changed its bits.
    pub fn spoiler_since(&self, start_ns: u64) -> Option<Fault> {
        let first = self.latest_spoiler.filter(|it| it.settled_ns >= start_ns)?;
        Some(self.fault(Series { first, more: 0 }))
    }

    pub fn may_have_spoiled_frames(&self) -> bool {
        self.latest_spoiler.is_some()
    }

    pub fn is_harmful(&self) -> bool {
        self.harmful.iter().any(Option::is_some)
    }

    /// The clock's comes first.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        self.harmful.into_iter().flatten().map(|it| self.fault(it))
    }

    pub fn note_on_data(&self) -> Option<String> {
        let Series { first, more } = self.harmless?;
        let others = match more {
            0 => String::new(),
            _ => format!(", and {more} more like it"),
        };
        let other_cause = match self.bus {
            Protocol::I2c => {
                " Around an acknowledge, one device may only be letting go for the other."
            }
            _ => "",
        };
        Some(format!(
            "{} probably rings: a pulse of {} at {}{others}. Away from the sampling edge, that \
             changes no bit.{other_cause}",
            self.name(first.line),
            time::duration(first.length_ns as f64),
            Moment(first.time_ns)
        ))
    }

    fn name(&self, line: usize) -> &'static str {
        match self.bus {
            Protocol::I2c => ["SCL", "SDA", ""][line],
            _ => ["SCLK", "SDATA", "SDEN"][line],
        }
    }

    fn fault(&self, Series { first, more }: Series) -> Fault {
        Fault::ShortPulse {
            line: first.line,
            name: self.name(first.line),
            time_ns: first.time_ns,
            length_ns: first.length_ns,
            more,
        }
    }
}
