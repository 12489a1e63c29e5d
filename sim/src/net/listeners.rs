//! Hands decoded bytes to the chips that they address, and keeps the record of frames.

use super::{Device, Heard, Tap};
use crate::foreign::ForeignDevice;
use crate::{ChipId, Frame, Model, Problem, ProblemKind, Timing};

#[derive(Debug, Default)]
pub(crate) struct Listeners {
    pub devices: Vec<Device>,
    pub foreign: Vec<ForeignDevice>,
    pub problems: Vec<Problem>,
    pub logging: bool,
    pub clocks: u64,
    /// Some chip here counts the data hold time from the fall of SCLK.
    pub holds_data_after_fall: bool,
    /// Set on wires that replay a capture, where the chips only listen.
    pub tap: Option<Tap>,
    /// The capture shows a byte of this frame with no acknowledge, so no chip takes any more of it.
    refused: bool,
    /// Indices of the devices that matched this frame's address.
    matched: Vec<usize>,
    /// The first edge of this frame that a chip must hear.
    first_edge_ns: u64,
    byte_count: usize,
    open: Option<Frame>,
    closed: Vec<Frame>,
    closed_ns: u64,
}

impl Listeners {
    pub fn report(&mut self, time_ns: u64, chip: Option<ChipId>, kind: ProblemKind) {
        self.problems.push(Problem {
            time_ns,
            chip,
            kind,
        });
    }

    fn tell_tap(&mut self, heard: Heard) {
        if let Some(tap) = &mut self.tap {
            tap.heard.push(heard);
        }
    }

    pub fn begin_frame(&mut self, first_edge_ns: u64, lead_ns: u64) {
        self.close_frame();
        self.tell_tap(Heard::Begin(first_edge_ns));
        self.first_edge_ns = first_edge_ns;
        let start_ns = first_edge_ns.saturating_sub(lead_ns);
        self.open = Some(Frame {
            start_ns,
            end_ns: start_ns,
            bytes: Vec::new(),
            clocks: 0,
        });
    }

    pub fn extend_frame(&mut self, end_ns: u64, clocks: u64) {
        if let Some(frame) = &mut self.open {
            frame.end_ns = end_ns;
            frame.clocks += clocks;
        }
    }

    pub fn end_frame(&mut self) {
        self.tell_tap(Heard::End);
        self.close_frame();
    }

    fn close_frame(&mut self) {
        self.matched.clear();
        self.refused = false;
        self.byte_count = 0;
        if let Some(frame) = self.open.take().filter(|frame| frame.clocks > 0) {
            self.closed_ns += frame.end_ns - frame.start_ns;
            if self.logging {
                self.closed.push(frame);
            }
        }
    }

    /// Keeps the next byte, and the rest of the frame, from the chips.
    pub fn refuse(&mut self) {
        self.refused = true;
        self.matched.clear();
    }

    /// Notes a byte, and the register in which a chip latched it.
    pub fn record_byte(&mut self, value: u8, register: Option<u8>) {
        self.byte_count += 1;
        self.tell_tap(Heard::Byte {
            value,
            register,
            refused: self.refused,
        });
        if let Some(frame) = self.open.as_mut().filter(|_| self.logging) {
            frame.bytes.push(value);
        }
    }

    /// Gives the frame's next byte to the chips. Returns whether any took it.
    pub fn byte(&mut self, now: u64, byte: u8) -> bool {
        if self.byte_count == 0 {
            // Bit 0 is "don't care" in all datasheets but the LV52511MN's.
            self.select(now, byte >> 1, |model| {
                byte & 1 == 0 || model != Model::Lv52511mn
            });
        }
        let (mut taken, mut register) = (false, None);
        for at in 0..self.matched.len() {
            let device = &mut self.devices[self.matched[at]];
            taken |= device.addressed;
            if device.addressed && self.byte_count == 1 {
                device.register = byte;
            } else if device.addressed && self.byte_count > 1 {
                let chip = device.id;
                register = Some(device.register);
                if let Some(problem) = device.latch(now, byte) {
                    self.report(now, Some(chip), problem);
                }
            }
        }
        self.record_byte(byte, register);
        taken
    }

    /// Takes the address byte of an I²C read, which only the LV5230BG acknowledges.
    pub fn read_request(&mut self, now: u64, byte: u8) -> bool {
        self.select(now, byte >> 1, |model| model == Model::Lv5230bg);
        self.record_byte(byte, None);
        self.report_on_matched(now, ProblemKind::UndocumentedRead);
        !self.matched.is_empty()
    }

    fn select(&mut self, now: u64, address: u8, answers: impl Fn(Model) -> bool) {
        if self.refused {
            return;
        }
        for index in 0..self.devices.len() {
            let device = &mut self.devices[index];
            let chip = device.id;
            if chip.address != address || !answers(chip.model) || !device.can_answer() {
                continue;
            }
            if let Some(problem) = device.why_deaf(self.first_edge_ns) {
                self.report(now, Some(chip), problem);
            } else {
                device.addressed = true;
                self.matched.push(index);
            }
        }
    }

    /// Checks a repeated START that follows a write.
    pub fn check_restart(&mut self, now: u64) {
        if self.byte_count == 2 {
            self.report_on_matched(now, ProblemKind::RestartBeforeData);
        }
    }

    fn report_on_matched(&mut self, now: u64, kind: ProblemKind) {
        for index in self.matched.clone() {
            self.report(now, Some(self.devices[index].id), kind);
        }
    }

    /// The shortest period that suits every chip here; with none, that of the fastest model.
    pub fn shortest_i2c_period_ns(&self, hs_mode: bool) -> u64 {
        let models = self.devices.iter().map(|device| device.id.model);
        let periods = models.map(|model| model.shortest_i2c_period_ns(hs_mode));
        periods.fold(Model::Lv52511mn.shortest_i2c_period_ns(hs_mode), u64::max)
    }

    /// Reports the chips for which a period is too short, unless the frame's last record was too.
    pub fn check_i2c_period(&mut self, now: u64, actual_ns: u64, record_ns: u64, hs_mode: bool) {
        for index in 0..self.devices.len() {
            let device = &self.devices[index];
            let minimum_ns = device.id.model.shortest_i2c_period_ns(hs_mode);
            if device.is_powered() && actual_ns < minimum_ns && minimum_ns <= record_ns {
                let kind = ProblemKind::Timing {
                    rule: Timing::I2cClockPeriod,
                    actual_ns,
                    minimum_ns,
                };
                self.report(now, Some(device.id), kind);
            }
        }
    }

    fn open_frame(&self) -> Option<&Frame> {
        self.open.as_ref().filter(|frame| frame.clocks > 0)
    }

    pub fn frames(&self) -> Vec<Frame> {
        let open = self.open_frame().filter(|_| self.logging);
        self.closed.iter().chain(open).cloned().collect()
    }

    pub fn wire_time_ns(&self) -> u64 {
        let open = self.open_frame();
        self.closed_ns + open.map_or(0, |frame| frame.end_ns - frame.start_ns)
    }

    pub fn restart_logs(&mut self, now: u64, logging: bool) {
        self.logging = logging;
        self.open = None;
        self.closed.clear();
        (self.closed_ns, self.clocks) = (0, 0);
        for device in &mut self.devices {
            device.restart_log(now, logging);
        }
    }
}
