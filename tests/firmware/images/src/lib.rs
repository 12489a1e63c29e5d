//! What the benchmark images share: the emulator's stub peripheral, buses and pictures.
#![no_std]

mod bus;
pub mod two_wire;
pub mod wall;

use core::ptr::{read_volatile, write_volatile};

pub use bus::{StubI2c, StubSpi};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::prelude::{Pixel, PixelColor, Point};

/// The registers of the stub peripheral; `emulator/src/stub.ts` is its other half.
#[derive(Clone, Copy)]
enum Stub {
    Mark = 0x6000_0000,
    Address = 0x6000_0004,
    Data = 0x6000_0008,
    Status = 0x6000_000C,
    Figure = 0x6000_0010,
    Exit = 0x6000_0014,
}

impl Stub {
    fn read(self) -> u32 {
        // SAFETY: the emulator maps this address, and no Rust object lives there.
        unsafe { read_volatile(self as usize as *const u32) }
    }

    fn write(self, value: u32) {
        // SAFETY: as for `read`.
        unsafe { write_volatile(self as usize as *mut u32, value) }
    }
}

/// Has the emulator note the cycle count, and returns 1, 2, 3 and so on, which the compiler cannot
/// foresee.
pub fn next_frame() -> u8 {
    Stub::Mark.read() as u8
}

/// The brightness of a channel in a frame. Every channel changes in every frame.
pub fn level(frame: u8, channel: usize) -> u8 {
    frame.wrapping_add(channel as u8)
}

/// A brightness from 0 to 63, which rises and falls in turn.
pub fn brightness(frame: u8) -> u8 {
    wall::shift(frame) & 63
}

/// A checkerboard of 17 by 7 dots. Every dot changes in every frame.
pub fn checkerboard<C>(frame: u8) -> impl Iterator<Item = Pixel<C>>
where
    C: PixelColor + From<BinaryColor>,
{
    (0..7).flat_map(move |y| {
        (0..17).map(move |x| {
            let is_on = (x + y + i32::from(frame)) & 1 == 1;
            Pixel(Point::new(x, y), BinaryColor::from(is_on).into())
        })
    })
}

/// Hands a number to the checker.
pub fn report(figure: usize) {
    Stub::Figure.write(figure as u32);
}

/// Ends the run.
pub fn exit() -> ! {
    Stub::Exit.write(0);
    halt()
}

/// Where a program goes if its set-up fails.
pub fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}
