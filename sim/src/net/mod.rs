//! A set of wires. Every chip on it would decode the same edges alike, so they are decoded once.

mod device;
mod i2c;
mod listeners;
mod serial;
mod tap;

pub(crate) use device::{Device, Hold};
pub(crate) use listeners::Listeners;
pub(crate) use serial::START_ONES;
pub(crate) use tap::{Heard, Tap};

use crate::{Edge, Line, Protocol};
use i2c::I2cDecoder;
use serial::SerialDecoder;

#[derive(Debug)]
enum Decoder {
    I2c(I2cDecoder),
    Serial(SerialDecoder),
}

#[derive(Debug)]
pub(crate) struct Net {
    pub protocol: Protocol,
    pub listeners: Listeners,
    /// Indexed by `Line`.
    pub levels: [bool; 4],
    pub levels_before_log: [bool; 4],
    pub edges: Vec<Edge>,
    /// What the controller does with SDA, which on I²C a device can overrule.
    sda_released: bool,
    has_moved: bool,
    decoder: Decoder,
}

impl Net {
    pub fn new(protocol: Protocol, logging: bool) -> Self {
        let pulled_up = protocol == Protocol::I2c;
        let levels = [pulled_up, pulled_up, false, true];
        let mut listeners = Listeners::default();
        listeners.logging = logging;
        Self {
            protocol,
            listeners,
            levels,
            levels_before_log: levels,
            edges: Vec::new(),
            sda_released: pulled_up,
            has_moved: false,
            decoder: match protocol {
                Protocol::I2c => Decoder::I2c(I2cDecoder::default()),
                _ => Decoder::Serial(SerialDecoder::new(protocol == Protocol::TwoWire)),
            },
        }
    }

    pub fn level(&self, line: Line) -> bool {
        self.levels[line as usize]
    }

    /// Gives a line the level that it has had all along, or drives it if it is too late for that.
    pub fn start_at(&mut self, now: u64, line: Line, high: bool) {
        if self.has_moved || self.level(line) == high {
            return self.drive(now, line, high);
        }
        self.levels[line as usize] = high;
        self.levels_before_log = self.levels;
        match (line, &mut self.decoder) {
            (Line::Sdata, _) => self.sda_released = high,
            (Line::Reset, _) => self.pass_on_reset(now),
            (Line::Sden, Decoder::Serial(serial)) => {
                serial.start_with_sden(now, high, &mut self.listeners);
            }
            _ => {}
        }
    }

    pub fn drive(&mut self, now: u64, line: Line, high: bool) {
        if !matches!(self.decoder, Decoder::I2c(_)) {
            return self.set(now, line, high);
        }
        match line {
            Line::Sdata => self.sda_released = high,
            _ => self.set(now, line, high),
        }
        let pulled = matches!(&self.decoder, Decoder::I2c(i2c) if i2c.pulls_sda);
        self.set(now, Line::Sdata, self.sda_released && !pulled);
    }

    /// Puts a level on the wire itself, whatever the devices would pull it to.
    pub fn set(&mut self, now: u64, line: Line, high: bool) {
        if self.levels[line as usize] == high {
            return;
        }
        self.levels[line as usize] = high;
        self.has_moved = true;
        let listeners = &mut self.listeners;
        if listeners.logging {
            self.edges.push(Edge {
                time_ns: now,
                line,
                level: high.into(),
            });
        }
        let [clock, data, ..] = self.levels;
        match (line, &mut self.decoder) {
            (Line::Reset, _) => self.pass_on_reset(now),
            (_, Decoder::I2c(i2c)) => i2c.edge(now, line, clock, data, listeners),
            (_, Decoder::Serial(serial)) => {
                serial.edge(now, line, high, data, listeners);
                if high && matches!(line, Line::Sclk) && !listeners.foreign.is_empty() {
                    listeners.foreign.iter_mut().for_each(|it| it.clock(data));
                }
            }
        }
    }

    pub fn pass_on_reset(&mut self, now: u64) {
        let active = !self.level(Line::Reset);
        for device in &mut self.listeners.devices {
            device.set_hold(now, Hold::SharedReset, active);
        }
    }

    pub fn clear_problems(&mut self) {
        self.listeners.problems.clear();
        if let Decoder::Serial(serial) = &mut self.decoder {
            serial.forget_reports();
        }
    }

    pub fn restart_logs(&mut self, now: u64, logging: bool) {
        self.edges.clear();
        self.levels_before_log = self.levels;
        self.listeners.restart_logs(now, logging);
    }
}
