//! Start-up code alone. Its size is taken off the size of the other programs.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    lv52xx_images::halt()
}
