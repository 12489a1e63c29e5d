//! Waveforms for logic analyser software.

use crate::{Line, Protocol, Wires};

/// Idle time around the edges, without which a decoder misses the first and the last.
const MARGIN_NS: u64 = 1_000;

fn value_change(line: Line, high: bool) -> String {
    format!("{}{}\n", u8::from(high), identifier(line))
}

fn identifier(line: Line) -> char {
    char::from(b'a' + line as u8)
}

impl Wires {
    /// The logged edges as a Value Change Dump, in ns from 1 µs before the first edge.
    ///
    /// The signals are `SCLK`, `SDATA`, `SDEN` and `RESET`; on I²C the first two are `SCL` and
    /// `SDA`. These options make `sigrok-cli -I vcd -i FILE` decode it:
    ///
    /// | Bus | Option |
    /// |---|---|
    /// | I²C | `-P i2c:scl=SCL:sda=SDA` |
    /// | 3-wire | `-P spi:clk=SCLK:mosi=SDATA:cs=SDEN:cs_polarity=active-high` |
    /// | 2-wire | `-P spi:clk=SCLK:mosi=SDATA:wordsize=9`; the words must be aligned with the first clock |
    pub fn vcd(&self) -> String {
        let names = match self.protocol() {
            Protocol::I2c => ["SCL", "SDA", "SDEN", "RESET"],
            _ => ["SCLK", "SDATA", "SDEN", "RESET"],
        };
        let lines = [Line::Sclk, Line::Sdata, Line::Sden, Line::Reset];
        let mut text = String::from("$timescale 1 ns $end\n$scope module lv52xx $end\n");
        for (line, name) in lines.into_iter().zip(names) {
            text += &format!("$var wire 1 {} {name} $end\n", identifier(line));
        }
        text += "$upscope $end\n$enddefinitions $end\n#0\n";
        self.with(|net, _| {
            for line in lines {
                text += &value_change(line, net.levels_before_log[line as usize]);
            }
            let first_ns = net.edges.first().map_or(0, |edge| edge.time_ns);
            let mut written_ns = 0;
            for edge in &net.edges {
                let time_ns = edge.time_ns - first_ns + MARGIN_NS;
                if time_ns != written_ns {
                    text += &format!("#{time_ns}\n");
                    written_ns = time_ns;
                }
                text += &value_change(edge.line, edge.level.into());
            }
            text += &format!("#{}\n", written_ns + MARGIN_NS);
        });
        text
    }
}
