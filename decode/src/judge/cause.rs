//! The likely cause of each problem.

use lv52xx_sim::{Protocol, Timing};

use super::Fault;

impl Fault {
    pub fn cause(&self) -> &'static str {
        match *self {
            Self::ShortPulse { .. } => {
                "The line probably rings. Shorten its wire, run a ground wire beside it, or put \
                 about 100 Ω in series at the pin that drives it. The frames above are those of a \
                 chip that sees each pulse; a long probe lead can also ring where the bus does not."
            }
            Self::AddressNotAcknowledged { .. } => {
                "No chip has that address, or it lacks power, is in reset, has CTLSCT set for \
                 another bus, or gets too low a logic level. A scan of the bus looks like this too."
            }
            Self::ByteNotAcknowledged { .. } => {
                "The chip was reset or lost its supply, or noise put it out of step with the clock."
            }
            Self::NoData { .. } => {
                "Address, register and data are sent as separate transfers, a transfer was \
                 abandoned, or the frame is another device's."
            }
            Self::MidByte { .. } => {
                "A transfer was abandoned, or a clock pulse was gained or lost, on the wire or \
                 between two samples. On 3-wire, SDEN may fall with bits still in the SPI's FIFO."
            }
            Self::BlankOfOne { .. } => {
                "A zero must follow each byte. The bytes are sent as plain 8-bit SPI, a clock \
                 pulse was gained or lost, or another device shares the wires."
            }
            Self::NoSuchAddress { .. } => {
                "The address is not shifted left by one, the strap number is sent in its place, \
                 the lowest bit goes first, or --chip names another chip."
            }
            Self::NoChipNamed { .. } => {
                "The firmware has another strap number than the board, or --chip leaves out a chip."
            }
            Self::ReadBit { .. } => "The address is not shifted left by one, or has a read bit.",
            Self::Read { .. } => {
                "No register is known to be readable. If another device has this address, name \
                 the chips by theirs."
            }
            Self::RestartBeforeData { .. } => {
                "The HAL restarts between two writes, or means to read. Send register and data \
                 as one write."
            }
            Self::UndocumentedRegister { .. } => {
                "A burst runs past the last register, the register byte is missing, or --chip \
                 names another chip."
            }
            Self::ReservedBits { .. } | Self::ForbiddenCode { .. } => {
                "The value is out of range or meant for another register, or --chip names another \
                 chip."
            }
            Self::ClockTooFast(_) => {
                "The bus is set too fast, or its divider rounds up. If only a few pulses are \
                 short, the clock line rings."
            }
            Self::TooShort(it) => match it.rule {
                Timing::SdenSetup | Timing::SdenHold | Timing::SdenLow => {
                    "SDEN is switched with no delay around the transfer. The driver's `Sden` waits."
                }
                _ => "Bit-banging lacks a delay between two edges, or a line rings.",
            },
            Self::DataOnSamplingEdge { is_proven: true } => {
                "SPI mode 1 or 2, or an inverted SCLK. Use mode 0 or 3: as it is, a chip may read \
                 other bits than those shown."
            }
            Self::DataOnSamplingEdge { is_proven: false } => {
                "SPI mode 1 or 2, or an inverted SCLK. Use mode 0 or 3: as it is, a chip may read \
                 other bits than those shown. Data that is set just before the rise looks alike, \
                 unless sampled faster."
            }
            Self::SdenActiveLow => {
                "SDEN is driven as an SPI chip select, but is active high. The driver's `Sden` \
                 inverts it."
            }
            Self::Undersampled => {
                "The analyser misses clock pulses, so the frames and the light above are not to be \
                 trusted. Sample faster, at four or more samples a clock, or slow the bus."
            }
            Self::NoFrame { cause } | Self::Stuck { cause, .. } => cause,
            Self::Swapped {
                is_proven: true, ..
            } => {
                "The frames are right once the lines are put back, so they are swapped on the \
                 board, in the firmware's pins, or only in the probes or the channels' names."
            }
            Self::Swapped {
                is_proven: false, ..
            } => {
                "SDATA changes more often than SCLK: they are swapped, or the capture has under \
                 two samples a clock."
            }
            Self::Inverted { .. } => {
                "The frames are right once that is undone. A transistor, an optocoupler or a level \
                 shifter inverts, or a setting of the pin or of the analyser does."
            }
            Self::LowestBitFirst => {
                "The SPI or the bit-banging has the wrong bit order. Send the highest bit first."
            }
            Self::OtherBus {
                bus: Protocol::ThreeWire,
                ..
            } => {
                "The bytes have no start and no ninth bit. If the chips are on 3-wire, capture SDEN \
                 too and give --bus 3-wire. If not, the firmware drives the wrong bus."
            }
            Self::OtherBus { .. } => {
                "The frames are right on that bus. Either --bus is wrong, or the firmware drives \
                 another bus than the chips are on."
            }
            Self::OtherChip { .. } => {
                "They break the rules of the chip that --chip names. Either --chip is wrong, or \
                 the firmware uses another chip's driver."
            }
            Self::NoNamedChipWritten { .. } => {
                "--chip or the firmware has the wrong address or chip. If only other devices \
                 answered, the firmware did not flush during the capture."
            }
        }
    }
}
