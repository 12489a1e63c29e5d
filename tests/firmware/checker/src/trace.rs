//! The emulator's record of a run.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail};

#[derive(Clone, Debug)]
pub enum Event {
    /// A benchmark began a frame.
    Mark {
        cycles: u64,
    },
    /// A benchmark began a write on a stub bus.
    StubAddress(u8),
    StubByte(u8),
}

/// Events with their times in nanoseconds, in order.
#[derive(Clone)]
pub struct Trace(pub Vec<(u64, Event)>);

/// What a benchmark did between two marks.
#[derive(Default)]
pub struct Frame {
    pub cycles: u64,
    /// Each write on a stub bus, address first.
    pub writes: Vec<Vec<u8>>,
}

impl Trace {
    pub fn frames(&self) -> Vec<Frame> {
        let mut frames = Vec::new();
        let mut began = None;
        let mut writes: Vec<Vec<u8>> = Vec::new();
        for (_, event) in &self.0 {
            match *event {
                Event::Mark { cycles } => {
                    let writes = std::mem::take(&mut writes);
                    if let Some(began) = began.replace(cycles) {
                        frames.push(Frame {
                            cycles: cycles - began,
                            writes,
                        });
                    }
                }
                Event::StubAddress(address) => writes.push(vec![address]),
                Event::StubByte(byte) => writes
                    .last_mut()
                    .into_iter()
                    .for_each(|write| write.push(byte)),
            }
        }
        frames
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
    let event = match (kind, &fields[..]) {
        ("mark", &[cycles, _]) => Event::Mark { cycles },
        ("stub-address", &[address]) => Event::StubAddress(address.try_into()?),
        ("stub-byte", &[byte]) => Event::StubByte(byte.try_into()?),
        _ => bail!("unknown event"),
    };
    Ok((nanos, event))
}
