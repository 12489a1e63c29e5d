use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*, text::Text};
use lv52xx::power::{Limited, Supply, SupplyError};
use lv52xx::{Chain, Dimmer, Panel, bus::BlockingBus, lv52511mn::Lv52511mn};

type Third<B> = Panel<Limited<Dimmer<Chain<B, [Lv52511mn; 56]>>>>; // 28×16

fn open<B: BlockingBus>(sign: &mut [Third<B>; 3]) -> Result<(), SupplyError<B::Error>> {
    let style = MonoTextStyle::new(&FONT_6X10, Rgb888::RED);
    let text = Text::new("OPEN 24 HOURS", Point::new(3, 11), style);
    for (panel, left) in sign.iter_mut().zip([0, 28, 56]) {
        panel.leds_mut().set_brightness(128);
        let Ok(()) = panel.clear(Rgb888::WHITE);
        let Ok(_) = text.draw(&mut panel.translated(Point::new(-left, 0)));
    }
    let mut supply = Supply::new(lv52xx::Microamps(4_000_000));
    supply.flush(sign.each_mut().map(Panel::leds_mut))
}
