//! Other devices that share the wires.

use crate::Wires;

/// Some other device on the wires, from [`Wires::foreign_i2c`] or [`Wires::foreign_spi`].
#[derive(Clone, Debug)]
pub struct Foreign {
    wires: Wires,
    pub(crate) index: usize,
}

impl Foreign {
    pub(crate) fn attach(wires: &Wires, device: ForeignDevice) -> Self {
        let index = wires.with(|net, _| {
            net.listeners.foreign.push(device);
            net.listeners.foreign.len() - 1
        });
        let wires = wires.clone();
        Self { wires, index }
    }

    /// All that it has received: the data of each I²C write, or of each time that it was selected.
    pub fn received(&self) -> Vec<Vec<u8>> {
        self.wires
            .with(|net, _| net.listeners.foreign[self.index].messages.clone())
    }
}

#[derive(Debug, Default)]
pub(crate) struct ForeignDevice {
    address: Option<u8>,
    reply: Vec<u8>,
    replied: usize,
    selected: bool,
    shift: u8,
    bits: u8,
    messages: Vec<Vec<u8>>,
}

impl ForeignDevice {
    pub fn i2c(address: u8, reply: &[u8]) -> Self {
        Self {
            address: Some(address),
            reply: reply.to_vec(),
            ..Self::default()
        }
    }

    /// Takes an I²C address byte, and returns whether it is this device's.
    pub fn answers(&mut self, byte: u8) -> bool {
        let matches = self.address == Some(byte >> 1);
        if matches && byte & 1 == 0 {
            self.messages.push(Vec::new());
        }
        self.replied = 0;
        matches
    }

    pub fn receive(&mut self, byte: u8) {
        if let Some(message) = self.messages.last_mut() {
            message.push(byte);
        }
    }

    pub fn next_reply(&mut self) -> u8 {
        self.replied += 1;
        self.reply.get(self.replied - 1).copied().unwrap_or(0xFF)
    }

    pub fn select(&mut self, selected: bool) {
        if selected && !self.selected {
            self.messages.push(Vec::new());
            self.bits = 0;
        }
        self.selected = selected;
    }

    /// Takes a rise of the SPI clock.
    pub fn clock(&mut self, data: bool) {
        if self.selected {
            self.shift = (self.shift << 1) | u8::from(data);
            self.bits = (self.bits + 1) % 8;
            if self.bits == 0 {
                self.receive(self.shift);
            }
        }
    }
}
