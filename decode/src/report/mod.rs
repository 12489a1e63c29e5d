//! The report: the frames as they come, and at the end the light, notes and problems.

mod evidence;
mod light;
mod listing;

use std::collections::BTreeSet;

use lv52xx_sim::replay::{Ending, Event, Interval};
use lv52xx_sim::{Protocol, Sim};

use crate::board::Board;
use crate::error::quoted;
use crate::judge::{Activity, Answers, Case, Fault, Faults, Frame, Ringing, Sampling, ShortPulse};
use crate::options::{CHANNEL_OPTIONS, Options};
use crate::registers;
use crate::screen::Screen;
use evidence::Evidence;
use listing::{Bare, Full, Listing};

const WIDTH: usize = 96;

pub struct Report<'a, 'b> {
    screen: &'a mut Screen<'b>,
    board: &'a Board,
    options: &'a Options,
    listing: Box<dyn Listing>,
    frame: Frame<'a>,
    has_bytes: bool,
    written: BTreeSet<u8>,
    answers: Answers,
    ringing: Ringing,
    evidence: Evidence,
    faults: Faults,
}

impl<'a, 'b> Report<'a, 'b> {
    pub fn new(
        screen: &'a mut Screen<'b>,
        board: &'a Board,
        options: &'a Options,
        channels: Vec<String>,
    ) -> Self {
        let listing: Box<dyn Listing> = if options.frames_only {
            Box::new(Bare)
        } else {
            // In capitals, since a name's case makes no difference to anything.
            let describe = |(role, name): (&&str, &String)| {
                format!(
                    "{} is {}",
                    role.to_uppercase(),
                    quoted(&name.to_uppercase())
                )
            };
            let roles: Vec<_> = CHANNEL_OPTIONS
                .iter()
                .zip(&channels)
                .map(describe)
                .collect();
            writeln!(
                screen,
                "Frames on {}, where {}",
                options.bus,
                roles.join(", ")
            );
            Box::new(Full::new(options.bus))
        };
        Self {
            screen,
            board,
            options,
            listing,
            frame: Frame::new(board, options.bus, 0, 0),
            has_bytes: false,
            written: BTreeSet::new(),
            answers: Answers::default(),
            ringing: Ringing::new(options.bus),
            evidence: Evidence::default(),
            faults: Faults::default(),
        }
    }

    pub fn take(&mut self, event: Event) {
        match event {
            Event::Start { time_ns, .. } => {
                let number = self.frame.number + 1;
                self.frame = Frame::new(self.board, self.options.bus, number, time_ns);
            }
            Event::Byte {
                value,
                register,
                refused,
                ..
            } => self.take_byte(value, register, refused),
            Event::Problem(problem) => {
                let model = problem.chip.map(|chip| chip.model);
                let fault = model.and_then(|model| self.frame.take_problem(model, problem.kind));
                self.blame_frame(fault);
            }
            Event::End {
                ending,
                doubtful_bits,
                ..
            } => self.end_frame(ending, doubtful_bits),
            Event::Unframed {
                time_ns, clocks, ..
            } => {
                let is_first = self.frame.number == 0;
                self.listing
                    .unframed(self.screen, time_ns, clocks, is_first);
            }
            _ => {}
        }
    }

    pub fn take_short_pulse(&mut self, pulse: ShortPulse) {
        self.ringing.note(pulse);
    }

    fn take_byte(&mut self, value: u8, register: Option<u8>, refused: bool) {
        self.has_bytes = true;
        let fault = self.frame.take_byte(value, register.is_some(), refused);
        self.listing.byte(self.screen, &self.frame, value, register);
        self.blame_frame(fault);
        if let Some((fitted, register)) = self.frame.chip.zip(register) {
            self.written.insert(self.frame.address);
            if registers::is_beyond_matrix_datasheet(fitted.model, register) {
                self.evidence.note(register, value);
            }
        }
    }

    fn end_frame(&mut self, ending: Ending, doubtful_bits: u64) {
        self.listing.end(self.screen, &self.frame);
        self.blame_frame(self.frame.end(ending));
        if let Some(pulse) = self.ringing.spoiler_since(self.frame.start_ns) {
            self.listing.mark(self.screen, &pulse);
        }
        self.answers.note(&self.frame, ending);
        if doubtful_bits > 0 {
            let remark = format!(
                "({doubtful_bits}× SDATA changed in the same sample as SCLK rose; its new level is taken)"
            );
            self.listing.remark(self.screen, &remark);
        }
        if ending == Ending::CutOff {
            let remark = "(cut off by the end of the capture, so there may be more)";
            self.listing.remark(self.screen, remark);
        }
    }

    fn blame_frame(&mut self, fault: Option<Fault>) {
        let Some(fault) = fault else { return };
        if self.ringing.spoiler_since(self.frame.start_ns).is_some() {
            self.ringing.has_garbled = true;
        } else {
            self.listing.mark(self.screen, &fault);
            self.faults
                .add_in_frame(self.frame.number, self.frame.start_ns, fault);
        }
    }

    /// Prints all that follows the frames, and returns the number of problems.
    pub fn conclude(
        mut self,
        sim: &Sim,
        activity: &Activity,
        intervals: &[Interval],
        sampling: Sampling,
        end_ns: u64,
    ) -> usize {
        let case = Case {
            bus: self.options.bus,
            board: self.board,
            activity,
            ringing: &self.ringing,
            answers: &self.answers,
            has_bytes: self.has_bytes,
            has_writes: !self.written.is_empty(),
            intervals,
            sampling,
            end_ns,
        };
        let verdict = case.judge(&mut self.faults);
        let mut notes = verdict.notes;
        if self.options.frames_only {
            return self.faults.entries.len();
        }
        if self.options.bus == Protocol::I2c && self.board.chips.is_empty() {
            let note = "With no --chip, the clock is held only to the LV52511MN's limits, which \
                        are the highest.";
            notes.push(note.to_owned());
        }
        let (screen, has_frames) = (self.screen, self.frame.number > 0);
        if !has_frames {
            writeln!(screen, "  No frames.");
        }
        if verdict.has_cleared_frames && !screen.withdraw_lines(listing::MARK) {
            writeln!(
                screen,
                "  The marks (!) above only follow from the problem below."
            );
        }
        light::print(screen, sim, self.board, &self.written);
        self.evidence.print(screen);
        if !notes.is_empty() {
            writeln!(screen, "\nTiming");
            notes.iter().for_each(|note| paragraph(screen, "  ", note));
        }
        writeln!(screen, "\nProblems");
        if self.faults.entries.is_empty() {
            writeln!(screen, "  None.");
        }
        for entry in &self.faults.entries {
            writeln!(screen, "  {}.", entry.fault.title(has_frames));
            if let Some(place) = entry.place() {
                writeln!(screen, "    {place}");
            }
            paragraph(
                screen,
                "    ",
                &format!("Likely cause: {}", entry.fault.cause()),
            );
        }
        self.faults.entries.len()
    }
}

fn paragraph(screen: &mut Screen<'_>, indent: &str, text: &str) {
    let mut column = 0;
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > 0 && column + 1 + length > WIDTH {
            writeln!(screen);
            column = 0;
        }
        let lead = if column == 0 { indent } else { " " };
        write!(screen, "{lead}{word}");
        column += lead.len() + length;
    }
    writeln!(screen);
}
