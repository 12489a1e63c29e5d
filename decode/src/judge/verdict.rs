//! The judgement at the end of a capture. The lines come first: if they are at fault, the frames
//! are not what the firmware sent, and their problems are left out.

use lv52xx_sim::Protocol;
use lv52xx_sim::replay::Interval;

use super::mistakes::Rereader;
use super::rings::SDATA;
use super::timing::judge_timing;
use super::{Activity, Answers, Fault, Faults, Ringing, Sampling, chips};
use crate::board::Board;

/// All that is known of a capture, besides the problems of its frames.
pub struct Case<'a> {
    pub bus: Protocol,
    pub board: &'a Board,
    pub activity: &'a Activity,
    pub ringing: &'a Ringing,
    pub answers: &'a Answers,
    pub has_bytes: bool,
    /// A named chip took a write.
    pub has_writes: bool,
    pub intervals: &'a [Interval],
    pub sampling: Sampling,
    pub end_ns: u64,
}

pub struct Verdict {
    /// On the timing.
    pub notes: Vec<String>,
    /// The frames were marked with problems that only followed from a fault of the lines.
    pub has_cleared_frames: bool,
}

fn is_mode(fault: &Fault) -> bool {
    matches!(fault, Fault::DataOnSamplingEdge { .. })
}

impl Case<'_> {
    fn is_garbled(&self, faults: &Faults) -> bool {
        !faults.entries.is_empty() || self.ringing.has_garbled || !self.has_bytes
    }

    /// Turns the problems of the frames into those of the capture, with the cause first.
    pub fn judge(&self, faults: &mut Faults) -> Verdict {
        let had_problems = !faults.entries.is_empty();
        let is_garbled = self.is_garbled(faults);
        let rereader = Rereader::new(self.bus, self.board, self.activity);
        let mut timing = Faults::default();
        // The tightest intervals of a line that rings are the ring's own.
        let steady = (self.ringing.is_harmful())
            .then(|| self.activity.excerpt.intervals(self.bus, self.board));
        let intervals = steady.as_deref().unwrap_or(self.intervals);
        let mut notes = judge_timing(intervals, self.sampling, self.activity, &mut timing);

        let is_mode_proven = self.activity.data_changes_with_clock_high()
            && timing.any(|it| matches!(it, Fault::DataOnSamplingEdge { is_proven: true }));
        let mistakes = rereader.find(is_garbled);
        let is_explained = mistakes.is_some();
        let causes = mistakes
            .or_else(|| Some(vec![self.fault_of_lines(&rereader, faults)?]))
            .or_else(|| is_mode_proven.then(Vec::new));
        let has_cleared_frames =
            (had_problems || self.ringing.may_have_spoiled_frames()) && causes.is_some();
        match &causes {
            Some(_) => *faults = Faults::default(),
            None => self.judge_frames(&rereader, faults, &mut timing),
        }

        let causes = causes.unwrap_or_default();
        let is_undersampled = matches!(causes[..], [Fault::Undersampled]);
        // With any other fault of the lines, the wrong edges were measured.
        if causes
            .iter()
            .all(|it| is_mode(it) || matches!(it, Fault::LowestBitFirst))
        {
            faults.append(timing);
        } else if !is_undersampled {
            notes.clear();
        }
        causes.into_iter().for_each(|cause| faults.add(cause));
        // Too few samples give SDA pulses too, and on I²C only the garbled frames show that.
        let may_be_bits = self.bus == Protocol::I2c && is_garbled && !rereader.is_sound();
        notes.extend(self.add_short_pulses(faults).filter(|_| !may_be_bits));
        faults.sort_by_key(|fault| match fault {
            Fault::ShortPulse { .. } => 0,
            Fault::Swapped { .. } | Fault::SdenActiveLow | Fault::LowestBitFirst => 1,
            Fault::DataOnSamplingEdge { .. } if self.activity.data_changes_with_clock_high() => 2,
            Fault::OtherChip { .. } => 3,
            _ => 4,
        });

        let is_doubtful = is_garbled && !is_explained && !is_undersampled;
        if is_doubtful && self.activity.may_be_undersampled(self.sampling) {
            let note = "Some clocks have only two samples. If the bus has under two samples a \
                        clock, the problems below may be false: sample faster.";
            notes.push(note.to_owned());
        }
        Verdict {
            notes,
            has_cleared_frames,
        }
    }

    /// Adds those that stand beside the other faults, and returns a note on the harmless ones.
    fn add_short_pulses(&self, faults: &mut Faults) -> Option<String> {
        use Fault::{Inverted, OtherBus, SdenActiveLow, Swapped, Undersampled};
        // The pulses were then measured against something that is not the chips' clock.
        if faults.any(|it| {
            matches!(
                it,
                Swapped { .. } | OtherBus { .. } | SdenActiveLow | Undersampled
            )
        }) {
            return None;
        }
        self.ringing.faults().for_each(|fault| faults.add(fault));
        // The data's pulses were then held against the wrong edge of the clock.
        if faults.any(|it| is_mode(it) || matches!(it, Inverted { .. })) {
            faults.remove(|it| matches!(it, Fault::ShortPulse { line: SDATA, .. }));
            return None;
        }
        self.ringing.note_on_data()
    }

    /// What the counts of edges show, where no other reading gives the right frames.
    fn fault_of_lines(&self, rereader: &Rereader<'_>, faults: &Faults) -> Option<Fault> {
        let activity = self.activity;
        let is_garbled = self.is_garbled(faults);
        // Frames of only zeros are fine on I²C, and for a chip that is named at address 00h.
        let may_be_zeros = match self.bus {
            Protocol::I2c => self.has_bytes,
            _ => self.has_writes && !is_garbled,
        };
        let has_overrun = faults.any(|it| matches!(it, Fault::UndocumentedRegister { .. }));
        if let Some(stuck) = activity.stuck_line().filter(|_| !may_be_zeros) {
            Some(stuck)
        } else if is_garbled && activity.is_undersampled(self.sampling) {
            Some(Fault::Undersampled)
        } else if is_garbled && !rereader.is_sound() && activity.looks_swapped() {
            Some(Fault::Swapped {
                lines: [true, true, false],
                is_proven: false,
            })
        } else if rereader.sden_looks_active_low(is_garbled) {
            Some(Fault::SdenActiveLow)
        } else if has_overrun && activity.sden_never_falls(self.end_ns) {
            Some(Fault::Stuck {
                symptom: "SDEN never falls, so the frames run together",
                cause: "The pin is set once and left high. It must fall after each frame.",
            })
        } else {
            None
        }
    }

    /// With sound lines, the cause may be the chip or its address.
    fn judge_frames(&self, rereader: &Rereader<'_>, faults: &mut Faults, timing: &mut Faults) {
        let has_problems = !faults.entries.is_empty();
        let is_spoiled = self.ringing.may_have_spoiled_frames();
        if !self.has_bytes && !has_problems && !is_spoiled {
            let cause = match self.bus {
                Protocol::TwoWire => {
                    "No start of nine ones leads a byte: it is another bus, the start is too \
                     short, or the capture missed it or has under two samples a clock."
                }
                _ => "It is another bus, or the capture missed the start of its only frame.",
            };
            faults.add(Fault::NoFrame { cause });
        }
        if !self.has_writes && !is_spoiled {
            let missed = self.answers.fault(self.board, has_problems);
            missed.into_iter().for_each(|fault| faults.add(fault));
        }
        let is_worth_trying = has_problems && !self.board.chips.is_empty();
        let other =
            is_worth_trying.then(|| chips::other_chip(&rereader.heard, self.board, self.bus));
        let Some(other @ Fault::OtherChip { address, .. }) = other.flatten() else {
            return;
        };
        // The excerpt shows only the first chips of a chain, and the others are named alike.
        let named = self.board.model_at(address);
        faults.remove(|fault| match *fault {
            Fault::NoSuchAddress { address }
            | Fault::NoChipNamed { address }
            | Fault::UndocumentedRegister { address, .. }
            | Fault::ReservedBits { address, .. }
            | Fault::ForbiddenCode { address, .. } => self.board.model_at(address) == named,
            _ => false,
        });
        // On I²C the limit on the clock is the named chip's.
        if self.bus == Protocol::I2c {
            timing.remove(|fault| matches!(fault, Fault::ClockTooFast(_)));
        }
        faults.add(other);
    }
}
