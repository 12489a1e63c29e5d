//! An index that may be out of bounds, inside a future. The search must find it.
#![no_std]
#![no_main]

use lv52xx_no_panic::any;
use lv52xx_no_panic::asynchronous::spawn;

#[unsafe(no_mangle)]
extern "C" fn main() {
    spawn(async { any::<[u8; 24]>()[any::<usize>()] });
    lv52xx_no_panic::end_of_calls();
}
