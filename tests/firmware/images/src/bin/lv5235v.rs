//! Sets up an LV5235V through lv52xx and rewrites 16 channels in a loop.
#![no_std]
#![no_main]

use lv52xx::bus::I2cBus;
use lv52xx::lv5235v::{Address, Channel, Color, CurrentCode, Lv5235v};
use lv52xx_images::{StubI2c, halt, level, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut leds = Lv5235v::new(I2cBus::new(StubI2c), Address::new(0).ok()?);
    for color in Color::ALL {
        leds.set_current_code(color, CurrentCode::new(15).ok()?);
    }
    loop {
        let frame = next_frame();
        for (index, &channel) in Channel::ALL[..16].iter().enumerate() {
            leds.set_duty(channel, level(frame, index));
        }
        let _ = leds.flush();
    }
}
