//! The emulator's record of a run.

use std::mem;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail};

/// The Pico's LED, which the board examples light while they send a frame.
pub const BUSY_PIN: u8 = 25;

#[derive(Clone, Debug)]
pub enum Event {
    /// A pin changed, driven by software or by an SPI.
    Pin {
        pin: u8,
        high: bool,
    },
    /// An I²C write began.
    I2c {
        sda: u8,
        scl: u8,
        period: u64,
        address: u8,
        bytes: Vec<u8>,
    },
    /// A byte left UART0.
    Uart(u8),
    /// A benchmark began a frame, having used `stack` more bytes since the last mark than now,
    /// and `whole_stack` in all.
    Mark {
        cycles: u64,
        stack: u64,
        whole_stack: u64,
    },
    /// A benchmark began a write on a stub bus.
    StubAddress(u8),
    StubByte(u8),
    /// A benchmark reported a number.
    Figure(u64),
}

/// Events with their times in nanoseconds, in order.
#[derive(Clone)]
pub struct Trace(pub Vec<(u64, Event)>);

/// What a benchmark did between two marks.
pub struct Frame {
    pub cycles: u64,
    pub stack: u64,
    /// Each write on a stub bus, address first.
    pub writes: Vec<Vec<u8>>,
}

impl Trace {
    pub fn frames(&self) -> Vec<Frame> {
        let mut frames = Vec::new();
        let mut began = None;
        let mut writes: Vec<Vec<u8>> = Vec::new();
        for (_, event) in &self.0 {
            match (event, writes.last_mut()) {
                (&Event::Mark { cycles, stack, .. }, _) => {
                    let writes = mem::take(&mut writes);
                    if let Some(began) = began.replace(cycles) {
                        frames.push(Frame {
                            cycles: cycles - began,
                            stack,
                            writes,
                        });
                    }
                }
                (&Event::StubAddress(address), _) => writes.push(vec![address]),
                (&Event::StubByte(byte), Some(write)) => write.push(byte),
                _ => {}
            }
        }
        frames
    }

    /// The writes on a stub bus before the first frame.
    pub fn set_up(&self) -> Vec<Vec<u8>> {
        let mut writes: Vec<Vec<u8>> = Vec::new();
        for (_, event) in &self.0 {
            match (event, writes.last_mut()) {
                (Event::Mark { .. }, _) => break,
                (&Event::StubAddress(address), _) => writes.push(vec![address]),
                (&Event::StubByte(byte), Some(write)) => write.push(byte),
                _ => {}
            }
        }
        writes
    }

    /// The most stack that was in use at once, from reset to the last mark.
    pub fn deepest_stack(&self) -> u64 {
        let depth = |(_, event): &(u64, Event)| match event {
            Event::Mark { whole_stack, .. } => *whole_stack,
            _ => 0,
        };
        self.0.iter().map(depth).fold(0, u64::max)
    }

    pub fn figures(&self) -> Vec<u64> {
        let figure = |(_, event): &(u64, Event)| match event {
            Event::Figure(figure) => Some(*figure),
            _ => None,
        };
        self.0.iter().filter_map(figure).collect()
    }

    /// All that was written to UART0.
    pub fn text(&self) -> String {
        let character = |(_, event): &(u64, Event)| match event {
            Event::Uart(byte) => Some(char::from(*byte)),
            _ => None,
        };
        self.0.iter().filter_map(character).collect()
    }

    /// When `pin` went to the level `high`.
    pub fn edges(&self, pin: u8, high: bool) -> impl Iterator<Item = u64> {
        self.0.iter().filter_map(move |(nanos, event)| {
            matches!(*event, Event::Pin { pin: p, high: h } if (p, h) == (pin, high))
                .then_some(*nanos)
        })
    }

    /// The flushes that a board example finished.
    pub fn flushes(&self) -> Vec<Range<u64>> {
        let flush = |start| Some(start..self.edges(BUSY_PIN, false).find(|&end| end > start)?);
        self.edges(BUSY_PIN, true).filter_map(flush).collect()
    }
}

impl FromStr for Trace {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let events = text
            .lines()
            .map(|line| parse(line).with_context(|| format!("in `{line}`")));
        Ok(Self(events.collect::<Result<_>>()?))
    }
}

fn parse(line: &str) -> Result<(u64, Event)> {
    let mut words = line.split(' ');
    let nanos = words.next().context("no time")?.parse()?;
    let kind = words.next().context("no kind")?;
    let fields = words.map(str::parse).collect::<Result<Vec<u64>, _>>()?;
    let byte = u8::try_from;
    let event = match (kind, &fields[..]) {
        ("pin", &[pin, level]) => Event::Pin {
            pin: byte(pin)?,
            high: level == 1,
        },
        ("i2c", &[sda, scl, period, address, ref bytes @ ..]) => Event::I2c {
            sda: byte(sda)?,
            scl: byte(scl)?,
            period,
            address: byte(address)?,
            bytes: bytes.iter().copied().map(byte).collect::<Result<_, _>>()?,
        },
        ("uart", &[value]) => Event::Uart(byte(value)?),
        ("mark", &[cycles, stack, whole_stack]) => Event::Mark {
            cycles,
            stack,
            whole_stack,
        },
        ("stub-address", &[address]) => Event::StubAddress(byte(address)?),
        ("stub-byte", &[value]) => Event::StubByte(byte(value)?),
        ("figure", &[figure]) => Event::Figure(figure),
        _ => bail!("unknown event"),
    };
    Ok((nanos, event))
}
