//! Literal bytes, against embedded-hal-mock.

mod io;
mod order;
mod registers;

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{FrameLayout, Lv5230bg};

const PALETTE: [u8; 8] = [0x10, 1, 4, 9, 17, 28, 44, 63];

fn write(bytes: &[u8]) -> Transaction {
    Transaction::write(0x77, bytes.to_vec())
}

fn first_flush() -> Vec<Transaction> {
    vec![
        write(&PALETTE),
        write(&[&[0x20][..], &[0; 126]].concat()),
        write(&[0x01, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x01, 0, 0x3F]),
        write(&[0x00, 0x97]),
    ]
}

/// A driver that is past its first flush.
struct Script {
    i2c: Mock,
    display: Lv5230bg<I2cBus<Mock>>,
}

impl Script {
    fn new() -> Self {
        let mut i2c = Mock::new(&first_flush());
        let mut display = Lv5230bg::new(I2cBus::new(i2c.clone()), FrameLayout::PRESUMED);
        display.flush().unwrap();
        i2c.done();
        Self { i2c, display }
    }

    /// Expects these writes from a flush, and none from the next.
    #[track_caller]
    fn sends(&mut self, writes: &[&[u8]]) {
        assert_eq!(self.display.is_flushed(), writes.is_empty());
        self.i2c
            .update_expectations(&writes.iter().map(|bytes| write(bytes)).collect::<Vec<_>>());
        self.display.flush().unwrap();
        self.display.flush().unwrap();
        assert!(self.display.is_flushed());
        self.i2c.done();
    }
}
