//! Full frames on ever longer chains of LV5237JA, on 2-wire over a stub SPI.
#![no_std]
#![no_main]

use lv52xx::Chain;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv5237ja::Lv5237ja;
use lv52xx_images::{StubSpi, exit, level, next_frame, report};

type Wall<const N: usize> = Chain<TwoWireSpi<StubSpi>, [Lv5237ja; N]>;

#[cortex_m_rt::entry]
fn main() -> ! {
    run::<8>();
    run::<16>();
    run::<32>();
    run::<81>();
    exit()
}

#[inline(never)]
fn run<const N: usize>() {
    report(N);
    let mut wall = Wall::<N>::consecutive(TwoWireSpi::new(StubSpi));
    // The first flush sends every register, and is not measured.
    flush(&mut wall);
    wall.set_colors((1..).map(|led| [level(0, led) | 1; 3]));
    next_frame();
    flush(&mut wall);
    next_frame();
}

/// Out of line, so that all the stack that it takes lies below that of its caller.
#[inline(never)]
fn flush<const N: usize>(wall: &mut Wall<N>) {
    if wall.flush().is_err() {
        exit();
    }
}
