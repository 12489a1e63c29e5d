use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, ErrorOf, Gamma, Leds, Microamps, Millivolts, bus::BlockingBus};

const BOARD: Board = Board::new_const::<27_000>(Millivolts(1000));

fn new_wall<L: Leds>(chain: L) -> Limited<Dimmer<L>> {
    let mut dimmer = Dimmer::new(chain);
    dimmer.set_steady(true);
    dimmer.set_gamma(Gamma::CIE);
    dimmer.set_white_balance([255, 176, 240]);
    Limited::new(dimmer, BOARD, Microamps(4_000_000))
}

fn dusk<L: Leds<Bus: BlockingBus>>(wall: &mut Limited<Dimmer<L>>) -> Result<(), ErrorOf<L>> {
    wall.fill([255, 160, 40]);
    for step in (0..=255_u32).rev() {
        let light = step.pow(3) / 254; // a cube looks even to the eye
        wall.set_fine_brightness(light as u16);
        wall.set_budget(Microamps(light * 61)); // lower the 4 A budget too; restore both at dawn
        wall.flush()?; // and wait for the next frame
    }
    Ok(())
}
