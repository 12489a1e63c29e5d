use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, ErrorOf, Gamma, Leds, Microamps, Millivolts, bus::BlockingBus};

const BOARD: Board = Board::new_const::<27_000>(Millivolts(1000));

fn dusk<L: Leds<Bus: BlockingBus>>(chain: &mut L) -> Result<(), ErrorOf<L>> {
    let mut dimmer = Dimmer::new(chain);
    dimmer.set_steady(true);
    dimmer.set_gamma(Gamma::CIE);
    dimmer.set_white_balance([255, 176, 240]);

    let mut wall = Limited::new(dimmer, BOARD, Microamps(4_000_000));
    wall.fill([255, 160, 40]);
    for step in (0..=255_u32).rev() {
        wall.set_fine_brightness((step.pow(3) / 254) as u16); // a cube looks even to the eye
        wall.flush()?; // and wait for the next frame
    }
    Ok(())
}
