//! Every operation of lv52xx, on every bus, with arguments, state and HAL results that the
//! compiler knows nothing about. A panic that it cannot rule out stays in the linked image.
#![no_std]

/// Keeps each call in the image, with the code that makes its result.
macro_rules! keep {
    ($($call:expr),+ $(,)?) => {{ $(let _ = core::hint::black_box(&$call);)+ }};
}

pub mod asynchronous;
pub mod blocking;
mod hal;
mod light;
mod matrix;
pub mod settings;
mod values;

use core::hint::black_box;

/// Any value of its type.
pub fn any<T>() -> T {
    // SAFETY: the images are never run.
    unsafe { black_box(core::ptr::dangling::<T>()).read_volatile() }
}

/// Endless or not, as far as the compiler can tell.
pub fn any_colors() -> impl Iterator<Item = [u8; 3]> {
    core::iter::from_fn(any)
}

#[panic_handler]
#[inline(never)]
fn panic(info: &core::panic::PanicInfo) -> ! {
    // If the message went unused, the linker could merge the different kinds of panic into one.
    loop {
        black_box(info);
    }
}

/// Called last. If a call before it could not return, the compiler would drop the rest, and this
/// would be missing from the image.
#[unsafe(no_mangle)]
#[inline(never)]
pub extern "C" fn end_of_calls() {
    black_box(any::<u8>());
}
