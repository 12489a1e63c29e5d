//! Sets up a PCA9685 through pwm-pca9685 and rewrites its 16 channels in a loop.
#![no_std]
#![no_main]

use lv52xx_images::{StubI2c, halt, level, next_frame};
use pwm_pca9685::{Address, Pca9685};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut leds = Pca9685::new(StubI2c, Address::default()).ok()?;
    let _ = leds.set_prescale(30);
    let _ = leds.enable();
    loop {
        let frame = next_frame();
        let mut off = [0; 16];
        for (index, off) in off.iter_mut().enumerate() {
            *off = u16::from(level(frame, index)) << 4;
        }
        let _ = leds.set_all_on_off(&[0; 16], &off);
    }
}
