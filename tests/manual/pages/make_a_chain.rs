use embedded_hal::spi::SpiBus;
use lv52xx::{Chain, Error, Leds, Microamps, Ohms, Refresh};
use lv52xx::{bus::TwoWireSpi, lv52511mn::Lv52511mn, rgb::ColorOrder};
use smart_leds::{RGB8, SmartLedsWrite};

fn run<S: SpiBus>(spi: S) -> Result<(), Error<S::Error>> {
    let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi)); // straps 0 to 55
    wall.set_color_order(ColorOrder::Grb); // the red LEDs are on the G pins
    let (red, green, blue) = (Microamps(5_000), Microamps(20_000), Microamps(20_000));
    wall.set_currents([green, red, blue], Ohms(27_000))?;

    wall.set_led(447, [255, 96, 0])?;
    wall.flush()?;

    let mut refresh = Refresh::new(64)?;
    for level in 0..=255 {
        wall.write(core::iter::repeat(RGB8::new(level, level / 2, 0)))?; // sets and flushes
        wall.refresh(&mut refresh)?;
    }
    Ok(())
}
