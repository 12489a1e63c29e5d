//! The problems that one frame shows.

use lv52xx_sim::replay::Ending;
use lv52xx_sim::{Model, ProblemKind, Protocol};

use super::Fault;
use super::excerpt::SHORTEST_FRAME;
use crate::board::{Board, Fitted};
use crate::registers;

/// The frame under way.
#[derive(Debug)]
pub struct Frame<'a> {
    board: &'a Board,
    bus: Protocol,
    pub number: u64,
    pub start_ns: u64,
    pub bytes: u64,
    pub address: u8,
    /// Bit 0 of the address byte is set.
    pub is_read: bool,
    pub chip: Option<&'a Fitted>,
    first_register: u8,
    is_refused: bool,
    has_early_restart: bool,
}

impl<'a> Frame<'a> {
    pub fn new(board: &'a Board, bus: Protocol, number: u64, start_ns: u64) -> Self {
        Self {
            board,
            bus,
            number,
            start_ns,
            bytes: 0,
            address: 0,
            is_read: false,
            chip: None,
            first_register: 0,
            is_refused: false,
            has_early_restart: false,
        }
    }

    pub fn take_byte(&mut self, value: u8, is_latched: bool, is_refused: bool) -> Option<Fault> {
        self.bytes += 1;
        if self.bytes == 1 {
            (self.address, self.is_read) = (value >> 1, value & 1 != 0);
            self.chip = self.board.chips.get(&self.address);
        } else if self.bytes == 2 {
            self.first_register = value;
        }
        let address = self.address;
        let was_refused = self.is_refused;
        self.is_refused |= is_refused;
        match (self.bus, self.bytes) {
            _ if was_refused => None,
            (_, 1) if is_refused => Some(Fault::AddressNotAcknowledged { address }),
            _ if is_refused => Some(Fault::ByteNotAcknowledged { address, value }),
            (Protocol::I2c, 1) if self.is_read => self.chip.map(|_| Fault::Read { address }),
            // Other devices are welcome on I²C.
            (Protocol::I2c, _) => None,
            (_, SHORTEST_FRAME) if !self.board.may_have_chip_at(address) => {
                Some(Fault::NoSuchAddress { address })
            }
            (_, SHORTEST_FRAME) if self.chip.is_none() && !self.board.chips.is_empty() => {
                Some(Fault::NoChipNamed { address })
            }
            (_, SHORTEST_FRAME) if !is_latched => self.chip.map(|_| Fault::ReadBit { address }),
            _ => None,
        }
    }

    pub fn take_problem(&mut self, model: Model, kind: ProblemKind) -> Option<Fault> {
        let address = self.address;
        match kind {
            ProblemKind::UndocumentedWrite { register, .. } => {
                // The simulator knows only a presumed frame memory, and the real one may be there.
                let is_evidence = registers::is_beyond_matrix_datasheet(model, register);
                (!is_evidence).then_some(Fault::UndocumentedRegister { address, register })
            }
            ProblemKind::ReservedBits { register, value } => Some(Fault::ReservedBits {
                address,
                register,
                value,
            }),
            ProblemKind::ForbiddenCode { register, value } => Some(Fault::ForbiddenCode {
                address,
                register,
                value,
            }),
            ProblemKind::RestartBeforeData => {
                self.has_early_restart = true;
                Some(Fault::RestartBeforeData { address })
            }
            _ => None,
        }
    }

    /// Whether an I²C device acknowledged the address of this frame, which has ended.
    pub fn was_answered(&self, ending: Ending) -> bool {
        let is_master_code = matches!(self.address, 0x04..=0x07);
        let has_ninth_clock = self.bytes > 1 || self.bytes == 1 && ending == Ending::Whole;
        self.bus == Protocol::I2c && has_ninth_clock && !self.is_refused && !is_master_code
    }

    pub fn end(&self, ending: Ending) -> Option<Fault> {
        let lacks_data = match self.bus {
            // An address alone, or with register 00h, is how a driver probes for a chip.
            Protocol::I2c => {
                let is_explained = self.is_read || self.is_refused || self.has_early_restart;
                self.chip.is_some() && self.bytes == 2 && self.first_register != 0 && !is_explained
            }
            _ => self.bytes < SHORTEST_FRAME,
        };
        match ending {
            Ending::BlankOfOne(value) => Some(Fault::BlankOfOne { value }),
            Ending::MidByte(bits) => Some(Fault::MidByte { bits }),
            Ending::Whole if lacks_data => Some(Fault::NoData { bytes: self.bytes }),
            _ => None,
        }
    }
}
