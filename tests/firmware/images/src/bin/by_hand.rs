//! Sets up an LV52511MN with no driver and rewrites 16 channels in a loop.
#![no_std]
#![no_main]

use embedded_hal::i2c::I2c;
use lv52xx_images::{StubI2c, level, next_frame};

const ADDRESS: u8 = 0x40;
const FIRST_CURRENT: u8 = 0x00;
const FIRST_DUTY: u8 = 0x06;

#[cortex_m_rt::entry]
fn main() -> ! {
    let _ = StubI2c.write(ADDRESS, &[FIRST_CURRENT, 15, 15, 15]);
    loop {
        let frame = next_frame();
        let mut burst = [FIRST_DUTY; 17];
        for (index, duty) in burst[1..].iter_mut().enumerate() {
            *duty = level(frame, index);
        }
        let _ = StubI2c.write(ADDRESS, &burst);
    }
}
