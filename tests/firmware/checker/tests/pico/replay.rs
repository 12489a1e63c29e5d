//! Feeds what came out of the Pico's pins into simulated chips, and judges what they show.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use lv52xx_checker::trace::{Event, Trace};
use lv52xx_sim::{Chip, Line, Model, Output, Part, ProblemKind, Protocol, Sim, Wires};

/// One row of a README's wiring table.
pub struct Wiring {
    pub protocol: Protocol,
    /// SCLK, SDATA and, on 3-wire, SDEN.
    pub pins: &'static [u8],
    /// Each with its strap number.
    pub chips: Vec<(Model, u8)>,
    /// The image is meant to write undocumented registers.
    pub explores: bool,
}

/// The simulated chips, just after a flush.
pub struct After<'a> {
    pub frame: usize,
    pub chips: &'a [Chip],
    pub wires: &'a Wires,
    /// The addresses whose last write was refused. Their chips have no supply.
    pub missing: &'a BTreeSet<u8>,
}

impl Wiring {
    /// Calls `judge` after each flush, with logs of that flush alone. Fails on any breach of the
    /// datasheets, on a frame for a chip that is not there, and on fewer than `flushes`.
    pub fn replay(
        &self,
        trace: &Trace,
        flushes: usize,
        mut judge: impl FnMut(After) -> Result<()>,
    ) -> Result<()> {
        let sim = Sim::new();
        let wires = sim.wires(self.protocol);
        let attach = |&(model, straps)| wires.attach(Part::new(model, straps));
        let chips = self
            .chips
            .iter()
            .map(attach)
            .collect::<Result<Vec<_>, _>>()?;
        // They come up with the Pico, which must therefore give them time to start.
        for chip in &chips {
            chip.power_off();
            chip.power_on();
        }

        let finished = trace.flushes();
        ensure!(finished.len() >= flushes, "only {} flushes", finished.len());
        let mut missing = BTreeSet::new();
        let mut events = trace.0.iter().peekable();
        for (frame, flush) in finished.into_iter().enumerate() {
            while let Some((nanos, event)) = events.next_if(|(nanos, _)| *nanos <= flush.end) {
                follow_supply(&chips, &mut missing, event);
                self.play(&wires, *nanos, event)?;
            }
            let after = After {
                frame,
                chips: &chips,
                wires: &wires,
                missing: &missing,
            };
            after
                .check_wires(&sim, self.explores)
                .and_then(|()| judge(after))
                .with_context(|| format!("in frame {frame} on {}", self.protocol))?;
            sim.clear_logs();
        }
        Ok(())
    }

    fn play(&self, wires: &Wires, nanos: u64, event: &Event) -> Result<()> {
        match *event {
            Event::Pin { pin, high } => {
                let mut lines = self.pins.iter().zip([Line::Sclk, Line::Sdata, Line::Sden]);
                if let Some((_, line)) = lines.find(|(wired, _)| **wired == pin) {
                    wires.set_level_at(nanos, line, high.into());
                }
            }
            Event::I2c {
                sda,
                scl,
                period,
                address,
                ref bytes,
            } if self.pins == [scl, sda] => {
                let mut i2c = wires.i2c((1_000_000_000 / period).try_into()?);
                i2c.start_at(nanos);
                for &byte in [address << 1].iter().chain(bytes) {
                    ensure!(
                        i2c.byte_at(nanos, byte) || bytes.is_empty(),
                        "no acknowledge from {address:02X}h"
                    );
                }
                i2c.stop_at(nanos);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Takes a chip's supply, and so its registers, while the emulator refuses its address.
fn follow_supply(chips: &[Chip], missing: &mut BTreeSet<u8>, event: &Event) {
    let Event::I2c { address, bytes, .. } = event else {
        return;
    };
    for chip in chips.iter().filter(|chip| chip.id().address == *address) {
        if bytes.is_empty() {
            missing.insert(*address);
            chip.power_off();
        } else if missing.remove(address) {
            chip.power_cycle();
        }
    }
}

impl After<'_> {
    fn check_wires(&self, sim: &Sim, explores: bool) -> Result<()> {
        let mut problems = sim.problems();
        problems
            .retain(|it| !(explores && matches!(it.kind, ProblemKind::UndocumentedWrite { .. })));
        let problems: Vec<_> = problems.iter().map(ToString::to_string).collect();
        ensure!(
            problems.is_empty(),
            "the datasheets were breached: {problems:?}"
        );
        for frame in self.wires.frames() {
            let known = |&byte: &u8| self.chips.iter().any(|chip| chip.id().address << 1 == byte);
            // What the driver sends after a dropped flush. It is too short to latch anything.
            let is_dummy = self.wires.protocol() == Protocol::ThreeWire && frame.bytes == [0];
            ensure!(
                is_dummy || frame.bytes.first().is_none_or(known),
                "a stray frame: {:02X?}",
                frame.bytes
            );
        }
        Ok(())
    }

    /// The dots of the first chip that are lit, as column and row.
    pub fn lit_dots(&self) -> Vec<(usize, usize)> {
        let outputs = self.chips[0].outputs();
        let lit = (0..outputs.len()).filter(|&index| outputs[index].brightness > 0.0);
        lit.map(|index| (index % 17, index / 17)).collect()
    }

    /// Checks that the RGB chips, as one run of LEDs, went straight to this frame's stripes.
    pub fn shows_stripes(&self, microamps: f64) -> Result<()> {
        self.ends_on_stripes(microamps)?;
        for (chip, wanted) in self.stripes() {
            for change in chip.history() {
                ensure!(
                    change.to.duty() == wanted[change.index],
                    "{} flickered: {change:?}",
                    chip.id()
                );
            }
        }
        Ok(())
    }

    /// Checks that they show those stripes now, and that a lit output carries `microamps`, to
    /// within the datasheets' rounding.
    pub fn ends_on_stripes(&self, microamps: f64) -> Result<()> {
        for (chip, wanted) in self.stripes() {
            let (id, outputs) = (chip.id(), chip.outputs());
            ensure!(
                chip.duties() == wanted,
                "{id} shows {:?}, not {wanted:?}",
                chip.duties()
            );
            let is_off = |output: &&Output| {
                output.duty() > 0 && (output.current_ua / microamps - 1.0).abs() > 0.01
            };
            let wrong = outputs.iter().find(is_off);
            ensure!(
                wrong.is_none(),
                "{id} should carry {microamps} µA: {wrong:?}"
            );
        }
        Ok(())
    }

    /// Each RGB chip that is there, with its duties in this frame.
    fn stripes(&self) -> impl Iterator<Item = (&Chip, Vec<u16>)> {
        let mut duties =
            (self.frame..).flat_map(|red| [0, 85, 170].map(|shift| ((red + shift) % 256) as u16));
        let rgb_chips = self.chips.iter().filter(|chip| chip.matrix().is_none());
        rgb_chips
            .map(move |chip| (chip, duties.by_ref().take(chip.outputs().len()).collect()))
            .filter(|(chip, _)| !self.missing.contains(&chip.id().address))
    }
}
