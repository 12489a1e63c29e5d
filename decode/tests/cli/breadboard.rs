//! Seeded captures of a bus on a breadboard. Its speed, its timing, its traffic and the analyser's
//! rate all vary.

use std::ops::Range;

use fastrand::Rng;
use lv52xx_sim::Protocol::{self, I2c, ThreeWire, TwoWire};

use crate::analyser::Capture;
use crate::rig::framed;

pub const SCLK: u8 = 1;
pub const SDATA: u8 = 2;
pub const SDEN: u8 = 4;

pub struct Breadboard {
    pub random: Rng,
    pub bus: Protocol,
    pub rate_hz: u64,
    /// The clock's low and high times, in ns.
    phases_ns: [f64; 2],
    /// Each time is longer by a factor of up to this.
    pub jitter: f64,
    /// The chance that an interrupt or a slow device stretches a phase.
    pub stretching: f64,
    byte_gap_ns: f64,
    /// How far into the clock's low time the data changes.
    data_lag: f64,
    rests_high: bool,
    now_ns: f64,
    /// A bit for each line.
    levels: u8,
    samples: Vec<u8>,
    /// The samples of each frame to the chip, with some rest on either side.
    pub frames: Vec<Range<usize>>,
}

/// Pulses after an edge, in samples.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    pub delay: usize,
    pub width: usize,
    pub count: usize,
}

impl Ring {
    pub fn length(self) -> usize {
        self.count * (self.delay + self.width)
    }

    pub fn add(self, capture: &mut Capture, line: u8, edge: usize) {
        for nth in 0..self.count {
            let first = edge + nth * (self.delay + self.width) + self.delay;
            let pulse = capture.samples.iter_mut().skip(first).take(self.width);
            pulse.for_each(|sample| *sample ^= line);
        }
    }
}

/// The samples in which a line changes.
pub fn edges(capture: &Capture, line: u8) -> Vec<usize> {
    let changes = |&nth: &usize| (capture.samples[nth] ^ capture.samples[nth - 1]) & line != 0;
    (1..capture.samples.len()).filter(changes).collect()
}

pub fn cut(capture: &Capture, window: Range<usize>) -> Capture {
    Capture {
        samples: capture.samples[window].to_vec(),
        ..capture.clone()
    }
}

impl Breadboard {
    /// A legal bus with about so many samples a clock, or more if the rate calls for that.
    pub fn new(seed: u64, bus: Protocol, samples_a_clock: Range<f64>) -> Self {
        // Seeds that are close together give first numbers that are alike.
        let mut random = Rng::with_seed(seed).fork();
        let ratio = samples_a_clock.end / samples_a_clock.start;
        let samples = samples_a_clock.start * ratio.powf(random.f64());
        let shortest_period_ns = if bus == I2c { 1_000.0 } else { 240.0 };
        let rates_mhz = [1, 2, 4, 8, 12, 16, 24, 24, 24, 50, 100];
        let is_legal = |&mhz: &u64| samples * 1e3 / mhz as f64 >= shortest_period_ns;
        let legal: Vec<_> = rates_mhz.into_iter().filter(is_legal).collect();
        let rate_hz = random.choice(legal).map_or(500_000, |mhz| mhz * 1_000_000);
        let period_ns = samples * 1e9 / rate_hz as f64;
        let low = [0.5, 0.5, 0.55, 0.6][random.usize(..4)];
        let rests_high = bus == I2c || random.bool();
        let mut board = Self {
            bus,
            rate_hz,
            phases_ns: [low * period_ns, (1.0 - low) * period_ns],
            jitter: [1.0, 1.0, 1.3][random.usize(..3)],
            // 2-wire marks no end, so a window that ends in a long pause would end a frame.
            stretching: [0.0, 0.0, 0.02][random.usize(..3)] * f64::from(bus != TwoWire),
            byte_gap_ns: [0.0, 3.0 * random.f64() * period_ns][random.usize(..2)],
            data_lag: [0.0, 0.25 * random.f64()][random.usize(..2)],
            rests_high,
            now_ns: 0.0,
            levels: if bus == I2c {
                SCLK | SDATA
            } else {
                rests_high.into()
            },
            samples: Vec::new(),
            frames: Vec::new(),
            random,
        };
        board.rest();
        board
    }

    /// The clock's shorter phase, in whole samples.
    pub fn samples_a_phase(&self) -> usize {
        (self.phases_ns[1] * self.rate_hz as f64 / 1e9) as usize
    }

    /// As firmware does that raises the clock and lowers it at once, and then works out the next bit.
    pub fn lengthen_lows(&mut self, factor: f64) {
        self.phases_ns[0] *= factor;
    }

    fn set(&mut self, line: u8, is_high: bool) {
        self.levels = self.levels & !line | if is_high { line } else { 0 };
    }

    fn wait(&mut self, ns: f64) {
        self.now_ns += ns;
        let count = (self.now_ns * self.rate_hz as f64 / 1e9).ceil() as usize;
        self.samples.resize(count, self.levels);
    }

    fn phase_ns(&mut self, is_high: bool) -> f64 {
        let is_stretched = self.random.f64() < self.stretching;
        let stretch = if is_stretched {
            20.0 * self.random.f64()
        } else {
            0.0
        };
        self.phases_ns[usize::from(is_high)] * (self.jitter.powf(self.random.f64()) + stretch)
    }

    fn hold(&mut self, is_high: bool) {
        let ns = self.phase_ns(is_high);
        self.wait(ns);
    }

    fn rest(&mut self) {
        let periods = 1.0 + 10.0 * self.random.f64().powi(2);
        self.wait(600.0 + periods * 2.0 * self.phases_ns[0]);
    }

    fn bit(&mut self, bit: bool) {
        self.set(SCLK, false);
        let low_ns = self.phase_ns(false);
        self.wait(self.data_lag * low_ns);
        self.set(SDATA, bit);
        self.wait((1.0 - self.data_lag) * low_ns);
        self.set(SCLK, true);
        self.hold(true);
    }

    fn clock_out(&mut self, bits: &[bool]) {
        for word in bits.chunks(if self.bus == I2c { 9 } else { 8 }) {
            word.iter().for_each(|&bit| self.bit(bit));
            self.set(SCLK, self.rests_high && self.bus != I2c);
            self.wait(self.byte_gap_ns);
        }
    }

    fn bits(&self, bytes: &[u8]) -> Vec<bool> {
        let acknowledge = if self.bus == I2c { "0" } else { "" };
        let text: String = match self.bus {
            TwoWire => framed(bytes).replace(' ', ""),
            _ => bytes
                .iter()
                .map(|it| format!("{it:08b}{acknowledge}"))
                .collect(),
        };
        text.chars().map(|digit| digit == '1').collect()
    }

    /// Duties for the LV52511MN at an address.
    pub fn write(&mut self, address: u8) {
        let bytes = self.duties(address);
        let (first, bits) = (self.samples.len() - 1, self.bits(&bytes));
        match self.bus {
            I2c => {
                self.set(SDATA, false);
                self.hold(true);
                self.clock_out(&bits);
                self.bit(false);
                self.set(SDATA, true);
            }
            ThreeWire => {
                let [setup_ns, hold_ns] =
                    [(); 2].map(|()| 2.0 * self.random.f64() * self.phases_ns[0]);
                self.set(SDEN, true);
                self.wait(100.0 + setup_ns);
                self.clock_out(&bits);
                self.wait(200.0 + hold_ns);
                self.set(SDEN, false);
            }
            _ => self.clock_out(&bits),
        }
        self.rest();
        self.frames.push(first..self.samples.len());
        self.rest();
    }

    fn duties(&mut self, address: u8) -> Vec<u8> {
        let random = &mut self.random;
        let mut bytes = vec![address << 1, random.u8(6..0x10)];
        let count = if random.u8(..4) == 0 {
            14
        } else {
            random.usize(1..6)
        };
        bytes
            .extend((0..count).map(|_| [0, 0xFF, random.u8(..), random.u8(..)][random.usize(..4)]));
        bytes
    }

    /// Another device has the bus, in a mode and at a speed of its own, while SDEN is low. It may
    /// be one of these chips with its own enable.
    pub fn lend(&mut self) {
        let own = (self.phases_ns, self.rests_high, self.byte_gap_ns);
        let scale = 2_f64.powf(4.0 * self.random.f64() - 3.0);
        (self.phases_ns, self.rests_high) = (own.0.map(|ns| ns * scale), self.random.bool());
        self.byte_gap_ns *= scale;
        let bytes = match self.random.u8(..4) {
            0 => self.duties(0x41),
            _ => (0..self.random.usize(1..12))
                .map(|_| self.random.u8(..))
                .collect(),
        };
        self.clock_out(&self.bits(&bytes));
        (self.phases_ns, self.rests_high, self.byte_gap_ns) = own;
        self.hold(false);
        self.set(SCLK, self.rests_high);
        self.rest();
    }

    /// One to three pulses of one to three samples, which end within `room` samples.
    pub fn ring(&mut self, room: usize) -> Ring {
        loop {
            let [delay, width] = [(); 2].map(|()| self.random.usize(1..=3));
            let count = [1, 1, 2, 3][self.random.usize(..4)];
            let ring = Ring {
                delay,
                width,
                count,
            };
            if ring.length() <= room.max(2) {
                return ring;
            }
        }
    }

    /// One of a line's edges, a few, its rises, its falls or all of them.
    pub fn some_of(&mut self, edges: &[usize]) -> Vec<usize> {
        let (one, parity) = (self.random.usize(..edges.len()), self.random.usize(..2));
        let way = self.random.u8(..5);
        let is_chosen = |&(nth, _): &(usize, &usize)| match way {
            0 | 1 => nth == one,
            2 => nth == one || self.random.u8(..8) == 0,
            3 => nth % 2 == parity || nth == one && edges.len() == 1,
            _ => true,
        };
        edges
            .iter()
            .enumerate()
            .filter(is_chosen)
            .map(|it| *it.1)
            .collect()
    }

    pub fn any_frame(&mut self) -> Range<usize> {
        self.frames[self.random.usize(..self.frames.len())].clone()
    }

    /// Begins anywhere before these samples, and ends anywhere after them.
    pub fn window_around(&mut self, samples: Range<usize>) -> Range<usize> {
        let length = self.samples.len();
        self.random.usize(..=samples.start)..self.random.usize(samples.end.min(length)..=length)
    }

    pub fn capture(&self) -> Capture {
        Capture {
            names: match self.bus {
                I2c => vec!["SCL", "SDA"],
                TwoWire => vec!["SCLK", "SDATA"],
                _ => vec!["SCLK", "SDATA", "SDEN"],
            },
            rate_hz: self.rate_hz,
            samples: self.samples.clone(),
        }
    }
}
