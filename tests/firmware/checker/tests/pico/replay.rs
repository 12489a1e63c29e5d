//! Feeds what came out of the Pico's pins into simulated chips, and judges what they show.

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use embedded_hal::digital::{OutputPin, PinState};
use lv52xx_checker::trace::{Event, Trace};
use lv52xx_sim::{Chip, Line, Model, Output, Pin, ProblemKind, Protocol, Sim, Wires};

use crate::table::{self, Row};

/// One bus of a README's wiring table.
pub struct Wiring {
    protocol: Protocol,
    /// The GPIOs on SCLK, SDATA and SDEN.
    pins: [Option<u8>; 3],
    rows: Vec<Row>,
    /// The image is meant to write undocumented registers.
    pub explores: bool,
    /// An address that the image is meant to try, although no chip has it.
    pub tries: Option<u8>,
}

/// A RESET pin with a pull-down, and the GPIO on it, if there is one.
type Reset = (Option<u8>, Pin);

/// The simulated chips, just after a flush.
pub struct After<'a> {
    pub frame: usize,
    pub chips: &'a [Chip],
    pub wires: &'a Wires,
    /// The addresses whose last write was refused. Their chips have no supply.
    pub missing: &'a BTreeSet<u8>,
}

impl Wiring {
    /// The bus on which the table of `program` has this chip, with all that are on that bus.
    pub fn of(program: &str, model: Model, protocol: Protocol) -> Result<Self> {
        let pins_of = |row: &Row| ["SCLK", "SDATA", "SDEN"].map(|name| row.gpio(name));
        let mut rows = table::of_program(program)?;
        let row = rows
            .iter()
            .find(|it| (it.model, it.protocol) == (model, protocol));
        let pins = pins_of(row.with_context(|| format!("no {model} on {protocol}"))?);
        rows.retain(|row| pins_of(row) == pins);
        Ok(Self {
            protocol,
            pins,
            rows,
            explores: false,
            tries: None,
        })
    }

    /// The same bus with only this chip on it.
    pub fn only(mut self, model: Model) -> Self {
        self.rows.retain(|row| row.model == model);
        self
    }

    fn attach(&self, wires: &Wires) -> Result<(Vec<Chip>, Vec<Reset>)> {
        let (mut chips, mut resets) = (Vec::new(), Vec::new());
        for row in &self.rows {
            for part in row.parts() {
                let chip = wires.attach(part)?;
                // It comes up with the Pico, which must therefore give it time to start.
                chip.power_off();
                chip.power_on();
                if row.starts_in_reset() {
                    resets.push((row.gpio("RESET"), chip.reset_pin(PinState::Low)));
                }
                chips.push(chip);
            }
        }
        Ok((chips, resets))
    }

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
        let (chips, mut resets) = self.attach(&wires)?;

        let finished = trace.flushes();
        ensure!(finished.len() >= flushes, "only {} flushes", finished.len());
        let mut missing = BTreeSet::new();
        let mut events = trace.0.iter().peekable();
        for (frame, flush) in finished.into_iter().enumerate() {
            while let Some((nanos, event)) = events.next_if(|(nanos, _)| *nanos <= flush.end) {
                follow_supply(&chips, &mut missing, event);
                follow_resets(&sim, &mut resets, *nanos, event)?;
                self.play(&wires, *nanos, event)?;
            }
            let after = After {
                frame,
                chips: &chips,
                wires: &wires,
                missing: &missing,
            };
            after
                .check_wires(&sim, self)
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
                if let Some((_, line)) = lines.find(|(wired, _)| **wired == Some(pin)) {
                    wires.set_level_at(nanos, line, high.into());
                }
            }
            Event::I2c {
                sda,
                scl,
                period,
                address,
                ref bytes,
            } if self.pins == [Some(scl), Some(sda), None] => {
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

fn follow_resets(sim: &Sim, resets: &mut [Reset], nanos: u64, event: &Event) -> Result<()> {
    let Event::Pin { pin, high } = *event else {
        return Ok(());
    };
    for (_, reset) in resets.iter_mut().filter(|(gpio, _)| *gpio == Some(pin)) {
        sim.advance(Duration::from_nanos(nanos.saturating_sub(sim.now_ns())));
        reset.set_state(high.into())?;
    }
    Ok(())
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
    fn check_wires(&self, sim: &Sim, wiring: &Wiring) -> Result<()> {
        let mut problems = sim.problems();
        problems.retain(|it| {
            !(wiring.explores && matches!(it.kind, ProblemKind::UndocumentedWrite { .. }))
        });
        let problems: Vec<_> = problems.iter().map(ToString::to_string).collect();
        ensure!(
            problems.is_empty(),
            "the datasheets were breached: {problems:?}"
        );
        for frame in self.wires.frames() {
            let known = |&byte: &u8| {
                let addresses = self.chips.iter().map(|chip| chip.id().address);
                addresses
                    .chain(wiring.tries)
                    .any(|address| address << 1 == byte)
            };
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
