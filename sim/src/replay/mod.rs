//! Plays a logic analyser's samples to simulated chips.
//!
//! Unlike [`Wires::set_level_at`], a [`Replay`] takes the levels as final, so the chips drive
//! nothing. It may begin and end anywhere, and its memory does not grow with the capture.
//!
//! ```
//! use lv52xx_sim::replay::{Event, Replay};
//! use lv52xx_sim::{Model, Part, Protocol, Sim};
//!
//! let mut replay = Replay::new(&Sim::new(), Protocol::ThreeWire);
//! let chip = replay.attach(Part::new(Model::Lv5239ta, 0))?;
//!
//! let mut samples = vec![[false; 3]]; // SCLK, SDATA and SDEN
//! for bit in (0..24).rev().map(|nth| 0x80_06_C8 >> nth & 1 != 0) {
//!     samples.extend([[false, bit, true], [true, bit, true]]);
//! }
//! for (nth, levels) in (0..).zip(samples) {
//!     replay.sample(1_000 * nth, levels, |event| assert!(!matches!(event, Event::Problem(_))));
//! }
//! assert_eq!(chip.duties()[0], 0xC8);
//! # Ok::<(), lv52xx_sim::AttachError>(())
//! ```

mod event;
mod framer;

pub use event::{Ending, Event, Interval};

use crate::net::{Heard, Net, Tap};
use crate::{AttachError, Chip, Line, Part, Protocol, Sim, Wires};
use framer::Framer;

/// A set of wires that a capture drives.
#[derive(Debug)]
pub struct Replay {
    wires: Wires,
    framer: Framer,
    has_begun: bool,
}

impl Replay {
    /// Adds wires to `sim`. They keep no logs, and their problems come as [`Event`]s.
    pub fn new(sim: &Sim, protocol: Protocol) -> Self {
        let wires = sim.wires(protocol);
        wires.with(|net, now| {
            net.restart_logs(*now, false);
            net.listeners.tap = Some(Tap::default());
        });
        Self {
            wires,
            framer: Framer::new(protocol),
            has_begun: false,
        }
    }

    /// Puts a chip on the wires.
    ///
    /// # Errors
    ///
    /// As for [`Wires::attach`].
    pub fn attach(&self, part: Part) -> Result<Chip, AttachError> {
        self.wires.attach(part)
    }

    /// Takes the levels of SCLK, SDATA and SDEN at a time, and reports what they complete. Samples
    /// that change nothing may be left out. The clock never goes back.
    ///
    /// The first sample has no edges. Edges that share a later one are taken in the order that a
    /// working bus has: SDEN rises, SCLK falls, SDATA changes, SCLK rises, SDEN falls. But on I²C,
    /// both lines falling after a STOP are a START.
    pub fn sample(&mut self, time_ns: u64, levels: [bool; 3], report: impl FnMut(Event)) {
        let framer = &mut self.framer;
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        self.wires.with(|net, now| {
            *now = time_ns.max(*now);
            let [sclk, sdata, sden] = levels;
            if !has_begun {
                return net.levels[..3].copy_from_slice(&levels);
            }
            let is_start = net.protocol == Protocol::I2c && framer.after_end && !sdata;
            if sden {
                set_level(net, framer, *now, Line::Sden, true);
            }
            let rises = sclk && !net.level(Line::Sclk);
            framer.doubtful_bits += u64::from(rises && sdata != net.level(Line::Sdata));
            let mut set = |line, high| set_level(net, framer, *now, line, high);
            if !sclk && !is_start {
                set(Line::Sclk, false);
            }
            set(Line::Sdata, sdata);
            set(Line::Sclk, sclk);
            set(Line::Sden, sden);
        });
        framer.events.drain(..).for_each(report);
    }

    /// Ends the capture, and reports the frame that is still open.
    ///
    /// Returns, for each rule of timing that the capture tried, the interval with the least to
    /// spare. On I²C the minimum is that of the slowest chip attached, or with none the LV52511MN's.
    pub fn finish(mut self, time_ns: u64, report: impl FnMut(Event)) -> Vec<Interval> {
        let tap = self.wires.with(|net, now| {
            *now = time_ns.max(*now);
            self.framer.finish(*now);
            net.listeners.tap.take()
        });
        self.framer.events.into_iter().for_each(report);
        tap.unwrap_or_default().tightest
    }
}

fn set_level(net: &mut Net, framer: &mut Framer, now: u64, line: Line, high: bool) {
    if net.level(line) == high {
        return;
    }
    net.set(now, line, high);
    let is_selected = net.protocol != Protocol::ThreeWire || net.level(Line::Sden);
    let bit = net.level(Line::Sdata);
    let Some(Tap { heard, .. }) = &mut net.listeners.tap else {
        return;
    };
    if line == Line::Sclk && is_selected {
        let completes = heard.iter().any(|it| !matches!(it, Heard::End));
        framer.clock(now, (high && !completes).then_some(bit));
    }
    // A problem comes after the byte that causes it, but before the end of its frame.
    let mut problems = net.listeners.problems.drain(..).map(Event::Problem);
    if line != Line::Sclk {
        framer.events.extend(&mut problems);
    }
    heard.drain(..).for_each(|it| framer.hear(it));
    framer.events.extend(problems);
}
