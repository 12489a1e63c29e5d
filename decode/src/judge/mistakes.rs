//! Reads the excerpt again with each mistake of wiring or set-up undone. A mistake is named only if
//! the frames then come out right.

use lv52xx_sim::Protocol;
use lv52xx_sim::replay::Ending;

use super::chips::Candidates;
use super::excerpt::{self, Heard, HeardFrame};
use super::score::{Score, data_changes_with_clock_low, is_like_i2c, starts_lead_clocks};
use super::{Activity, Fault};
use crate::board::Board;

const BUSES: [Protocol; 3] = [Protocol::I2c, Protocol::TwoWire, Protocol::ThreeWire];
const IN_PLACE: [usize; 3] = [0, 1, 2];

/// Mistakes of wiring that would explain the excerpt.
struct Wiring {
    faults: Vec<Fault>,
    /// With them undone, the data changes while the clock is low, as it should.
    is_on_right_edge: bool,
}

pub struct Rereader<'a> {
    bus: Protocol,
    board: &'a Board,
    activity: &'a Activity,
    candidates: Candidates,
    /// The excerpt as the user says that it is.
    pub heard: Heard,
    score: Score,
}

impl<'a> Rereader<'a> {
    pub fn new(bus: Protocol, board: &'a Board, activity: &'a Activity) -> Self {
        let candidates = Candidates::new(board, bus);
        let heard = Heard::on(bus, activity.excerpt.samples.iter().copied());
        let score = Score::of(&heard, |frame| match bus {
            Protocol::I2c => is_like_i2c(frame),
            _ => candidates.suit(&frame.bytes),
        });
        Self {
            bus,
            board,
            activity,
            candidates,
            heard,
            score,
        }
    }

    /// Whether the frames are mostly right as they are.
    pub fn is_sound(&self) -> bool {
        self.score.is_good()
    }

    /// Whether SDEN is active low, although the frames need not all be right with that undone: the
    /// chips may have been hearing another device's.
    pub fn sden_looks_active_low(&self, is_garbled: bool) -> bool {
        let polarity = &self.activity.polarity;
        if !polarity.looks_active_low() && !polarity.leans_low() {
            return false;
        }
        let samples = self
            .activity
            .excerpt
            .rewired(IN_PLACE, [false, false, true]);
        let inverted = Heard::on(self.bus, samples);
        let score = Score::of(&inverted, |frame| self.candidates.suit(&frame.bytes));
        let is_better = score.right >= self.score.right && !self.sden_is_surely_active_high();
        // Another device's frames may show no problem, and may even suit a chip.
        let is_doubtful = is_garbled || !self.has_write(&self.heard);
        let is_timed_so = is_doubtful && polarity.leans_low() || polarity.leans_only_low();
        polarity.looks_active_low() && is_better || is_timed_so && self.has_write(&inverted)
    }

    /// Then the clocks while SDEN is low are another device's, even if its bytes would suit a chip.
    fn sden_is_surely_active_high(&self) -> bool {
        self.activity.polarity.leans_high() || self.has_write(&self.heard)
    }

    /// Whether a whole frame suits a chip, and a named one if there are any.
    fn has_write(&self, heard: &Heard) -> bool {
        let chips = &self.board.chips;
        heard.frames.iter().any(|frame| {
            frame.ending == Ending::Whole
                && frame.bytes.iter().any(|&byte| byte != 0)
                && (chips.is_empty() || chips.contains_key(&(frame.bytes[0] >> 1)))
                && self.candidates.suit(&frame.bytes)
        })
    }

    /// The mistakes that explain the excerpt, if any do.
    pub fn find(&self, has_problems: bool) -> Option<Vec<Fault>> {
        let alone = |fault| vec![fault];
        if !self.is_sound() {
            return self
                .wiring()
                .or_else(|| self.other_bus().map(alone))
                .or_else(|| self.bit_order().map(alone));
        }
        match self.bus {
            _ if !has_problems => None,
            Protocol::I2c => self.bit_order().map(alone),
            // On 2-wire, the wrong edge may only delay the bits, and so lose the very last.
            _ => Some(self.try_wiring(IN_PLACE, [true, false, false])?.faults),
        }
    }

    /// On I²C the frames may be any device's, but one must end. Elsewhere they must suit a chip.
    fn is_better(&self, heard: Heard, bus: Protocol, candidates: &Candidates) -> bool {
        if bus == Protocol::I2c && heard.frames.iter().all(|it| it.ending != Ending::Whole) {
            return false;
        }
        let score = Score::of(&heard, |frame| match frame.bytes.first() {
            Some(address) if bus != Protocol::I2c => {
                address & 1 == 0 && candidates.suit(&frame.bytes)
            }
            _ => is_like_i2c(frame),
        });
        score.is_good() && score.right > self.score.right
    }

    /// The ways to give the channels to the lines. A clock has more edges than any other line.
    fn arrangements(&self) -> Vec<[usize; 3]> {
        let sclk = self.activity.excerpt.busiest_channel();
        let all = [
            IN_PLACE,
            [1, 0, 2],
            [2, 1, 0],
            [0, 2, 1],
            [1, 2, 0],
            [2, 0, 1],
        ];
        let count = if self.bus == Protocol::ThreeWire {
            6
        } else {
            2
        };
        all.into_iter()
            .take(count)
            .filter(|it| it[0] == sclk)
            .collect()
    }

    fn wiring(&self) -> Option<Vec<Fault>> {
        let count = if self.bus == Protocol::ThreeWire {
            8
        } else {
            4
        };
        let inversions = (0..count).map(|mask: u8| [0, 1, 2].map(|line| mask >> line & 1 != 0));
        let arrangements = self.arrangements();
        let wirings = inversions.flat_map(|it| arrangements.iter().map(move |&at| (at, it)));
        let fitting =
            wirings.filter_map(|(channels, inverted)| self.try_wiring(channels, inverted));
        fitting
            .min_by_key(|it| !it.is_on_right_edge)
            .map(|it| it.faults)
    }

    fn try_wiring(&self, channels: [usize; 3], inverted: [bool; 3]) -> Option<Wiring> {
        let samples = self.activity.excerpt.rewired(channels, inverted);
        let ([sclk, sdata, sden], is_i2c) = (inverted, self.bus == Protocol::I2c);
        let is_on_right_edge = data_changes_with_clock_low(&samples, self.bus);
        // The other edge of a good clock shifts every bit, and would mend an unshifted address.
        if sclk && !is_on_right_edge
            || sden && channels == IN_PLACE && self.sden_is_surely_active_high()
            || sdata && is_i2c && !starts_lead_clocks(&samples)
            || !self.is_better(Heard::on(self.bus, samples), self.bus, &self.candidates)
        {
            return None;
        }
        let lines = IN_PLACE.map(|line| channels[line] != line);
        let is_proven = true;
        let mut faults = Vec::new();
        faults.extend((channels != IN_PLACE).then_some(Fault::Swapped { lines, is_proven }));
        if sdata || sclk && is_i2c {
            faults.push(Fault::Inverted { lines: inverted });
        } else {
            // These two are far more often settings of the SPI than inverters.
            faults.extend(sden.then_some(Fault::SdenActiveLow));
            faults.extend(sclk.then_some(Fault::DataOnSamplingEdge { is_proven: false }));
        }
        (!faults.is_empty()).then_some(Wiring {
            faults,
            is_on_right_edge,
        })
    }

    fn bit_order(&self) -> Option<Fault> {
        let reverse = |bytes: &mut [u8]| bytes.iter_mut().for_each(|it| *it = it.reverse_bits());
        let shift = |bytes: &mut [u8]| bytes.iter_mut().take(1).for_each(|it| *it <<= 1);
        let fits = |heard: Heard| match self.bus {
            Protocol::I2c => self.are_unanswered_chips(&heard),
            _ => self.is_better(heard, self.bus, &self.candidates),
        };
        // 41h is 82h reversed, and also 82h not shifted. If both fit, neither is named.
        let is_reversed = fits(self.heard.clone().with_bytes(reverse))
            && !fits(self.heard.clone().with_bytes(shift));
        // On 2-wire an SPI reverses every eight clocks, which are not the frame's bytes.
        let bits = excerpt::bits(&self.activity.excerpt.samples);
        let fits_from = |first: usize| {
            let bytes = bits.get(first..).unwrap_or_default().chunks_exact(8);
            let reversed = bytes.flat_map(|byte| byte.iter().rev().copied());
            fits(Heard::on(self.bus, excerpt::clocked(reversed, false)))
        };
        (is_reversed || self.bus == Protocol::TwoWire && (0..8).any(fits_from))
            .then_some(Fault::LowestBitFirst)
    }

    /// Whether every I²C frame is a write to a chip's address, with no acknowledge.
    fn are_unanswered_chips(&self, heard: &Heard) -> bool {
        let is_chip = |&byte: &u8| byte & 1 == 0 && self.candidates.at(byte >> 1).count() > 0;
        let fits =
            |frame: &HeardFrame| frame.is_refused && frame.bytes.first().is_some_and(is_chip);
        let mut frames = heard
            .frames
            .iter()
            .filter(|it| it.ending != Ending::CutOff)
            .peekable();
        frames.peek().is_some() && frames.all(fits)
    }

    fn other_bus(&self) -> Option<Fault> {
        // The bits of a frame that the capture cuts off may happen to suit another bus.
        let is_intact = |it: &HeardFrame| matches!(it.ending, Ending::Whole | Ending::CutOff);
        // 2-wire marks no end, so the excerpt's last frame may count as cut off although it is whole.
        let has_write =
            self.has_write(&self.heard) || self.bus == Protocol::TwoWire && self.score.right > 0;
        let is_right_bus = has_write && self.heard.frames.iter().all(is_intact);
        if self.bus != Protocol::I2c && is_right_bus {
            return None;
        }
        let fits = |&bus: &Protocol| {
            let candidates = Candidates::new(self.board, bus);
            if bus == Protocol::ThreeWire {
                return self.activity.begins_at_rest() && self.is_plain_bytes(&candidates);
            }
            self.arrangements().into_iter().any(|channels| {
                let samples = self.activity.excerpt.rewired(channels, [false; 3]);
                self.is_better(Heard::on(bus, samples), bus, &candidates)
            })
        };
        let bus = BUSES
            .into_iter()
            .filter(|&bus| bus != self.bus)
            .find(fits)?;
        let is_sden_stuck = self.activity.is_sden_stuck();
        Some(Fault::OtherBus { bus, is_sden_stuck })
    }

    /// 3-wire without its SDEN: whole bytes, of which the first three suit a chip.
    fn is_plain_bytes(&self, candidates: &Candidates) -> bool {
        let excerpt = &self.activity.excerpt;
        let bits = excerpt::bits(&excerpt.samples);
        let byte = |bits: &[bool]| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        // In mode 3 the clock may first rise to its level of rest.
        let fits = |first: usize| {
            let bits = bits.get(first..).unwrap_or_default();
            let head: Vec<_> = bits.chunks_exact(8).take(3).map(byte).collect();
            let has_ninth_bits = bits.len() % 9 <= 1 && bits.chunks_exact(9).all(|word| !word[8]);
            (bits.len() % 8 == 0 || !excerpt.is_whole())
                && !has_ninth_bits
                && head.iter().any(|&byte| byte != 0)
                && head[0] & 1 == 0
                && candidates.suit(&head)
        };
        let is_framed_as_i2c = starts_lead_clocks(&excerpt.samples);
        !is_framed_as_i2c && excerpt.busiest_channel() == 0 && (fits(0) || fits(1))
    }
}
