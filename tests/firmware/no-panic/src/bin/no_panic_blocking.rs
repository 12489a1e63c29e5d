//! All but the async calls. No panic of any kind may be left in it.
#![no_std]
#![no_main]

use lv52xx_no_panic::{blocking, settings};

#[unsafe(no_mangle)]
extern "C" fn main() {
    settings::all();
    blocking::all();
    lv52xx_no_panic::end_of_calls();
}
