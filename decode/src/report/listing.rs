//! The two ways to list frames. Both print each byte as it comes, as a frame may never end.

use lv52xx_sim::Protocol;

use crate::judge::{Fault, Frame};
use crate::registers;
use crate::screen::Screen;
use crate::time::Moment;

const BYTES_PER_LINE: usize = 16;

/// How the line of a frame's problem begins.
pub const MARK: &str = "      ! ";

pub trait Listing {
    fn byte(&mut self, screen: &mut Screen<'_>, frame: &Frame<'_>, value: u8, register: Option<u8>);

    fn end(&mut self, screen: &mut Screen<'_>, frame: &Frame<'_>);

    fn remark(&mut self, _: &mut Screen<'_>, _remark: &str) {}

    fn mark(&mut self, _: &mut Screen<'_>, _: &Fault) {}

    fn unframed(&mut self, _: &mut Screen<'_>, _time_ns: u64, _clocks: u64, _is_first: bool) {}
}

/// `--frames`.
pub struct Bare;

impl Listing for Bare {
    fn byte(&mut self, screen: &mut Screen<'_>, frame: &Frame<'_>, value: u8, _: Option<u8>) {
        let space = if frame.bytes > 1 { " " } else { "" };
        write!(screen, "{space}{value:02x}");
    }

    fn end(&mut self, screen: &mut Screen<'_>, frame: &Frame<'_>) {
        if frame.bytes > 0 {
            writeln!(screen);
        }
    }
}

pub struct Full {
    bus: Protocol,
    /// Bytes that no chip has latched, and that wait to be printed as one line.
    loose: Vec<u8>,
    /// The problems among those bytes. They wait too, so as not to split the line.
    marks: Vec<String>,
}

impl Full {
    pub fn new(bus: Protocol) -> Self {
        let (loose, marks) = (Vec::new(), Vec::new());
        Self { bus, loose, marks }
    }

    fn print_waiting(&mut self, screen: &mut Screen<'_>) {
        if !self.loose.is_empty() {
            write!(screen, "      bytes");
            self.loose
                .drain(..)
                .for_each(|byte| write!(screen, " {byte:02x}"));
            writeln!(screen);
        }
        for mark in self.marks.drain(..) {
            writeln!(screen, "{MARK}{mark}");
        }
    }

    fn print_heading(&self, screen: &mut Screen<'_>, frame: &Frame<'_>) {
        write!(
            screen,
            "  Frame {} at {}: ",
            frame.number,
            Moment(frame.start_ns)
        );
        let is_i2c = self.bus == Protocol::I2c;
        match frame.address {
            _ if frame.bytes == 0 => write!(screen, "no address"),
            0x04..=0x07 if is_i2c => write!(screen, "Hs-mode master code"),
            address if is_i2c && frame.is_read => write!(screen, "read of address {address:02X}h"),
            address => write!(screen, "address {address:02X}h"),
        }
        match frame.chip {
            Some(fitted) => writeln!(screen, ", {fitted}"),
            None => writeln!(screen),
        }
    }
}

impl Listing for Full {
    fn byte(
        &mut self,
        screen: &mut Screen<'_>,
        frame: &Frame<'_>,
        value: u8,
        register: Option<u8>,
    ) {
        match frame.chip.zip(register) {
            _ if frame.bytes == 1 => self.print_heading(screen, frame),
            Some((fitted, register)) => {
                // That was the register byte, which this line shows.
                self.loose.clear();
                self.print_waiting(screen);
                let name = registers::name(fitted.model, register);
                let name = name.as_deref().unwrap_or(
                    match registers::is_beyond_matrix_datasheet(fitted.model, register) {
                        true => "(above 16h)",
                        false => "(undocumented)",
                    },
                );
                writeln!(screen, "      {register:02X}h {name:<19} = {value:02X}h");
            }
            None => {
                self.loose.push(value);
                if self.loose.len() == BYTES_PER_LINE {
                    self.print_waiting(screen);
                }
            }
        }
    }

    fn end(&mut self, screen: &mut Screen<'_>, frame: &Frame<'_>) {
        if frame.bytes == 0 {
            self.print_heading(screen, frame);
        }
        self.print_waiting(screen);
    }

    fn remark(&mut self, screen: &mut Screen<'_>, remark: &str) {
        self.print_waiting(screen);
        writeln!(screen, "      {remark}");
    }

    fn mark(&mut self, screen: &mut Screen<'_>, fault: &Fault) {
        self.marks.push(fault.to_string());
        if self.loose.is_empty() {
            self.print_waiting(screen);
        }
    }

    fn unframed(&mut self, screen: &mut Screen<'_>, time_ns: u64, clocks: u64, is_first: bool) {
        let cause = match is_first {
            true => "as of a frame cut off by the start of the capture",
            false => "as in a bus recovery, or if a START fell between two samples",
        };
        let (time, plural) = (Moment(time_ns), if clocks == 1 { "" } else { "s" });
        writeln!(
            screen,
            "  At {time}: {clocks} clock{plural} with no start, not decoded"
        );
        writeln!(screen, "      ({cause})");
    }
}
