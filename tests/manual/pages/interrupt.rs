use core::cell::RefCell;
use critical_section::Mutex;
use lv52xx::{bus::BlockingBus, lv52511mn::Lv52511mn};

static COLORS: Mutex<RefCell<[[u8; 3]; 8]>> = Mutex::new(RefCell::new([[0; 3]; 8]));

fn on_button_interrupt() {
    critical_section::with(|cs| COLORS.borrow_ref_mut(cs)[0] = [0, 255, 0]);
}

/// Call this from the main loop.
fn update<B: BlockingBus>(leds: &mut Lv52511mn<B>) -> Result<(), lv52xx::Error<B::Error>> {
    leds.set_colors(critical_section::with(|cs| *COLORS.borrow_ref(cs)));
    leds.flush() // with interrupts on
}
