//! Reports the size of each driver without its bus.
#![no_std]
#![no_main]

use lv52xx::{lv5230bg, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_images::{exit, report};

#[cortex_m_rt::entry]
fn main() -> ! {
    report(size_of::<lv5235v::Lv5235v>());
    report(size_of::<lv5237ja::Lv5237ja>());
    report(size_of::<lv5239ta::Lv5239ta>());
    report(size_of::<lv52511mn::Lv52511mn>());
    report(size_of::<lv5230bg::Lv5230bg>());
    exit()
}
