//! The async calls. Only the compiler's own check for a finished future may be left in it.
#![no_std]
#![no_main]

use lv52xx_no_panic::asynchronous;

#[unsafe(no_mangle)]
extern "C" fn main() {
    asynchronous::all();
    lv52xx_no_panic::end_of_calls();
}
